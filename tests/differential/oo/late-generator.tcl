# Writes TclOO programs in which one step, at any point, loads the object system.

namespace eval generator::late {
    namespace import ::choices::*

    # What Tcl 8's own TclOO lacks, and the nearest that it has. A program keeps to these if the subject's Tcl does.
    variable older [expr {![package vsatisfies [package provide Tcl] 9-]}]
    variable toOlder {
        "mixin -append " "mixin -set " "mixin -appendifnew " "mixin -set " "mixin -prepend " "mixin -set "
        "private " "" " -private" "" " -export" "" " -unexport" "" -prepend -append -appendifnew -append -remove -set
        "-scope public" "" "-scope unexported" "" "-scope private" "" "\[callback " "\[list \[namespace which my\] "
    }

    proc program {} {
        variable older
        variable toOlder
        set steps [generator::oo::program]
        if {$older} {set steps [lmap step $steps {string map $toOlder $step}]}
        set steps [lmap step $steps {regsub {^lsort (.* -all.*)} $step {withoutDormant [lsort \1]}}]
        # Most classes are made in the first few steps.
        linsert $steps [below [expr {[chance 75] ? 8 : [llength $steps]}]] loadSystem
    }
}
