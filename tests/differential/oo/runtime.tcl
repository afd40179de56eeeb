# What generated TclOO programs call. The `may...` guards and `pause` keep a program away from the
# exclusions that README.md names; both systems run the same guards.

set callbacks {}
set suspended {}

# unset-variable-code: the code of a failed read tells whether the core has a record for the name.
proc describeError {message code} {
    expr {"VARNAME" in $code ? "VARNAME" : $code}
}

# stale-chain: native TclOO reuses cached chains where they do not apply. A change to a class that has
# an instance makes it forget them all, so it gets one after every event. cloak's caches stay warm.
if {[package provide cloak] eq ""} {
    [oo::class create Flusher] new
    proc note {args} {
        lappend ::events $args
        oo::define Flusher method flush {} {}
    }
}

# stale-delegate: native TclOO gives each class a hidden class for its class methods, and leaves that one's
# superclasses as they first were. Destroying a former superclass would then destroy the class.
#
# stale-variable: it also keeps an object's own method bound to a variable whose declaration has changed, until
# the body is compiled again. Deleting a procedure that Tcl compiles inline makes it compile everything again.
proc refreshNative {step root} {
    if {[string match *objdefine*variable* $step]} {proc inlined args {}; rename inlined {}}
    if {![string match *superclass* $step]} return
    foreach class [${root}::InfoClass::instances ${root}::class {*::[A-Z]}] {
        set delegates [concat {*}[lmap each [list $class {*}[${root}::InfoClass::superclasses $class]] {
            info commands "[${root}::InfoObject::namespace $each]:: oo ::delegate"
        }]]
        catch {oo::define [lindex $delegates 0] superclass -set {*}[lrange $delegates 1 end]}
    }
}

proc afterStep {step} {
    if {[package provide cloak] eq ""} {refreshNative $step ::oo}
}

proc privateMethods {kind subject} {info $kind methods $subject -scope private}
proc privateVariables {kind subject} {info $kind variables $subject -private}

# An object's variables and their values.
proc state {object} {
    lsort [lmap name [info vars [info object namespace $object]::*] {
        if {![info exists $name]} continue
        list [masked [namespace tail $name]] [set $name] [formOf [set $name]]
    }]
}

proc callBack {} {
    foreach callback [lrange $::callbacks end-2 end] {attempt $callback}
}

proc start {args} {
    set name ::coroutine[incr ::coroutines]
    lappend ::suspended $name
    coroutine $name attempt $args
}

proc resume {} {
    set ::suspended [lassign $::suspended name]
    if {[namespace which $name] eq "" || $name eq ""} return
    lappend ::suspended $name
    $name
}

# Lets every coroutine finish.
proc drain {} {
    while {[llength $::suspended]} resume
}

# filter-while-suspended: a coroutine pauses anywhere but under a filter's own code.
proc pause {} {
    if {[info coroutine] eq ""} return
    for {set level 1} {$level < [info level]} {incr level} {
        if {![catch {uplevel #$level {::oo::Helpers::self filter}}]} return
    }
    yield
}

# The classes that `classes` lead to through superclasses and mixins, themselves included.
proc reachable {classes} {
    for {set index 0} {$index < [llength $classes]} {incr index} {
        set class [lindex $classes $index]
        foreach other [concat [info class superclasses $class] [info class mixins $class]] {
            if {$other ni $classes} {lappend classes $other}
        }
    }
    return $classes
}

# private-before-mixins: no call to a private method that a mixin or the object itself also defines.
proc mayCall {target name} {
    if {![fuel]} {return 0}
    set self [uplevel 1 self]
    if {$target eq "my"} {set target $self}
    if {[catch {uplevel 1 {self class}} class]} {
        set private [privateMethods object $self]
    } else {
        set private [privateMethods class $class]
    }
    if {$name ni $private || ![info object isa object $target]} {return 1}
    set mixins [info object mixins $target]
    foreach class [reachable [info object class $target]] {lappend mixins {*}[info class mixins $class]}
    foreach class [reachable $mixins] {
        if {$name in [info class methods $class -private]} {return 0}
    }
    expr {$name ni [info object methods $target -private]}
}

# own-class-mixin: an object's class is never also one of its own mixins.
proc mayMix {object args} {
    set held [list [info object class $object] {*}[info object mixins $object]]
    foreach class $args {
        if {"::$class" in $held} {return 0}
    }
    return 1
}

# copied-private-variables: nothing that declares private variables is copied.
# copied-private-methods: nor is anything that has private methods.
# filtered-clone: nor is anything whose filters would see how <cloned> is implemented.
proc mayCopy {name} {
    if {[lindex [info object call $name <cloned>] 0 0] eq "filter"} {return 0}
    set kind [expr {[info object isa class $name] ? "class" : "object"}]
    if {[llength [privateMethods $kind $name]]} {return 0}
    expr {![llength [privateVariables $kind $name]]}
}

# filter-outliving-object: `destroy` is called only where no filter goes on after the object has gone.
proc mayDestroy {object} {
    expr {[lindex [info object call $object destroy] 0 0] ne "filter"}
}

proc clear {} {
    drain
    foreach name {o p q r s N M L K B A X Y} {
        if {[info object isa object $name]} {rename $name {}}
    }
    set ::callbacks {}
    set ::coroutines 0
}
