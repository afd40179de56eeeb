# Writes [incr Tcl] programs: a class graph, some objects, then calls and questions between changes.
#
# The pools of names are small, so that members override and shadow each other often, at every level
# of protection. Most names are chosen among those that the class has; a step may still fail, and its
# message is compared too.

namespace eval generator::itcl {
    namespace import ::choices::*

    variable pools {method {a b c d} proc {f g} variable {x y} common {u v}}

    proc program {} {
        variable classes [lrange {A B K L M} 0 [between 1 4]]
        variable heritage {}
        variable members {}
        variable classOf {}
        foreach class $classes {Plan $class}
        foreach object [lrange {o p q} 0 [between 0 2]] {
            dict set classOf $object [pick [lrange $classes [below [llength $classes]] end]]
        }
        set steps [lmap class $classes {ClassCreation $class}]
        dict for {object class} $classOf {lappend steps "creating {$class $object}"}
        concat $steps [repeat 15 30 Step]
    }

    # Chooses a class's bases and the protection of its members, so that any body can name them.
    proc Plan {class} {
        variable pools
        variable members
        dict set members $class [dict create bases [Bases $class] constructor [chance 50]]
        foreach {kind low high} {method 1 4 proc 0 2 variable 0 2 common 0 2} {
            dict set members $class $kind {}
            foreach name [some $low $high [dict get $pools $kind]] {
                dict set members $class $kind $name [pick {{} public public protected private}]
            }
        }
    }

    # A few classes get bases that form a diamond, which Itcl refuses.
    proc Bases {class} {
        variable classes
        variable heritage
        set bases {}
        set inherited {}
        foreach base [some [chance 85] 2 [lrange $classes 0 [lsearch $classes $class]-1]] {
            set all [concat $inherited [dict get $heritage $base]]
            if {[llength [lsort -unique $all]] < [llength $all] && [chance 95]} continue
            lappend bases $base
            set inherited $all
        }
        dict set heritage $class [list $class {*}$inherited]
        return $bases
    }

    proc Class {} {variable classes; pick $classes}
    proc Object {} {variable classOf; pick [dict keys $classOf]}
    proc Arguments {} {pick {"" "" "" " 1" " 1 2"}}

    # A class and the name of a member of some kind. Mostly it is one that `class` has or inherits.
    proc Member {class kind} {
        variable heritage
        variable members
        variable pools
        set found {}
        foreach owner [dict get $heritage $class] {
            foreach name [dict keys [dict get $members $owner $kind]] {lappend found [list $owner $name]}
        }
        if {[llength $found] && [chance 92]} {return [pick $found]}
        list [Class] [pick [dict get $pools $kind]]
    }

    proc Bare {class kind} {lindex [Member $class $kind] 1}
    proc Qualified {class kind} {join [Member $class $kind] ::}

    proc Spelled {class kind} {
        expr {[chance 70] ? [Bare $class $kind] : "[pick {{} ::}][Qualified $class $kind]"}
    }

    # itcl-variable-by-namespace: a variable's name is qualified only where the class can see it.
    proc SpelledVariable {class kind} {
        variable heritage
        variable members
        lassign [Member $class $kind] owner name
        if {[chance 60] || $owner ni [dict get $heritage $class]} {return $name}
        if {![dict exists $members $owner $kind $name]} {return $name}
        if {$owner ne $class && [dict get $members $owner $kind $name] eq "private"} {return $name}
        return [pick {{} ::}]${owner}::$name
    }

    proc ClassCreation {class} {
        variable members
        set plan [dict get $members $class]
        set lines [expr {[llength [dict get $plan bases]] ? [list "inherit [dict get $plan bases]"] : ""}]
        foreach kind {variable common method proc} {
            dict for {name level} [dict get $plan $kind] {
                lappend lines [string trimleft "$level $kind $name[Definition $class $kind $name $level]"]
            }
        }
        if {[dict get $plan constructor]} {lappend lines [Constructor $class]}
        if {[chance 40]} {lappend lines "destructor [block [list beginDestructor {*}[LifetimeBody $class {}]]]"}
        return "itcl::class $class [block $lines]"
    }

    # What follows a member's name in the class body.
    proc Definition {class kind name level} {
        switch $kind {
            common {return " [tag]"}
            proc {return " args [block [ProcBody $class]]"}
            variable {
                if {$level eq "public" && [chance 60]} {return " [tag] [block [ConfigBody $name]]"}
                expr {[chance 85] ? " [tag]" : ""}
            }
            method {
                weighted {
                    24 {string cat " args " [block [MethodBody $class]]}
                    1 {string cat " args"}
                    1 {string cat " {i {j 0}} {list [tag] \$i \$j}"}
                    2 {string cat " {} {[pick [list {} "return [tag]" "return \$[Bare $class variable]"]]}"}
                }
            }
        }
    }

    proc ConfigBody {name} {
        set tag [tag]
        list "note $tag \$this \$$name" "if {\$$name eq {bad}} {error $tag}"
    }

    proc Constructor {class} {
        variable members
        set body [block [LifetimeBody $class { $args}]]
        set base [pick [dict get $members $class bases]]
        if {$base ne "" && [dict get $members $base constructor] && [chance 60]} {
            return "constructor args {${base}::constructor [tag]} $body"
        }
        return "constructor args $body"
    }

