# The parts of cloak::itcl that are clearest in Tcl: its package names, itcl::local and autoloading. The native
# Itcl would source a library/itcl.tcl below the current folder, so this file must not have that name.

namespace eval ::itcl {
    namespace export body class code configbody delete ensemble find local scope

    # The scripts are inside cloak's own library, so this is the folder of that, or failing one Tcl's.
    variable library [regsub {/[^/]*$} [lindex [lsearch -inline -index 1 [::info loaded {}] Cloak] 0] {}]
    if {$library eq "" && [::info exists ::tcl_library]} {set library $::tcl_library}

    # The releases whose behaviour this follows.
    variable internal::releases {4.3.2 3.4.3}
}

proc ::itcl::internal::Become {release {package itcl}} {
    set ::${package}::patchLevel $release
    regexp {^\d+(?:\.\d+)?} $release ::${package}::version
    foreach name [list [string totitle $package] $package] {
        package forget $name
        package provide $name $release
    }
}
::itcl::internal::Become [lindex $::itcl::internal::releases 0]

# Tcl holds one version of a package, and programs ask for both 3 and 4. So just before each request is
# checked, the version becomes one that suits it.
proc ::itcl::internal::SuitRequest {command _} {
    variable releases
    set words [lassign $command - subcommand]
    if {![string match r* $subcommand] && ![string match pres* $subcommand]} return
    if {[lindex $words 0] eq "-exact"} {
        set words [list [lindex $words 1] [lindex $words 2]-[lindex $words 2]]
    }
    set requirements [lassign $words name]
    if {$name in {Itk itk}} {return [SuitItk $subcommand $requirements]}
    if {$name ni {Itcl itcl}} return
    set release [Suitable $requirements {*}[package provide $name] {*}$releases]
    if {$release ne ""} {Become $release}
}

# The first of the releases, or else of the lowest that the requirements name, that meets them.
proc ::itcl::internal::Suitable {requirements args} {
    set lowest [lmap requirement $requirements {lindex [split $requirement -] 0}]
    foreach release [list {*}$args {*}[lsearch -all -inline -regexp $lowest {^[34]\M}]] {
        if {![llength $requirements] || (![catch {package vsatisfies $release {*}$requirements} suits] && $suits)} {
            return $release
        }
    }
}

# Itk is loaded when it is first required, and its version follows Itcl's unless another is asked for.
proc ::itcl::internal::SuitItk {subcommand requirements} {
    if {![string match r* $subcommand] && [package provide Itk] eq ""} return
    set releases {4.1.0 3.4.2}
    if {$::itcl::version < 4} {set releases [lreverse $releases]}
    set release [Suitable $requirements {*}[package provide Itk] {*}$releases]
    if {$release eq ""} return
    uplevel #0 {package require Tk; ::cloak::Load itk}
    Become $release itk
}
trace add execution ::package enter ::itcl::internal::SuitRequest

proc ::itcl::local {class name args} {
    set object [uplevel 1 [list $class $name {*}$args]]
    set command [uplevel 1 [list ::namespace which -command $object]]
    upvar 1 itcl-local-[string map {:: _} $object] holder
    set holder $object
    trace add variable holder unset [list ::itcl::internal::DeleteLocal $command]
    return $object
}

proc ::itcl::internal::DeleteLocal {object args} {
    if {[::itcl::is object $object]} {::itcl::delete object $object}
}

# "namespace import" calls this. Tcl's own loads every indexed command that matches; with Itcl, each waits for its first call.
if {[namespace which ::auto_qualify] ne ""} {
    proc ::auto_import {pattern} {
        set patterns [auto_qualify $pattern [uplevel 1 {::namespace current}]]
        auto_load_index
        foreach name [concat {*}[lmap each $patterns {array names ::auto_index $each}]] {
            if {[namespace which $name] eq ""} {::itcl::import::stub create $name}
        }
    }
}

# Teaches auto_mkindex the words of this language, with and without their namespace.
proc ::itcl::internal::AddIndexWords {} {
    set words {
        body {name args} {indexEntry $name}
        configbody {name args} {indexEntry $name}
        ensemble {name args} {indexEntry $name}
        class {name args} {
            variable parser
            variable contextStack
            # The bare word may also be TclOO's.
            if {[llength $args] != 1 || $name eq "create"} {
                if {$name eq "create"} {indexEntry [lindex $args 0]}
                return
            }
            indexEntry $name
            set contextStack [linsert $contextStack 0 $name]
            $parser eval [lindex $args 0]
            set contextStack [lrange $contextStack 1 end]
        }
    }
    foreach {word parameters body} $words {
        ::auto_mkindex_parser::commandInit itcl::$word $parameters $body
        ::auto_mkindex_parser::commandInit $word $parameters $body
    }
    foreach level {public protected private} {
        ::auto_mkindex_parser::commandInit $level args {
            variable parser
            $parser eval [expr {[llength $args] == 1 ? [lindex $args 0] : $args}]
        }
    }
}

# Tcl's indexer is slow to load, and registers its own words only if it finds none. So ours wait until it
# has some, and then stay behind them.
proc ::itcl::internal::FollowIndexer {args} {
    upvar #0 ::auto_mkindex_parser::initCommands hooks
    if {![info exists hooks] || ![llength $hooks]} return
    set ours ::itcl::internal::AddIndexWords
    set hooks [list {*}[lsearch -all -inline -exact -not $hooks $ours] $ours]
}
namespace eval ::auto_mkindex_parser {variable initCommands}
::itcl::internal::FollowIndexer
trace add variable ::auto_mkindex_parser::initCommands write ::itcl::internal::FollowIndexer
