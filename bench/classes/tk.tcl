# The windows of the widget rows, with no object system: Tk's own share of their cost.

proc newField {path _ label _ width} {
    frame $path
    pack [label $path.label -text $label] [entry $path.entry -width $width] -side left
}
