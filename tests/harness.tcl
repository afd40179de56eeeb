# What every test file starts by sourcing: tcltest, the system under test and the constraints.
#
# The test file's folder chooses the system; see folders.tcl. With CLOAK_NATIVE=1 in the environment, Tcl's own
# TclOO and Itcl run instead.
#
# Constraints:  cloak      our engine is in use
#               tcl86      the host is Tcl 8.6, and not 8.7
#               tcl9       the host is Tcl 9
#               tk         Tk works here; the first test that asks loads it
#               threads    the Thread package is there
#               nativeItcl so is Itcl itself
#               sqlite, tdbc, tcllib   so are SQLite with its TDBC driver, the other drivers, and Tcllib
#               measurable the process can tell how much memory it uses
#               sanitized  the process runs under a sanitizer, so memory use means nothing

package require tcltest 2.5
namespace import tcltest::*
# tcltest removes the folders that a test makes, so it must never make them among the sources.
namespace eval harness {}
if {"-tmpdir" ni $argv} {
    close [file tempfile ::harness::scratch]
    file delete $::harness::scratch
    file mkdir $::harness::scratch
    tcltest::configure -tmpdir $::harness::scratch
}
tcltest::configure {*}$argv
foreach part {folders skips} {source [file join [file dirname [info script]] $part.tcl]}
unset part

namespace eval harness {
    namespace export buildFolder finish launcher preload remembered runProcess withEnvironment

    variable root [file dirname [file dirname [file normalize [info script]]]]
    variable expectedCounts {}

    proc enabled {name} {
        expr {[info exists ::env($name)] && $::env($name) ni {"" 0}}
    }

    proc loadSystem {package} {
        if {![enabled CLOAK_NATIVE]} {package require $package}
        if {$package eq "cloak::itcl"} {package require Itcl 4}
    }

    proc liveCounts {} {
        if {![::tcltest::testConstraint cloak]} return
        dict filter [::cloak::stats] key objects classes methods
    }

