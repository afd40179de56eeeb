# What the launcher needs to know about the script's file. Reading a pipe here would take the program's first
# lines away, so only plain files are read.
namespace eval ::cloakLauncher {
    proc requireReadable {script} {
        if {![file exists $script]} {fail 2 "cannot read \"$script\": no such file"}
        if {[file isdirectory $script]} {fail 2 "cannot read \"$script\": it is a directory"}
        if {![file readable $script]} {fail 2 "cannot read \"$script\": permission denied"}
    }

    proc bytesOf {script args} {
        if {![file isfile $script]} return
        set channel [open $script rb]
        try {read $channel {*}$args} finally {close $channel}
    }

    # Whether the script starts with "#!... wish", or with comments and then "exec wish".
    proc isForWish {script} {
        regexp {^(?:\xef\xbb\xbf)?(?:#![^\n]*|(?:#[^\n]*\n)+\s*exec +[^\s]*)\mwish[\d.]*\M} [bytesOf $script 1024]
    }

    # Whether the script's exec line gives wish "--", so that Tk takes none of the program's arguments.
    proc keepsArguments {script} {
        regexp {^(?:\xef\xbb\xbf)?(?:#[^\n]*\n)+\s*exec +[^\n]*\s--\s} [bytesOf $script 1024]
    }

    # Tcl 9's shell reads a script as UTF-8. Tcl 8's reads it in the locale's encoding, which in the C locale
    # passes every byte through. So that such a script still prints what it says, the whole process follows it
    # into UTF-8.
    proc chooseEncoding {script} {
        set system [encoding system]
        if {$system eq "utf-8" || [package vsatisfies [package provide Tcl] 9-]} {return utf-8}
        if {[file isfile $script]} {
            set bytes [bytesOf $script]
            set isUtf8 [expr {[encoding convertto utf-8 [encoding convertfrom utf-8 $bytes]] eq $bytes}]
            if {[string is ascii $bytes] || !$isUtf8} {return $system}
        }
        if {$system eq "iso8859-1"} useUtf8
        return utf-8
    }

    # Reads again all that Tcl had read in the locale's encoding.
    proc useUtf8 {} {
        set recode {text {encoding convertfrom utf-8 [encoding convertto iso8859-1 $text]}}
        encoding system utf-8
        foreach channel {stdin stdout stderr} {
            if {$channel in [chan names]} {chan configure $channel -encoding utf-8}
        }
        foreach name {::argv0 ::argv ::auto_path} {set $name [apply $recode [set $name]]}
        info script [apply $recode [info script]]
    }
}
