# What --check does.
namespace eval ::cloakLauncher {
    # As a compiler would name it.
    proc shownPath {file} {
        set here [pwd]/
        if {$file eq ""} {return (unknown)}
        expr {[string first $here $file] == 0 ? [string range $file [string length $here] end] : $file}
    }

    # A file that starts its program would wait, or leave, before anything had been checked. Either ends the file.
    proc stopAtWaiting {args} {
        foreach command {exit vwait tkwait} {proc ::$command args {throw {CLOAK CHECK STOP} "the top level ends here"}}
    }

    # No file is the main script, so one that asks whether it is starts nothing.
    proc checkFiles {options} {
        set classes [dict get [::cloak::stats] classes]
        lassign [list [info nameofexecutable] {} 0] ::argv0 ::argv ::argc
        set exit [namespace current]::plainExit
        rename ::exit $exit
        stopAtWaiting
        trace add execution ::load leave ::cloakLauncher::stopAtWaiting
        foreach file [list [dict get $options script] {*}[dict get $options arguments]] {
            set encoding [dict get $options encoding]
            try {
                uplevel #0 [list source -encoding [expr {$encoding eq "" ? [chooseEncoding $file] : $encoding}] $file]
            } trap {CLOAK CHECK STOP} {} {
            } on error {_ details} {
                puts stderr [ownTrace [dict get $details -errorinfo]]
                $exit 1
            }
        }
        if {[dict get [::cloak::stats] classes] == $classes} {
            puts stderr "cloak: the files define no class to check; TclOO's need --oo, and Itcl's --itcl"
        }
        set findings [::cloak::check]
        foreach finding $findings {
            puts "[shownPath [dict get $finding file]]:[dict get $finding line]: [dict get $finding message]"
        }
        $exit [expr {[llength $findings] > 0}]
    }
}