    # Runs a script at the global level and lets whatever it creates outlive the tests:
    # preload {package require cloak::itcl}
    proc preload {script} {
        variable expectedCounts
        set before [liveCounts]
        set result [uplevel #0 $script]
        dict for {kind count} [liveCounts] {
            dict incr expectedCounts $kind [expr {$count - [dict get $before $kind]}]
        }
        return $result
    }

    proc loadTk {args} {
        trace remove variable ::tcltest::testConstraints(tk) read ::harness::loadTk
        # Tk would take tcltest's options for its own.
        set ::argv {}
        ::tcltest::testConstraint tk 1
        try {
            preload {package require Tk}
        } trap {TCL PACKAGE UNFOUND} {} - trap {TK NO_DISPLAY} {} {
            ::tcltest::testConstraint tk 0
        } on error {_ options} {
            # Any other cause may be ours, so the tests run, and fail.
            puts [dict get $options -errorinfo]
        }
    }

    # Has a constraint say, when it is first asked, whether a new process can load some packages.
    proc constrainLazily {constraint args} {
        ::tcltest::testConstraint $constraint 0
        trace add variable ::tcltest::testConstraints($constraint) read [list ::harness::findPackages $constraint $args]
    }

    proc findPackages {constraint packages args} {
        trace remove variable ::tcltest::testConstraints($constraint) read [list ::harness::findPackages $constraint $packages]
        set script [list foreach name $packages {package require $name}]
        set isMissing [catch {exec [info nameofexecutable] << "exit \[[list catch $script]\]"}]
        ::tcltest::testConstraint $constraint [expr {!$isMissing}]
    }

    # The result of a script that asks a native system something that only the words of KEY decide. Where
    # CLOAK_ANSWERS names a folder, the other passes of the same run find the answer there.
    proc remembered {key script} {
        if {![enabled CLOAK_ANSWERS]} {return [uplevel 1 $script]}
        set path [file join $::env(CLOAK_ANSWERS) [regsub -all {[^\w.]+} $key -]]
        if {![file exists $path]} {
            set channel [open $path.[pid] wb]
            puts -nonewline $channel [encoding convertto {*}[lenient] utf-8 [uplevel 1 $script]]
            close $channel
            file rename -force $path.[pid] $path
        }
        set channel [open $path rb]
        try {encoding convertfrom {*}[lenient] utf-8 [read $channel]} finally {close $channel}
    }

    proc lenient {} {expr {[::tcltest::testConstraint tcl9] ? "-profile tcl8" : ""}}

    proc buildFolder {} {file dirname [lindex [lsearch -inline -index 1 [info loaded {}] Cloak] 0]}

    # The words that start the cloak launcher of the build under test.
    proc launcher {} {
        if {[::tcltest::testConstraint unix]} {return [list [file join [buildFolder] bin cloak]]}
        list [info nameofexecutable] [file join [buildFolder] bin cloak.tcl]
    }

    # Runs a script with the variables of a dictionary in the environment. An empty value removes one.
    proc withEnvironment {settings script} {
        set saved [dict filter [array get ::env] key {*}[dict keys $settings]]
        dict for {name value} $settings {
            if {$value eq ""} {unset -nocomplain ::env($name)} else {set ::env($name) $value}
        }
        try {uplevel 1 $script} finally {
            foreach name [dict keys $settings] {unset -nocomplain ::env($name)}
            array set ::env $saved
        }
    }

    # runProcess ?-seconds LIMIT? ?-input TEXT? WORD ...
    # Returns a dict of the program's stdout, its stderr and its status, which is the exit code, or the name of
    # the signal that ended it. Words are read as by exec. On Windows, the only limit is that of the whole file.
    proc runProcess {args} {
        set options {-seconds 0 -input ""}
        while {[dict exists $options [lindex $args 0]]} {
            set args [lassign $args option value]
            dict set options $option $value
        }
        if {[dict get $options -seconds] > 0 && [::tcltest::testConstraint unix]} {
            set args [list timeout [dict get $options -seconds] {*}$args]
        }
        close [file tempfile errorFile]
        set pipe [open |[list {*}$args << [dict get $options -input] 2> $errorFile]]
        set output [readUtf8 $pipe]
        set status 0
        try {
            close $pipe
        } trap CHILDSTATUS {_ options} - trap CHILDKILLED {_ options} {
            set status [lindex [dict get $options -errorcode] 2]
        }
        set channel [open $errorFile]
        set errors [readUtf8 $channel]
        close $channel
        file delete $errorFile
        dict create status $status stdout $output stderr $errors
    }

    proc readUtf8 {channel} {
        chan configure $channel -encoding utf-8
        read -nonewline $channel
    }

    # Reports a failed test, which no -match or -skip option may hide.
    proc failTest {name description found wanted} {
        ::tcltest::configure -match * -skip {}
        ::tcltest::test $name $description -body [list return -level 0 $found] -result $wanted
    }

    # Ends a test file: checks that the tests left nothing alive, reports, and exits.
    proc finish {} {
        variable expectedCounts
        set countsAfterTests [liveCounts]
        if {$countsAfterTests ne $expectedCounts} {
            failTest nothing-left-alive {cloak::stats is back at its starting counts} $countsAfterTests $expectedCounts
        }
        source [file join $::harness::root tests capi extensions.tcl]
        if {[hasLeaked]} {failTest nothing-leaked {LeakSanitizer finds nothing} leaked {}}
        if {[enabled CLOAK_STRICT] && [llength [skips::unexplained]]} {
            failTest skips-have-reasons {tests/skips.tcl explains every skip} [skips::unexplained] {}
        }
        set failed $::tcltest::numTests(Failed)
        ::tcltest::cleanupTests
        if {[info exists ::harness::scratch]} {file delete -force $::harness::scratch}
        exit [expr {$failed > 0}]
    }

    # With Tk loaded, cleanupTests would exit by itself, and always with success.
    namespace eval ::tcltest {proc exit {args} {}}

    ::tcltest::testConstraint cloak [expr {![enabled CLOAK_NATIVE]}]
    ::tcltest::testConstraint sanitized [enabled CLOAK_SANITIZED]
    ::tcltest::testConstraint tcl86 [expr {[info tclversion] eq "8.6"}]
    ::tcltest::testConstraint tcl9 [package vsatisfies [package provide Tcl] 9-]
    # Under Wine the file is there, and tells of another process.
    ::tcltest::testConstraint measurable [expr {[::tcltest::testConstraint unix] && ![enabled CLOAK_SANITIZED] && [file readable /proc/self/status]}]
    constrainLazily threads Thread
    constrainLazily nativeItcl itcl
    constrainLazily sqlite sqlite3 tdbc::sqlite3
    constrainLazily tdbc tdbc::odbc tdbc::postgres
    constrainLazily tcllib oo::util
    ::tcltest::testConstraint tk 0
    trace add variable ::tcltest::testConstraints(tk) read ::harness::loadTk

    loadSystem [folders::packageFor $::argv0]
    set expectedCounts [liveCounts]
}
namespace import harness::*