    proc LifetimeBody {class arguments} {
        set tag [tag]
        set statements [list "note $tag \$this$arguments"]
        if {[chance 30]} {lappend statements "set [Bare $class variable] $tag"}
        if {[chance 15]} {lappend statements [Call {} [Spelled $class method]]}
        if {[chance 3]} {lappend statements "if {\[fuel\]} {error $tag}"}
        return $statements
    }

    proc MethodBody {class} {
        set tag [tag]
        set statements [repeat 0 3 {MethodStatement $class}]
        if {[chance 40]} {lappend statements {if {[fuel]} {attempt {chain {*}$args}}}}
        list "note $tag \$this \$args" {*}$statements [Ending $tag]
    }

    proc ProcBody {class} {
        set tag [tag]
        list "note $tag \[namespace current\] \$args" {*}[repeat 0 2 {ProcStatement $class}] [Ending $tag]
    }

    proc Ending {tag} {
        expr {[chance 4] ? "error $tag" : "return $tag"}
    }

    proc MethodStatement {class} {
        weighted {
            6 {Call {} [Spelled $class method]}
            3 {Call {$this} [Spelled $class method]}
            3 {string cat "attempt {append [SpelledVariable $class variable] [tag]}"}
            2 {string cat "note \[append [Bare $class variable] [tag]\]"}
            2 {string cat "attempt {set [SpelledVariable $class variable]}"}
            1 {string cat "attempt {append \[itcl::scope [Bare $class variable]\] [tag]}"}
            1 {string cat "attempt {[pick [list "cget -[Bare $class variable]" "isa [Class]" {info class}]]}"}
            1 {string cat "remember \[itcl::code \$this [Bare $class method]\]"}
            7 {ProcStatement $class}
        }
    }

    # What a body can do without an object.
    proc ProcStatement {class} {
        variable classOf
        set object [Object]
        weighted {
            3 {Call {} [Spelled $class proc]}
            1 {Call {} [Qualified [Class] proc]}
            3 {Call $object [Spelled [dict get $classOf $object] method]}
            2 {string cat "attempt {append [SpelledVariable $class common] [tag]}"}
            1 {string cat "note \[append [Bare $class common] [tag]\]"}
        }
    }

    # A call from inside a class, on an object or, with no target, by bare name.
    proc Call {target name} {
        set call [string trimleft "$target $name[Arguments]"]
        set guard "mayCall [expr {$target eq "" ? "{}" : $target}] $name"
        return "if {\[$guard\]} {[expr {[chance 80] ? "attempt {$call}" : "note \[$call\]"}]}"
    }

    proc Step {} {
        variable classOf
        set object [Object]
        set class [dict get $classOf $object]
        weighted {
            40 {string cat "$object [Bare $class method][Arguments]"}
            8 {
                set name [Qualified $class method]
                string cat "if {!\[passesAnotherLevel $object $name\]} {$object $name[Arguments]}"
            }
            5 {string cat "[Qualified $class proc][Arguments]"}
            7 {string cat "$object configure [Option $class] [pick [list [tag] [tag] bad]]"}
            4 {string cat "$object [pick {cget configure}] [Option $class]"}
            12 {Question $object $class}
            8 {Redefinition $class}
            5 {Lifetime $object}
            2 {string cat callBack}
        }
    }

    proc Option {class} {
        string cat - [expr {[chance 25] ? [Qualified $class variable] : [Bare $class variable]}]
    }

    proc Redefinition {class} {
        set kind [pick {method method method method proc variable}]
        lassign [Member $class $kind] owner name
        switch $kind {
            method {return "itcl::body ${owner}::$name args [block [MethodBody $owner]]"}
            proc {return "itcl::body ${owner}::$name args [block [ProcBody $owner]]"}
            variable {return "itcl::configbody ${owner}::$name [block [ConfigBody $name]]"}
        }
    }

    proc Lifetime {object} {
        variable classOf
        set class [Class]
        set other [pick {o p q r}]
        weighted {
            6 {
                if {![dict exists $classOf $other]} {dict set classOf $other $class}
                string cat "creating {$class $other[Arguments]}"
            }
            2 {
                if {![dict exists $classOf $other]} {
                    dict set classOf $other [dict get $classOf $object]
                    dict unset classOf $object
                }
                string cat "rename $object $other"
            }
            2 {string cat "deleteObject $object"}
            1 {string cat "inAnyOrder {rename $object {}}"}
            1 {string cat "inAnyOrder {itcl::delete class $class}"}
        }
    }

    proc Question {object class} {
        set function [Bare $class [pick {method proc}]]
        set variable [Bare $class [pick {variable common}]]
        weighted {
            3 {string cat "$object info [pick {class inherit heritage}]"}
            2 {string cat "$object isa [Class]"}
            3 {string cat "$object info function $function -protection -type -name"}
            3 {string cat "$object info variable $variable -protection -type -name -init -value"}
            2 {string cat "lsort \[$object [pick {configure {info function} {info variable}}]\]"}
            1 {string cat "lsort \[itcl::find objects [pick {-class -isa}] [Class]\]"}
            1 {string cat "itcl::is object -class [Class] $object"}
            2 {string cat "set ::[Qualified $class common]"}
        }
    }
}
