# Generates the worlds of model.tcl, makes them of real classes, and runs scripts as each kind of code in them.
namespace eval world {
    variable kinds {method classmethod classproc variable common}

    proc pick {choices} {
        lindex $choices [expr {int(rand() * [llength $choices])}]
    }

    # Five classes that inherit at random, and a sixth that one of them may mix in.
    proc generate {seed} {
        variable kinds
        expr {srand($seed * 7919)}
        set world {}
        foreach class {A B C D E Mixin} {
            set bases {}
            while {$class ni {A Mixin} && [llength $bases] < 2 && rand() < 0.85 - 0.5 * [llength $bases]} {
                set base [pick [dict keys $world]]
                if {$base ni $bases} {lappend bases $base} else break
            }
            dict set world $class [dict create bases $bases mixins {} metaclass [pick {Ordinary Compact}]]
            foreach kind $kinds {dict set world $class $kind [pick {none public protected private}]}
        }
        if {rand() < 0.7} {dict set world [pick {A B C D E}] mixins Mixin}
        return $world
    }

    proc constructorOf {world class {script ""}} {
        set level [dict get $world $class variable]
        set fill [expr {$level eq "none" ? "" : [list set v [expr {$level eq "public" ? "shared" : $class}]]}]
        return "$fill\nif {\[llength \[self next\]\]} next\n$script"
    }

    # Each member answers with its class's name, and methods with those of the rest of their chain.
    proc build {world} {
        cloak::class create ::Ordinary {superclass cloak::configurable}
        cloak::class create ::Compact {superclass cloak::configurable cloak::compact}
        dict for {class plan} $world {
            [dict get $plan metaclass] create ::$class
            if {[llength [dict get $plan bases]]} {cloak::define ::$class superclass {*}[dict get $plan bases]}
            set chained "list $class {*}\[if {\[llength \[self next\]\]} next\]"
            dict for {kind words} [dict create method [list m {} $chained] classmethod [list cm {} $chained] \
                    classproc [list cp {} [list return $class]] variable v common [list c $class]] {
                set level [dict get $plan $kind]
                if {$level eq "none"} continue
                cloak::define ::$class {*}[lsearch -inline {protected private} $level] $kind {*}$words
            }
            cloak::define ::$class constructor {} [constructorOf $world $class]
        }
        dict for {class plan} $world {cloak::define ::$class mixin -append {*}[dict get $plan mixins]}
        foreach class [dict keys $world] {::$class create ::a$class}
    }

    # Runs SCRIPT as that kind of CALLER's code, on CLASS or an instance of it.
    proc runAs {world code caller class script} {
        switch $code {
            outside {apply [list {} $script]}
            method {
                cloak::define $caller method probe$caller {} $script
                a$class probe$caller
            }
            constructor {
                cloak::define $caller constructor {} [constructorOf $world $caller $script]
                [$class new] destroy
                cloak::define $caller constructor {} [constructorOf $world $caller]
            }
            destructor {
                cloak::define $caller destructor $script
                [$class new] destroy
                cloak::define $caller destructor {}
            }
            property {
                cloak::define $caller property of$caller -kind readable -get $script
                a$class configure -of$caller
            }
            callback {
                cloak::define $caller private method hidden {} $script
                cloak::define $caller method offer$caller {} {callback hidden}
                uplevel #0 [a$class offer$caller]
            }
            classmethod - classproc {
                cloak::define $caller $code $code$caller {} $script
                $class $code$caller
            }
            initialise {cloak::define $caller initialise $script}
        }
    }
}
