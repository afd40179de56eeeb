# Sets the interpreter up as tclsh or wish would, and runs the program.
namespace eval ::cloakLauncher {
    # Returns the options, with the script's encoding settled.
    proc prepare {} {
        set options [parseArguments $::argv]
        dict with options {}
        if {$check && $script eq "-"} {misuse "--check takes folders or files"}
        set files [lmap path $paths {if {[file isdirectory $path]} continue; set path}]
        foreach file $files {requireReadable $file}
        if {[llength $files] < [llength $paths]} {
            loadCloak
            checkFolders $options
        }
        if {$script ne "-"} {
            requireReadable $script
            set ::argv0 $script
        }
        set ::argv [expr {$check ? "" : $arguments}]
        set ::argc [llength $arguments]
        if {$script ne "-"} {
            if {$encoding eq "" && !$check} {dict set options encoding [chooseEncoding $script]}
            set script $::argv0
        } elseif {$encoding ne ""} {
            chan configure stdin -encoding $encoding
        }
        try {
            loadCloak
            if {[llength $packages]} {equip $packages $native}
            if {$tk || [isForWish $script]} {
                if {[keepsArguments $script]} {set ::argv [linsert $::argv 0 --]}
                loadTk
            }
        } on error message {
            fail 1 $message
        }
        if {$audit} startAudit
        dict replace $options script $script
    }

    # The stack trace ends at the program's own file, as it does under tclsh.
    proc ownTrace {trace} {
        set ours [expr {max([string last "\n\"source -encoding " $trace], [string last "\n\"::cloakLauncher::plainSource -encoding " $trace])}]
        expr {$ours > 0 ? [string range $trace 0 [string last \n $trace $ours-1]-1] : $trace}
    }

    proc run {} {
        set options [prepare]
        if {[dict get $options check]} {checkFiles $options}
        if {[dict get $options script] eq "-"} {return [readCommands]}
        try {
            uplevel #0 [list source -encoding [dict get $options encoding] [dict get $options script]]
        } on error {_ options} {
            puts stderr [ownTrace [dict get $options -errorinfo]]
            exit 1
        }
    }
}
