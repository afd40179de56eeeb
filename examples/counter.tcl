# Two counters whose widgets are bound to private variables and private methods.
# Run it with: tools/run examples/counter.tcl
package require Tk
package require cloak

cloak::class create Counter {
    private variable count step

    constructor {w title} {
        set count 0
        set step 1
        ttk::labelframe $w -text $title -padding 8
        ttk::label $w.count -textvariable [my varname count] -font {Helvetica 32} -anchor center
        ttk::button $w.down -text Less -command [callback move -1]
        ttk::button $w.up -text More -command [callback move 1]
        ttk::label $w.label -text Step
        ttk::spinbox $w.step -textvariable [my varname step] -from 1 -to 10 -width 4 -state readonly
        grid $w.count - -sticky ew
        grid $w.down $w.up -padx 2 -pady 6
        grid $w.label $w.step
        bind $w.count <Button-1> [callback reset]
        bind $w <Destroy> [callback destroy]
    }

    # The whole public interface: other code can read the count, and cannot change it.
    method count {} {return $count}

    private {
        method move {direction} {incr count [expr {$direction * $step}]}
        method reset {} {set count 0}
    }
}

wm title . Counters
pack [ttk::frame .main -padding 4] -fill both -expand 1
Counter create apples .main.apples Apples
Counter create pears .main.pears Pears
grid .main.apples .main.pears -padx 4 -pady 4
grid [ttk::label .main.hint -text "Click a number to reset it."] -
