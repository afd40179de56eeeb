# A file finder: a search box, a list of the files that match, a preview and a progress bar.
#
#   tools/run examples/finder.tcl ?FOLDER?
package require Tk
package require cloak::widget

# An entry that emits "searched", with its text, once the typing has paused, or at once on Return.
cloak::widget create SearchBox {
    hulltype ttk::frame
    option -label -default Find -apply {$win.label configure -text $value}
    private field query ""
    private field timer ""
    private variable entry
    delegate option -width to entry

    constructor {} {
        ttk::label $win.label
        set entry [ttk::entry $win.entry -textvariable [my varname query]]
        pack $win.label -side left -padx {0 6}
        pack $entry -fill x
        cloak::own trace query write wait
        bind $entry <Return> [callback report]
    }
    private method wait {args} {
        after cancel $timer
        set timer [cloak::own after 200 report]
    }
    private method report {} {
        after cancel $timer
        cloak::emit searched $query
    }
}

# A text widget that shows the start of a file.
cloak::widget create Preview {
    hulltype text
    option -file -apply {
        $hull configure -state normal
        $hull replace 1.0 end [expr {$value eq "" ? "" : [my startOf $value]}]
        $hull configure -state disabled
    }
    delegate option * to hull except -state
    delegate method * to hull

    private method startOf {path} {
        if {[catch {open $path rb} channel]} {return $channel}
        set bytes [try {read $channel 8192} finally {close $channel}]
        if {[string first \0 $bytes] >= 0} {return "(a binary file)"}
        if {[catch {encoding convertfrom utf-8 $bytes} text]} {return $bytes}
        return $text
    }
}

cloak::widget create Finder {
    hulltype ttk::frame -padding 8
    option -folder -default . -validate {
        if {![file isdirectory $value]} {error "\"$value\" is not a folder"}
    } -apply {my scan $value}
    private field files {}
    private field shown {}
    private field query ""
    private field percent 0
    private field status ""
    private field timer ""

    constructor {} {
        cloak::own listen [SearchBox $win.search -label Name:] searched narrow
        listbox $win.list -listvariable [my varname shown] -width 32 -exportselection 0 -activestyle none
        Preview $win.preview -width 72 -height 20 -wrap none -font TkFixedFont
        ttk::label $win.status -textvariable [my varname status]
        ttk::progressbar $win.progress -variable [my varname percent]
        grid $win.search - -sticky ew
        grid $win.list $win.preview -sticky news -pady 6
        grid $win.status $win.progress -sticky ew
        grid rowconfigure $win 1 -weight 1
        grid columnconfigure $win 1 -weight 1
        bind $win.list <<ListboxSelect>> [callback preview]
    }
    private method scan {folder} {
        after cancel $timer
        set files {}
        set timer [cloak::own after idle visit [list ""] 0]
    }

    # One folder at a time, so that the window stays alive. Closing it cancels the rest.
    private method visit {folders done} {
        set prefix [lindex $folders $done]
        set folder [file join $options(-folder) $prefix]
        foreach name [lsort [glob -nocomplain -tails -directory $folder *]] {
            set type [file type [file join $folder ./$name]]
            if {$type eq "directory"} {lappend folders $prefix$name/} elseif {$type eq "file"} {lappend files $prefix$name}
        }
        set percent [expr {100 * [incr done] / [llength $folders]}]
        if {$done < [llength $folders]} {set timer [cloak::own after 1 visit $folders $done]} else {my narrow $query}
    }
    private method narrow {text} {
        set query $text
        set shown [lmap name $files {
            if {$text eq "" || [string first [string tolower $text] [string tolower $name]] >= 0} {set name} else continue
        }]
        set status "[llength $shown] of [llength $files] files"
        $win.list selection clear 0 end
        my preview
    }
    private method preview {} {
        set chosen [$win.list curselection]
        $win.preview configure -file [expr {$chosen eq "" ? "" : [file join $options(-folder) [lindex $shown $chosen]]}]
    }
}

wm title . Finder
pack [Finder .finder -folder [lindex [list {*}$argv .] 0]] -fill both -expand 1
focus .finder.search.entry
