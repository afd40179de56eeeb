# Tk's own file dialog, whose list of files is a TclOO megawidget. Picks the second file of a folder.

lassign $argv folder
set argv {}
package require Tk
wm withdraw .
interp bgerror {} {apply {{message options} {puts stderr [dict get $options -errorinfo]; exit 1}}}

proc descendants {window} {
    concat [list $window] {*}[lmap child [winfo children $window] {descendants $child}]
}

proc pickWhenShown {} {
    if {![winfo exists .__tk_filedialog] || ![winfo viewable .__tk_filedialog]} {
        after 20 pickWhenShown
        return
    }
    update idletasks
    foreach window [descendants .__tk_filedialog] {
        if {[info object isa object $window]} {set icons $window}
    }
    puts [info object class $icons]
    puts [lmap index {0 1} {$icons get $index}]
    $icons selection set 1
    $icons invoke
}

after 0 pickWhenShown
set chosen [::tk::dialog::file:: open -initialdir $folder -filetypes {{Text .txt}}]
destroy .__tk_filedialog
puts [list [file tail $chosen] [info class instances ::tk::IconList]]
