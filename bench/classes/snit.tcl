# A frame with a label and an entry, in Snit.
package require Tk

snit::widget Field {
    component entry
    option -label -default Find -configuremethod SetLabel
    delegate option -width to entry
    delegate method get to entry
    constructor {args} {
        install entry using entry $win.entry
        pack [label $win.label] $entry -side left
        $self configurelist $args
    }
    method SetLabel {option value} {
        set options($option) $value
        $win.label configure -text $value
    }
}

interp alias {} newField {} Field
proc isMegawidget {} {}
