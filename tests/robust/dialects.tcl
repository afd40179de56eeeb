# The three ways of using the engine, and interpreters set up for each.
#
#   oo       TclOO's names, under cloak::oo
#   compact  the same language under cloak's names, with cloak::compact as the metaclass
#   itcl     [incr Tcl], under cloak::itcl
#
# Scripts for the first two are written once, with TclOO's names. With CLOAK_NATIVE=1, oo and itcl run
# on the native systems, which is how these tests are themselves checked.

namespace eval dialects {
    namespace export dialects languageOf translate packageLoader newInterp size

    proc enabled {name} {
        expr {[info exists ::env($name)] && $::env($name) ni {"" 0}}
    }

    # The dialects in which a language can run here; with no language, all of them.
    proc dialects {{language *}} {
        lmap dialect [expr {[enabled CLOAK_NATIVE] ? {oo itcl} : {oo compact itcl}}] {
            if {![string match $language [languageOf $dialect]]} continue
            set dialect
        }
    }

    proc languageOf {dialect} {
        expr {$dialect eq "itcl" ? "itcl" : "oo"}
    }

    proc translate {dialect script} {
        if {$dialect ne "compact"} {return $script}
        string map {
            oo::class cloak::compact oo:: cloak:: "info object" "cloak::info object" "info class" "cloak::info class"
        } $script
    }

    # A script that loads a dialect's package without searching for it, which is slow, and which a safe
    # interpreter cannot do.
    proc packageLoader {dialect} {
        if {[enabled CLOAK_NATIVE]} {
            set package [dict get {oo TclOO itcl itcl} $dialect]
        } else {
            set package [dict get {oo cloak::oo compact cloak itcl cloak::itcl} $dialect]
        }
        if {![llength [package versions $package]]} {{*}[package unknown] $package}
        set script ""
        foreach name [lsearch -all -inline -regexp [package names] {^(cloak|itcl$)}] {
            foreach version [package versions $name] {
                append script [list package ifneeded $name $version [package ifneeded $name $version]] \n
            }
        }
        append script [list package require $package]
    }

    proc newInterp {dialect} {
        set child [interp create]
        $child eval [packageLoader $dialect]
        return $child
    }

    # The first value, or the second under CLOAK_FULL=1.
    proc size {quick full} {
        expr {[enabled CLOAK_FULL] ? $full : $quick}
    }
}

namespace import dialects::*
