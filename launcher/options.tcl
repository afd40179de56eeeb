# The command line.
namespace eval ::cloakLauncher {
    variable usage {usage: cloak ?OPTION ...? ?SCRIPT? ?ARG ...?
       cloak ?OPTION ...? --check FILE ...

Runs a Tcl program, unedited, with the cloak package loaded. With no SCRIPT, or with -, it reads commands from
standard input, and prompts for them at a terminal.

  --oo             run its TclOO code on cloak
  --itcl           run its [incr Tcl] code on cloak
  --native PATTERN with --oo, load the packages that match on Tcl's own TclOO; may be repeated
  --check          run the top level of the files, and then list the mistakes in their classes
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

    proc parseArguments {words} {
        variable usage
        set options {packages {} native {} audit 0 check 0 tk 0 encoding {}}
        while {[string match -?* [lindex $words 0]]} {
            set words [lassign $words word]
            switch -- $word {
                --oo - --itcl {dict lappend options packages cloak::[string range $word 2 end]}
                --native {
                    if {![llength $words]} {misuse "--native takes a pattern"}
                    set words [lassign $words pattern]
                    dict lappend options native $pattern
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
        if {![llength $words]} {set words -}
        dict replace $options script [lindex $words 0] arguments [lrange $words 1 end]
    }
}
