# What changes in the runtime when cloak::oo is loaded in the middle of a program. Part of the subject is then
# Tcl's own TclOO, and gets the same care as the oracle.

set isLoaded 0
rename loadSystem plainLoadSystem
rename liveCounts plainLiveCounts
rename mayCall plainMayCall

proc loadSystem {} {
    plainLoadSystem
    set ::isLoaded 1
    set ::countsAtLoad [plainLiveCounts]
    return
}

proc liveCounts {} {
    if {$::isLoaded && [plainLiveCounts] ne $::countsAtLoad} plainLiveCounts
}

# Works out, in the oracle too, which objects are native in the subject: the early ones, and what they make.
proc afterStep {step} {
    set isNative [expr {!$::isLoaded}]
    if {[regexp {oo::copy (\w) |^(\w) create} $step -> copied class] && [info object isa object $copied$class]} {
        set isNative [isNative $copied$class]
    }
    foreach name {o p q r s N M L K B A X Y} {
        if {[info object isa object $name]} {lappend ::origins([info object namespace $name]) $isNative}
    }
    refreshNative $step [expr {[namespace exists ::oo::Native] ? "::oo::Native" : "::oo"}]
}

# An object that the current step is still making counts as neither.
proc isNative {object} {
    upvar #0 origins([info object namespace $object]) origin
    expr {[info exists origin] ? [lindex $origin 0] : -1}
}

# private-call-to-native: cloak's objects call no private method of a native one.
proc mayCall {target name} {
    if {![uplevel 1 [list plainMayCall $target $name]]} {return 0}
    if {$target eq "my" || ![info object isa object $target] || [catch {uplevel 1 {self class}} class]} {return 1}
    set self [uplevel 1 self]
    expr {$name ni [privateMethods class $class] || [namespace which $target] eq $self ||
        [isNative $self] == 1 || [isNative $target] == 0}
}

# For a native class, this goes round cloak's oo::define, which would refresh its twin.
proc mentions {class name} {
    if {[isNative $class] != 1} {
        return [expr {[catch {info class definition $class $name} why] && [string match definition* $why]}]
    }
    set define [expr {[namespace exists ::oo::Native] ? "::oo::Native::define" : "::oo::define"}]
    catch {$define $class ${define}::renamemethod $name $name} why
    expr {[string match *itself $why] && $name ni [privateMethods class $class]}
}

# dormant-export: leaves out the names that a class exports or unexports though none of its ancestors has them.
proc withoutDormant {names} {
    foreach class [info class instances oo::class {::[A-Z]}] {
        set known [info class methods $class -all -private]
        set names [lmap name $names {
            if {$name ni $known && [mentions $class $name]} continue
            set name
        }]
    }
    return $names
}

# The programs for Tcl 8 have no private members, and its own TclOO cannot be asked for them.
if {![package vsatisfies [package provide Tcl] 9-]} {
    proc privateMethods {kind subject} {}
    proc privateVariables {kind subject} {}
}
