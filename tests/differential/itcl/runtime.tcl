# What generated [incr Tcl] programs call. `mayCall` keeps a program away from an exclusion that
# README.md names; both systems run the same guard.

set creating 0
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

# itcl-qualified-protection: no qualified call through an object, past an override of another level.
proc passesAnotherLevel {target name} {
    set named ::[string trimleft $name :]
    if {![dict exists $::protection $named] || ![itcl::is object $target]} {return 0}
    if {[catch {uplevel #0 [list $target info function [namespace tail $name] -name]} specific]} {return 0}
    set levels [lsort -unique [list [dict get $::protection $named] [dict get $::protection $specific]]]
    expr {$specific ne $named && $levels ni {public protected}}
}

# itcl-namesake-protection: no call on an object whose function is not the caller's own of that name,
# unless both are open to the caller; no qualified call past a base's private function.
proc hasNamesake {caller target name} {
    if {[passesPrivateNamesake $caller $name]} {return 1}
    if {![itcl::is object $target]} {return 0}
    lassign [lmap class [list $caller [uplevel #0 [list $target info class]]] {
        nearestFunction $class [namespace tail $name]
    }] own targets
    if {$own eq "" || $own eq $targets} {return 0}
    expr {[dict get $::protection $own] eq "private" || ($targets ne "" && [dict get $::protection $targets] eq "private")}
}

proc passesPrivateNamesake {caller name} {
    set nearest [nearestFunction $caller [namespace tail $name]]
    if {[namespace qualifiers $name] eq "" || $nearest in [list "" ::[string trimleft $name :]]} {return 0}
    expr {[dict get $::protection $nearest] eq "private" && [namespace qualifiers $nearest] ne $caller}
}

proc nearestFunction {class name} {
    foreach base [dict get $::heritage $class] {
        if {[dict exists $::protection ${base}::$name]} {return ${base}::$name}
    }
}

# itcl-unrelated-qualifier: no qualified call that leaves Itcl to fall back on a namesake in the object.
proc fallsBackOnNamesake {caller target name} {
    set scope ::[string trimleft [namespace qualifiers $name] :]
    set tail [namespace tail $name]
    if {$scope eq "::"} {return 0}
    if {![itcl::is object $target]} {
        return [expr {$scope ni [dict get $::heritage $caller] && [isMethod $scope $tail]
            && [llength [dict keys $::protection *::$tail]] > 1}]
    }
    set class [uplevel #0 [list $target info class]]
    if {$scope in [dict get $::heritage $class]} {return [isForeign $caller $target $tail]}
    set namesake [nearestFunction $class $tail]
    expr {$namesake ne "" && [dict get $::protection $namesake] ne "public"}
}

proc isMethod {class name} {
    expr {[itcl::is class $class] && ![catch {namespace eval $class [list info function $name -type]} type]
        && $type eq "method"}
}

proc isExcluded {caller target name} {
    expr {[isForeign $caller $target $name] || [fallsBackOnNamesake $caller $target $name]
        || [passesAnotherLevel $target $name] || [hasNamesake $caller $target $name]}
}

proc mayCall {target name} {
    expr {[fuel] && ![isExcluded [uplevel 1 {namespace current}] $target $name]}
}

# itcl-destructor-after-failure: a destructor that a failed constructor starts goes no further.
proc creating {script} {
    note creating
    set ::creating 1
    try {uplevel 1 $script} finally {set ::creating 0}
}

proc beginDestructor {} {
    if {$::creating} {error stopped}
}

# itcl-stuck-after-failed-delete: marks the step at which an object outlives its destructor.
proc deleteObject {object} {
    try {itcl::delete object $object} finally {
        if {[itcl::is object $object]} {note undeleted}
    }
}

proc remember {callback} {
    lappend ::callbacks $callback
}

proc callBack {} {
    foreach callback [lrange $::callbacks end-2 end] {
        lassign $callback - - caller call
        if {![isExcluded $caller {*}$call]} {attempt $callback}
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
