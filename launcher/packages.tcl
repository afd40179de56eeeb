# Loading cloak and Tk, here and in the interpreters and threads that the program makes.
namespace eval ::cloakLauncher {
    # The environment passes the package's place on to child interpreters, threads and processes.
    proc loadCloak {} {
        set launcher [file dirname [file normalize [file join [info script] follow-links]]]
        set folder [file normalize [file join [file dirname $launcher] {@CLOAK_PACKAGE_FROM_LAUNCHER@}]]
        set ::auto_path [linsert $::auto_path 0 $folder]
        set inherited [expr {[info exists ::env(TCLLIBPATH)] ? $::env(TCLLIBPATH) : ""}]
        set ::env(TCLLIBPATH) [linsert $inherited 0 $folder]
        # This copy, whatever other copies the path holds; and no search, which is slow.
        apply {{dir} {source [file join $dir pkgIndex.tcl]}} $folder
        package require -exact cloak @PROJECT_VERSION@
    }

    # wish is linked against Tk, so an extension that was built without stubs finds Tk's symbols there.
    proc loadTk {} {
        rename ::load [namespace current]::plainLoad
        proc ::load {args} {
            if {[string match -* [lindex $args 0]]} {tailcall ::cloakLauncher::plainLoad {*}$args}
            tailcall ::cloakLauncher::plainLoad -global {*}$args
        }
        try {
            package require Tk
        } finally {
            rename ::load {}
            rename plainLoad ::load
        }
    }

    # The lambdas that equip an interpreter. They travel as one value, since a child or a thread has none of
    # the launcher's procedures; each is given that value and the script that loads the packages.
    variable kit {
        equip {{kit setup} {
            package require cloak
            eval $setup
            trace add execution ::interp leave [list ::apply [dict get $kit afterInterp] $kit $setup]
            if {[interp issafe]} return
            set wrap [list ::apply [dict get $kit wrapThreads] $kit $setup]
            trace add execution ::load leave $wrap
            {*}$wrap
        }}

        afterInterp {{kit setup command code child _} {
            if {$code != 0 || ![string match cr* [lindex $command 1]]} return
            # A safe interpreter cannot load into its children.
            if {[interp issafe]} return
            load {} Cloak $child
            interp eval $child [list ::apply [dict get $kit equip] $kit $setup]
        }}

        wrapThreads {{kit setup args} {
            set equip [list ::apply [dict get $kit equip] $kit $setup]
            foreach maker {thread tpool} {
                set plain ::cloakLauncher::$maker
                if {[namespace which ::${maker}::create] eq "" || [namespace which $plain] ne ""} continue
                rename ::${maker}::create $plain
                interp alias {} ::${maker}::create {} ::apply [dict get $kit $maker] $plain "load {} Cloak; $equip;"
            }
        }}

        thread {{plain setup args} {
            set options {}
            while {[lindex $args 0] in {-joinable -preserved --}} {
                set args [lassign $args word]
                lappend options $word
                if {$word eq "--"} break
            }
            tailcall $plain {*}$options $setup[expr {[llength $args] ? [lindex $args 0] : "thread::wait"}]
        }}

        tpool {{plain setup args} {
            if {[llength $args] % 2} {tailcall $plain {*}$args}
            set options [dict merge {-initcmd {}} $args]
            tailcall $plain {*}[dict replace $options -initcmd $setup[dict get $options -initcmd]]
        }}
    }

    proc equip {packages native} {
        variable kit
        set setup [join [list [list ::cloak::nativepackages {*}$native] {*}[lmap each $packages {list package require $each}]] \n]
        apply [dict get $kit equip] $kit $setup
    }
}
