# What --check does.
namespace eval ::cloakLauncher {
    variable kinds {unknown-method hidden-method hidden-variable arguments unknown-variable unknown-command no-next declaration
        unused syntax}

    proc isBelow {file folder} {
        string equal -length [string length [string trimright $folder /]/] [string trimright $folder /]/ $file
    }

    # As a compiler would name it.
    proc shownPath {file} {
        if {$file eq ""} {return (unknown)}
        expr {[isBelow $file [pwd]] ? [string range $file [string length [string trimright [pwd] /]/] end] : $file}
    }

    # In ASCII, so that it means the same in any locale.
    proc jsonString {text} {
        set json ""
        foreach character [split $text ""] {
            scan $character %c code
            if {$code > 0xffff} {
                append json [format {\u%04x\u%04x} [expr {0xd7c0 + ($code >> 10)}] [expr {0xdc00 + ($code & 0x3ff)}]]
            } elseif {$code < 32 || $code > 126} {
                append json [format {\u%04x} $code]
            } else {
                append json [string map {\" \\\" \\ \\\\} $character]
            }
        }
        return \"$json\"
    }

    proc jsonOf {finding} {
        set members [lmap {key value} $finding {string cat \"$key\": " " [expr {$key eq "line" ? $value : [jsonString $value]}]}]
        return "{[join $members {, }]}"
    }

    # Prints those that are not ignored, and returns how many.
    proc printFindings {options findings} {
        set shown [lmap finding $findings {
            if {[dict get $finding kind] in [dict get $options ignore]} continue
            dict replace $finding file [shownPath [dict get $finding file]]
        }]
        try {
            if {[dict get $options format] eq "json"} {
                puts \[[join [lmap finding $shown {string cat "\n  " [jsonOf $finding]}] ,][expr {[llength $shown] ? "\n" : ""}]\]
            } else {
                foreach finding $shown {puts "[dict get $finding file]:[dict get $finding line]: [dict get $finding message]"}
            }
        } trap {POSIX EPIPE} {} {
            # The reader, such as "head", has seen enough.
        }
        llength $shown
    }

    proc counted {number one many} {return "$number [expr {$number == 1 ? $one : $many}]"}

    proc printSummary {outcome found} {
        dict with outcome {}
        puts stderr "cloak: checked [counted $files file files], [counted $classes class classes] and\
            [counted $bodies body bodies]; [counted $found finding findings]; [counted [expr {[llength $open] / 2}] class classes] left open"
        set byReason {}
        foreach {class reason} $open {dict lappend byReason $reason $class}
        dict for {reason names} $byReason {
            puts stderr "  [llength $names] because $reason: [join [lrange $names 0 4] {, }][expr {[llength $names] > 5 ? ", ..." : ""}]"
        }
        foreach {file line why} $failures {puts stderr "  [shownPath $file]:$line: cannot be evaluated: $why"}
    }

    proc checkFolders {options} {
        ::cloak::Load folders
        set outcome [::cloak::Check::folders [dict get $options paths] [dict get $options exclude]]
        # A message may quote what the locale cannot spell.
        catch {chan configure stdout -profile replace}
        set found [printFindings $options [dict get $outcome findings]]
        printSummary $outcome $found
        exit [expr {$found > 0 ? 1 : [dict get $outcome classes] + [dict get $outcome bodies] == 0 ? 2 : 0}]
    }

    # A file that starts its program would wait, or leave, before anything had been checked. Either ends the file. The
    # program may catch the error and raise another, so the stop is noted too.
    proc stopAtWaiting {args} {
        foreach command {exit vwait tkwait} {
            proc ::$command args [list ::cloakLauncher::stop $command]
        }
    }

    proc stop {command} {
        variable stoppedBy $command
        variable stoppedAt {}
        set underway [list [file normalize [info script]] {*}[dict keys $::cloakLauncher::given]]
        for {set level [expr {[info frame] - 1}]} {$level > 0} {incr level -1} {
            set frame [info frame $level]
            if {[dict exists $frame file] && [dict get $frame file] in $underway} {
                dict set stoppedAt [dict get $frame file] [dict get $frame line]
            }
        }
        throw {CLOAK CHECK STOP} "the top level ends here"
    }

    # A file that was given is sourced once, whether the launcher or the program comes to it first.
    proc sourceOnce {args} {
        variable given
        set file [file normalize [lindex $args end]]
        if {[dict exists $given $file]} {
            if {[dict get $given $file]} return
            dict set given $file 1
        }
        tailcall ::cloakLauncher::plainSource {*}$args
    }

    proc runTopLevel {options file} {
        variable stoppedBy ""
        set encoding [dict get $options encoding]
        try {
            uplevel #0 [list source -encoding [expr {$encoding eq "" ? [chooseEncoding $file] : $encoding}] $file]
        } on error {_ details} {
            if {$stoppedBy eq ""} {
                puts stderr [ownTrace [dict get $details -errorinfo]]
                plainExit 1
            }
            dict for {path line} $::cloakLauncher::stoppedAt {
                if {![::cloak::Check::DefinesBelow $path $line]} continue
                puts stderr "cloak: [shownPath $path]:$line: stopped by $stoppedBy; the definitions that follow are not checked"
            }
        }
    }

    # The program's own files are all but those of the libraries that Tcl could find before it ran, unless they lie with it.
    proc isOwn {file libraries} {
        variable given
        expr {1 ni [lmap folder $libraries {isBelow $file $folder}] ||
            1 in [lmap each [dict keys $given] {isBelow $file [file dirname $each]}]}
    }

    # A transform that sends what the program prints to standard error.
    proc diverted {method channel args} {
        if {$method eq "initialize"} {return {initialize finalize write}}
        if {$method eq "write"} {puts -nonewline stderr [encoding convertfrom [chan configure stderr -encoding] [lindex $args 0]]}
        return
    }

    # No file is the main script, so one that asks whether it is starts nothing.
    proc checkFiles {options} {
        variable given {}
        foreach file [dict get $options paths] {dict set given [file normalize $file] 0}
        set libraries [lmap folder [list [info library] {*}$::auto_path {*}[tcl::tm::path list]] {file normalize $folder}]
        set classes [dict get [::cloak::stats] classes]
        lassign [list [info nameofexecutable] {} 0] ::argv0 ::argv ::argc
        ::cloak::Load folders
        rename ::exit [namespace current]::plainExit
        rename ::source [namespace current]::plainSource
        interp alias {} ::source {} [namespace current]::sourceOnce
        stopAtWaiting
        trace add execution ::load leave ::cloakLauncher::stopAtWaiting
        set isJson [expr {[dict get $options format] eq "json"}]
        if {$isJson} {chan push stdout [namespace current]::diverted}
        foreach file [dict get $options paths] {runTopLevel $options $file}
        if {$isJson} {chan pop stdout}
        if {[dict get [::cloak::stats] classes] == $classes} {
            puts stderr "cloak: the files define no class to check; TclOO's need --oo, and Itcl's --itcl"
        }
        set own [lmap finding [::cloak::check] {
            set file [dict get $finding file]
            if {![isOwn $file $libraries] || [::cloak::Check::IsExcluded $file [pwd] [dict get $options exclude]]} continue
            set finding
        }]
        plainExit [expr {[printFindings $options $own] > 0}]
    }
}
