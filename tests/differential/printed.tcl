# For generators that run their own programs and print what happens: "tclsh GENERATOR LANGUAGE native|cloak FROM COUNT".

set generators [file dirname [file normalize [info script]]]

proc printed {generator language system count} {
    set run [runProcess [info nameofexecutable] [file join $::generators $generator.tcl] $language $system 1 $count]
    if {[dict get $run status] != 0} {error "the generator ended with [dict get $run status]: [dict get $run stderr]"}
    dict get $run stdout
}

# Compares QUICK seeds, or FULL under CLOAK_FULL.
proc firstDifference {generator language quick full} {
    set count [expr {([harness::enabled CLOAK_FULL] ? $full : $quick) / ([testConstraint sanitized] ? 5 : 1)}]
    set native [remembered [list $generator $language $count [info patchlevel]] {printed $generator $language native $count}]
    foreach expected [split $native \n] got [split [printed $generator $language cloak $count] \n] {
        if {[string match {seed *} $expected]} {set seed $expected}
        if {$got ne $expected} {return "$seed: the native system printed\n$expected\nand cloak printed\n$got"}
    }
    expr {[info exists seed] ? "" : "nothing was generated"}
}
