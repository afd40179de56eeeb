# Tests that run in every dialect of a language, each in an interpreter or a process of its own.

source [file join [file dirname [info script]] dialects.tcl]

namespace eval support {
    namespace export inInterp inProcess forEachDialect

    variable runner [file join [file dirname [file normalize [info script]]] run.tcl]

    proc inInterp {dialect script} {
        set child [newInterp $dialect]
        try {
            $child eval $script
        } finally {
            interp delete $child
        }
    }

    # For scripts that would take the process with them if they failed, or that measure it.
    proc inProcess {dialect script} {
        variable runner
        set run [runProcess -seconds [size 120 1200] [info nameofexecutable] $runner $dialect $script]
        if {[dict get $run status] ne "0"} {error "ended with status [dict get $run status]: [dict get $run stderr]"}
        dict get $run stdout
    }

    # forEachDialect LANGUAGE NAME RUNNER ?CONSTRAINTS? SCRIPT RESULT
    # RUNNER is a command prefix that takes a dialect and a script, such as inInterp.
    proc forEachDialect {language name runner args} {
        foreach dialect [dialects $language] {
            uplevel #0 [list test $name-$dialect "[string map {- " "} $name] ($dialect)" \
                -constraints [join [lrange $args 0 end-2]] \
                -body [list {*}$runner $dialect [translate $dialect [lindex $args end-1]]] -result [lindex $args end]]
        }
    }
}

namespace import support::*
