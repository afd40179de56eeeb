# Runs test files, each in a process and a temporary folder of its own, on the Tcl that runs this script.
# A file that crashes, hangs or stops before its summary counts as a failure, and any failure makes the
# exit status 1.

set usage {usage: TCLLIBPATH=BUILD tclsh tests/all.tcl ?OPTION ...? ?TEST ...? ?-- TCLTEST-OPTION ...?

A TEST is a file, a folder or a pattern, here or under tests/ or tests/features/: oo, itcl/scope.test, save, */private*
  -native          run the files that Tcl's own TclOO and Itcl must pass too, on those
  -jobs N          files to run at once (one for each core)
  -timeout SECONDS time allowed for one file (300)
  -wrapper COMMAND words to put before each tclsh, such as valgrind
  -label WORD      start the closing line with "WORD:"
  -tally FILE      append the numbers passed, failed and skipped to FILE}

set testsDir [file dirname [file normalize [info script]]]
foreach part {kill folders} {source [file join $testsDir $part.tcl]}
set options {-native 0 -jobs {} -timeout 300 -wrapper {} -label {} -tally {} tests {} tcltest {}}
set totals {passed 0 failed 0 skipped 0}
set failedFiles {}
set running 0

proc refuse {message} {
    puts stderr $message
    exit 2
}

proc coreCount {} {
    if {[info exists ::env(NUMBER_OF_PROCESSORS)]} {return $::env(NUMBER_OF_PROCESSORS)}
    if {[catch {exec nproc} count] && [catch {exec getconf _NPROCESSORS_ONLN} count]} {return 2}
    return $count
}

proc parseArguments {words} {
    global options usage
    while {[llength $words]} {
        set words [lassign $words word]
        switch -glob -- $word {
            -- {dict set options tcltest $words; break}
            -h - -help - --help {puts $usage; exit}
            -native {dict set options -native 1}
            -* {
                if {![dict exists $options $word] || ![llength $words]} {refuse $usage}
                set words [lassign $words value]
                dict set options $word $value
            }
            default {dict lappend options tests $word}
        }
    }
    if {[dict get $options -jobs] eq ""} {dict set options -jobs [coreCount]}
    foreach option {-jobs -timeout} {
        if {![regexp {^[1-9]\d*$} [dict get $options $option]]} {refuse "$option takes a positive integer"}
    }
}

proc filesNamedBy {test} {
    global testsDir
    set paths [list $test]
    if {![file exists $test]} {set paths [glob -nocomplain -directory $testsDir -- $test $test.test]}
    set files {}
    foreach path [lmap path $paths {file normalize $path}] {
        if {[file isdirectory $path]} {
            lappend files {*}[glob -nocomplain -directory $path *.test */*.test */*/*.test]
        } elseif {[file extension $path] eq ".test"} {
            lappend files $path
        }
    }
    return $files
}

proc selectedFiles {} {
    global options testsDir
    set tests [dict get $options tests]
    if {![llength $tests]} {set tests [list $testsDir]}
    set files {}
    foreach test $tests {
        # A folder of the same name may be in the current one: tools, for one.
        set found [filesNamedBy $test]
        if {![llength $found] && [file exists $testsDir/$test]} {set found [filesNamedBy $testsDir/$test]}
        if {![llength $found] && [file exists $testsDir/$test.test]} {set found [list $testsDir/$test.test]}
        if {![llength $found]} {set found [filesNamedBy features/$test]}
        if {![llength $found]} {refuse "no test file matches \"$test\""}
        lappend files {*}$found
    }
    lmap file [lsort -unique $files] {
        if {[dict get $options -native] && ![folders::hasNativeOracle $file]} continue
        set file
    }
}

proc makeScratchFolder {} {
    close [file tempfile path cloak-test]
    file delete $path
    file mkdir $path
    return $path
}

# timeout(1) ends the whole process group, and so the processes that the test started too. Windows has no such
# program, and there the time is kept here.
set isWindows [expr {$tcl_platform(platform) eq "windows"}]

proc commandFor {file scratch} {
    global options
    list {*}[expr {$::isWindows ? "" : "timeout -k 5 [dict get $options -timeout]"}] {*}[dict get $options -wrapper] \
            [info nameofexecutable] -encoding utf-8 $file -tmpdir $scratch {*}[dict get $options tcltest]
}

# Returns the command's output and, if it did not exit with success, how it ended.
proc await {command} {
    set pipe [open |[list {*}$command << "" 2>@1] rb]
    chan configure $pipe -blocking 0
    chan event $pipe readable [info coroutine]
    set output ""
    set end [list catch [list killProcess [lindex [pid $pipe] 0]]]
    if {$::isWindows} {after [expr {1000 * [dict get $::options -timeout]}] $end}
    while {![chan eof $pipe]} {
        yield
        append output [read $pipe]
    }
    after cancel $end
    chan configure $pipe -blocking 1
    try {
        close $pipe
        list $output ""
    } trap CHILDKILLED {_ details} {
        list $output "crashed with [lindex [dict get $details -errorcode] 2]"
    } trap CHILDSTATUS {_ details} {
        set status [lindex [dict get $details -errorcode] 2]
        list $output [expr {$status == 124 ? "timed out" : "exited with status $status"}]
    }
}

proc record {file started output problem} {
    set output [string map {\r\n \n} $output]
    global totals failedFiles
    set name [folders::nameOf $file]
    set summary {^[^\n]*:\tTotal\t\d+\tPassed\t(\d+)\tSkipped\t(\d+)\tFailed\t(\d+)$}
    set found [regexp -all -line $summary $output -> passed skipped failed]
    if {!$found} {
        lassign {0 0 0} passed skipped failed
        if {$problem eq ""} {set problem "ended without calling finish"}
    }
    if {$failed == 0 && $problem ne ""} {set failed 1}
    foreach kind {passed failed skipped} {dict incr totals $kind [set $kind]}

    if {$failed > 0} {lappend failedFiles $name}
    if {$failed > 0 || [llength [dict get $::options tcltest]]} {puts [string trim $output]}
    puts [format "%-4s %s (%d ok, %d not ok, %d skipped; %.1f s) %s" [expr {$failed > 0 ? "FAIL" : "ok"}] \
            $name $passed $failed $skipped [expr {([clock milliseconds] - $started) / 1000.0}] $problem]
}

proc work {} {
    global queue running
    incr running
    try {
        while {[llength $queue]} {
            set queue [lassign $queue file]
            set scratch [makeScratchFolder]
            record $file [clock milliseconds] {*}[await [commandFor $file $scratch]]
            file delete -force $scratch
        }
    } on error {_ details} {
        refuse [dict get $details -errorinfo]
    }
    incr running -1
}

proc report {} {
    global options totals failedFiles
    if {[llength $failedFiles]} {puts "Failed: [join [lsort $failedFiles]]"}
    if {[dict get $options -tally] ne ""} {
        set tally [open [dict get $options -tally] a]
        puts $tally [dict values $totals]
        close $tally
    }
    if {[dict get $options -label] ne ""} {puts -nonewline "[dict get $options -label]: "}
    puts [format "%d passed, %d failed, %d skipped" {*}[dict values $totals]]
}

parseArguments $argv
set env(CLOAK_NATIVE) [dict get $options -native]
set env(LC_ALL) C.UTF-8
# The tests' output is passed on byte for byte.
chan configure stdout -translation binary -buffering line

set queue [folders::inStartingOrder [selectedFiles]]
for {set job 0} {$job < [dict get $options -jobs]} {incr job} {coroutine worker$job work}
while {$running > 0} {vwait running}
report
exit [expr {[dict get $totals failed] > 0}]
