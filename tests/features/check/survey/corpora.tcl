# Other people's code, from Debian's packages for Tcl 8.6. Each has its front end, the pattern of its folder, and the
# scripts that load it from $folder, which may be a copy. Each script is for a process of its own.

proc tcllibModule {args} {
    format {set auto_path [linsert $auto_path 0 {*}[glob -directory $folder -types d *]]
        foreach name %s {
            foreach index [glob -directory $folder */pkgIndex.tcl] {set dir [file dirname $index]; source $index}
            package require $name
        }} [list $args]
}

set corpora [dict create \
    Tcllib [list oo /usr/share/tcltk/tcllib* [list \
        [tcllibModule math::combinatorics math::exact math::filters math::changepoint math::PCA math::quasirandom] \
        [tcllibModule struct::stack struct::queue struct::disjointset huddle::json pt::rde::oo oo::util] \
        [tcllibModule {*}[lmap each {
            cat facade fifo fifo2 halfpipe memchan null nullzero random std string textwindow variable zero
        } {list tcl::chan::$each}] {*}[lmap each {
            adler32 base64 counter crc32 hex identity limitsize observe otp rot spacer zlib
        } {list tcl::transform::$each}]] \
        [tcllibModule tool oo::option] [tcllibModule httpd] [tcllibModule practcl]]] \
    Tk {oo /usr/share/tcltk/tk8.6 {{
        package require Tk
        foreach name {megawidget iconlist} {source [file join $folder $name.tcl]}
    }}} \
    Iwidgets {itcl /usr/share/tcltk/iwidgets4* {{
        source [file join $folder iwidgets.tcl]
        auto_load_index
        foreach name [lsort [array names auto_index ::iwidgets::*]] {
            if {[regexp {^::iwidgets::[A-Z]\w*$} $name] && [namespace which $name] eq ""} {auto_load $name}
        }
    }}} \
    mcu8051ide {itcl /usr/share/mcu8051ide {{
        # Its sources are loaded inside "time", and then it starts.
        trace add execution time leave {apply {{command code args} {
            if {$code == 0 && [string match *project.tcl* $command]} {throw LOADED {}}
        }}}
        lassign [list [file join $folder lib main.tcl] {--quiet --nosplash} 2] argv0 argv argc
        try {source $argv0} trap LOADED {} {}
    }}}]
