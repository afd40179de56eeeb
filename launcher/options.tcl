# The command line.
namespace eval ::cloakLauncher {
    variable usage {usage: cloak ?OPTION ...? ?SCRIPT? ?ARG ...?
       cloak ?OPTION ...? --check FOLDER|FILE ...

Runs a Tcl program, unedited, with the cloak package loaded. With no SCRIPT, or with -, it reads commands from
standard input, and prompts for them at a terminal.

  --oo             run its TclOO code on cloak
  --itcl           run its [incr Tcl] code on cloak
  --native PATTERN with --oo, load the packages that match on Tcl's own TclOO; may be repeated
  --check          list mistakes; a folder is only read, and files given alone have their top level run
  --ignore KINDS   with --check, leave out these kinds, separated by commas
  --exclude PATTERN  with --check, leave out the files and folders that match; may be repeated
  --format json    with --check, print the findings as JSON
  --audit          at exit, list the variable names that Tcl 8 and Tcl 9 look up differently
  --tk             load Tk first, as wish does; implied if the script starts by naming wish
  --encoding NAME  the script's encoding (utf-8); also -encoding
  --version        print the versions of cloak and Tcl
  --help           print this text}

    proc fail {status message} {
        puts stderr "cloak: $message"
        exit $status
    }

    proc misuse {message} {
        fail 2 "$message\nTry \"cloak --help\"."
    }

    proc withCheckOption {options name value} {
        variable kinds
        switch $name {
            exclude {dict lappend options exclude $value}
            format {
                if {$value ni {json text}} {misuse "unknown format \"$value\": must be json or text"}
                dict set options format $value
            }
            ignore {
                foreach kind [regexp -all -inline {[^,\s]+} $value] {
                    if {$kind ni $kinds} {misuse "unknown kind \"$kind\": must be one of [join $kinds {, }]"}
                    dict lappend options ignore $kind
                }
            }
        }
        return $options
    }

    proc parseArguments {words} {
        variable usage
        set options {packages {} native {} audit 0 check 0 tk 0 encoding {} ignore {} exclude {} format text paths {}}
        # What follows a script is the script's. With --check, options may stand anywhere.
        while {[string match -?* [lindex $words 0]] || ([dict get $options check] && [llength $words])} {
            set words [lassign $words word]
            if {![string match -?* $word]} {
                dict lappend options paths $word
                continue
            }
            if {[regexp {^(--(?:ignore|exclude|format))=(.*)} $word -> word value]} {set words [linsert $words 0 $value]}
            switch -- $word {
                --oo - --itcl {dict lappend options packages cloak::[string range $word 2 end]}
                --native {
                    if {![llength $words]} {misuse "--native takes a pattern"}
                    set words [lassign $words pattern]
                    dict lappend options native $pattern
                }
                --ignore - --exclude - --format {
                    if {![llength $words]} {misuse "$word takes a value"}
                    set words [lassign $words value]
                    set options [withCheckOption $options [string range $word 2 end] $value]
                }
                --audit - --check - --tk {dict set options [string range $word 2 end] 1}
                -encoding - --encoding {
                    set words [lassign $words name]
                    if {$name ni [encoding names]} {misuse "unknown encoding \"$name\""}
                    dict set options encoding $name
                }
                --version {
                    loadCloak
                    puts "cloak [::cloak::build-info] on Tcl [info patchlevel]"
                    exit
                }
                -h - --help {puts $usage; exit}
                -- break
                default {misuse "unknown option \"$word\""}
            }
        }
        if {[dict get $options check]} {
            set words [dict get [dict lappend options paths {*}$words] paths]
        } elseif {[llength [dict get $options ignore]] || [llength [dict get $options exclude]] || [dict get $options format] ne "text"} {
            misuse "--ignore, --exclude and --format are for --check"
        }
        if {![llength $words]} {set words -}
        dict replace $options script [lindex $words 0] arguments [lrange $words 1 end]
    }
}
