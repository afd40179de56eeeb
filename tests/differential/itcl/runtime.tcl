# What generated [incr Tcl] programs call. `mayCall` keeps a program away from an exclusion that
# README.md names; both systems run the same guard.

set callbacks {}
set heritage {}
set protection {}

# itcl-error-codes: cloak has a code where Itcl has none, so only messages are compared.
proc describeError {message code} {
    return $message
}

# Records each new class's bases and the protection of its functions, for `mayCall`.
proc afterStep {step} {
    if {![regexp {^itcl::class (\w+)} $step -> name] || ![itcl::is class $name]} return
    dict set ::heritage ::$name [namespace eval ::$name {info heritage}]
    foreach function [namespace eval ::$name {info function}] {
        if {[namespace qualifiers $function] ne "::$name"} continue
        dict set ::protection $function [namespace eval ::$name [list info function $function -protection]]
    }
}

# itcl-foreign-protection: no call from a class to a hidden function of a class that it does not inherit.
proc isForeign {caller target name} {
    set scope [namespace qualifiers $name]
    if {$scope ne ""} {
        set scope ::[string trimleft $scope :]
    } elseif {[itcl::is object $target]} {
        set scope [uplevel #0 [list $target info class]]
    }
    if {![dict exists $::heritage $scope]} {return 0}
    foreach class [dict get $::heritage $scope] {
        set function ${class}::[namespace tail $name]
        if {![dict exists $::protection $function]} continue
        return [expr {[dict get $::protection $function] ne "public" && $class ni [dict get $::heritage $caller]}]
    }
    return 0
}

proc mayCall {target name} {
    expr {[fuel] && ![isForeign [uplevel 1 {namespace current}] $target $name]}
}

proc remember {callback} {
    lappend ::callbacks $callback
}

proc callBack {} {
    foreach callback [lrange $::callbacks end-2 end] {
        lassign $callback - - caller call
        if {![isForeign $caller {*}$call]} {attempt $callback}
    }
}

proc clear {} {
    foreach name {o p q r} {
        if {[namespace which $name] ne ""} {rename $name {}}
    }
    foreach name {M L K B A} {
        if {[itcl::is class $name]} {itcl::delete class $name}
        if {[namespace exists ::$name]} {namespace delete ::$name}
    }
    set ::callbacks {}
    set ::heritage {}
    set ::protection {}
}
