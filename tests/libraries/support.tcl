# Runs other people's libraries twice, each time in a new process: on Tcl's own TclOO and under cloak::oo.

set here [file dirname [file normalize [info script]]]

proc launch {system program arguments} {
    set run [runProcess [info nameofexecutable] [file join $::here launch.tcl] $system \
        [file join $::here programs $program.tcl] {*}$arguments]
    if {[dict get $run status] != 0} {error "the $system run failed:\n[dict get $run stderr]"}
    return $run
}

# Checks that a program prints under cloak::oo what it prints natively, and that the engine made at
# least `objects` objects for it. Returns the last line of that output.
proc sameAsNative {program objects args} {
    set expected [remembered [list $program {*}$args [info patchlevel]] {dict get [launch native $program $args] stdout}]
    if {[testConstraint cloak]} {
        set run [launch cloak $program $args]
        dict with run {}
        if {$stdout ne $expected} {error "native output:\n$expected\nunder cloak::oo:\n$stdout"}
        set created [lindex [split $stderr \n] end]
        if {![string is entier -strict $created] || $created < $objects} {
            error "expected the engine to make at least $objects objects, but got \"$stderr\""
        }
    }
    lindex [split $expected \n] end
}
