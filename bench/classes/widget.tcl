# A frame with a label and an entry, in cloak::widget.
package require Tk

cloak::widget create Field {
    private variable entry
    option -label -default Find -apply {$win.label configure -text $value}
    delegate option -width to entry
    delegate method get to entry
    constructor {} {
        set entry [entry $win.entry]
        pack [label $win.label] $entry -side left
    }
}

interp alias {} newField {} Field
proc isMegawidget {} {}
