# The test of one dialect's teardown: see ../teardown.tcl. Each dialect has a test file, so that they can run side by
# side.

source [file join [file dirname [info script]] .. dialects.tcl]

namespace eval sample {
    variable driver [file join [file dirname [file dirname [file normalize [info script]]]] teardown.tcl]

    # The quick form takes one combination in EVERY, and fewer under a sanitizer. A watched Tcl gets them all.
    proc teardownTest {dialect every} {
        set constraints [expr {$dialect in {compact twins} ? "cloak" : ""}]
        if {[testConstraint sanitized]} {set every [expr {3 * $every}]}
        set every [expr {[harness::enabled CLOAK_WATCHED] ? 1 : [size $every 1]}]
        test teardown-$dialect "nothing crashes, hangs, leaks or is destroyed twice ($dialect)" -constraints $constraints \
            -body [list sample::verdict $dialect $every] -match regexp -result {^[1-9]\d+ combinations, 0 failed$}
    }

    proc verdict {dialect every} {
        variable driver
        set run [runProcess [info nameofexecutable] $driver -every $every $dialect/*]
        # An interpreter that has lost its commands complains on stderr about its background errors.
        string cat [dict get $run stdout] [expr {[dict get $run status] == 0 ? "" : [dict get $run stderr]}]
    }
}
