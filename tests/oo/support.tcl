# What the tests of the TclOO language share.
#
# Tests make their classes, commands and variables at the global level under short names, and
# `sweep` removes whatever has appeared since this file was sourced.

source [file join [file dirname [info script]] .. observing.tcl]

namespace eval ::support {
    namespace export fixture note notes failure refusals masked settle sweep inChild

    # Defines a global proc that `sweep` leaves alone.
    proc fixture {name arguments body} {
        variable atStart
        proc ::$name $arguments $body
        lappend atStart(commands) ::$name
    }

    # One test for each row of a table: a script, the message it fails with, and the error code.
    # A code that starts with ADDED is one that cloak gives where TclOO gives none.
    proc refusals {name description setup table} {
        foreach {script message code} $table {
            if {[lindex $code 0] eq "ADDED"} {
                set code [expr {[::tcltest::testConstraint cloak] ? [lrange $code 1 end] : "NONE"}]
            }
            uplevel 1 [list test $name.[incr row] "$description: $script" -setup $setup \
                -body [list ::support::MessageAndCode $script] -cleanup sweep \
                -result [list $message $code]]
        }
    }

    proc MessageAndCode {script} {
        lmap part [Raised #0 $script] {masked $part}
    }

    # Text with the numbers that the object system chooses replaced by N.
    proc masked {text} {
        regsub -all {\d+ : } [regsub -all {Obj\d+} $text ObjN] {N : }
    }

    # Runs pending timers and idle calls, and returns the messages of the background errors.
    proc settle {} {
        variable background {}
        set previous [interp bgerror {}]
        interp bgerror {} {apply {{message options} {lappend ::support::background $message}}}
        update
        interp bgerror {} $previous
        return $background
    }

    # Runs a script in a fresh interpreter that has the same object system as this one.
    # For tests that change the root classes or the ::oo namespaces.
    proc inChild {script} {
        set child [interp create]
        try {
            if {[package provide cloak::oo] ne ""} {
                $child eval [list set auto_path $::auto_path]
                $child eval {package require cloak::oo}
            }
            $child eval $script
        } finally {
            interp delete $child
        }
    }

    proc Objects {} {
        set objects {}
        set seen {}
        set pending ::oo::object
        while {[llength $pending]} {
            set pending [lassign $pending class]
            if {[dict exists $seen $class]} continue
            dict set seen $class {}
            lappend objects {*}[info class instances $class]
            lappend pending {*}[info class subclasses $class]
        }
        return $objects
    }

    # Calls `remove` on each of `names` that was not there at the start. Removing one thing may
    # take others with it, so a name that has gone by its turn is no error.
    proc RemoveNew {kind names remove} {
        variable atStart
        foreach name $names {
            if {$name ni $atStart($kind)} {catch {apply [list name $remove] $name}}
        }
    }

    proc sweep {} {
        RemoveNew objects [Objects] {rename $name {}}
        RemoveNew commands [info commands ::*] {if {![string match ::auto_* $name]} {rename $name {}}}
        RemoveNew namespaces [namespace children ::] {namespace delete $name}
        RemoveNew variables [info globals] {if {![regexp {^(auto_|error)} $name]} {unset ::$name}}
        settle
        notes
        return
    }

    namespace eval :: {namespace import ::support::*}
    variable atStart
    array set atStart [list objects [Objects] commands [info commands ::*] \
        namespaces [namespace children ::] variables [info globals]]
}
