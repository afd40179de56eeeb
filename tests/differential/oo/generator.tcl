# Writes TclOO programs: a class graph, some objects, then calls and questions between changes to them.
#
# The pools of names are small, so that definitions override, hide and clash with each other often.
# A step may well fail; how it fails is compared too.

namespace eval generator::oo {
    namespace import ::choices::*

    # callback-to-private, private-filter: callbacks, forwards and filters name no method that an
    # object could make private.
    variable maybePrivate {a b C}
    variable neverPrivate {d E}
    variable methods [concat $maybePrivate $neverPrivate]
    variable filters {F G}
    variable variables {x y}

    proc program {} {
        variable classes [lrange {A B K L M N} 0 [between 1 5]]
        variable objects [lrange {o p q} 0 [between 0 2]]
        variable filtering [chance 50]
        set steps [lmap class $classes {ClassCreation $class}]
        foreach object $objects {
            lappend steps "[pick [lrange $classes [below [llength $classes]] end]] create $object"
        }
        concat $steps [repeat 15 30 Step]
    }

    proc Class {} {variable classes; pick $classes}
    proc Object {} {variable objects; pick $objects}
    proc Method {} {variable methods; pick $methods}
    proc OpenMethod {} {variable neverPrivate; pick $neverPrivate}
    proc Variable {} {variable variables; pick $variables}
    proc Arguments {} {pick {"" "" "" " 1" " 1 2"}}

    # A name for a new object or class, which later steps then use.
    proc Another {poolName candidates} {
        variable $poolName
        set name [pick $candidates]
        if {$name ni [set $poolName]} {lappend $poolName $name}
        return $name
    }

    proc Renamed {poolName old candidates} {
        variable $poolName
        set name [pick $candidates]
        if {$name ni [set $poolName]} {lset $poolName [lsearch [set $poolName] $old] $name}
        return $name
    }

    proc ClassCreation {class} {
        variable classes
        set earlier [lrange $classes 0 [lsearch $classes $class]-1]
        set definitions {}
        if {[llength $earlier] && [chance 80]} {lappend definitions "superclass [some 1 3 $earlier]"}
        if {[llength $earlier] && [chance 20]} {lappend definitions "mixin [some 1 2 $earlier]"}
        lappend definitions {*}[repeat 3 7 ClassMember]
        return "oo::class create $class [block $definitions]"
    }

    proc ClassMember {} {
        weighted {
            40 {Member}
            1 {string cat "private method H args {return [tag]}; filter H"}
            4 {string cat "constructor args " [block [LifetimeBody {next {*}$args}]]}
            4 {string cat "destructor " [block [LifetimeBody next]]}
        }
    }

    # A definition that both classes and objects accept.
    proc Member {} {
        variable methods
        variable variables
        variable filtering
        weighted {
            20 {MethodDefinition}
            3 {Forward}
            3 {string cat "[pick {export unexport}] [some 1 2 $methods]"}
            5 {string cat [pick {"" "private "}] "variable [some 1 2 $variables]"}
            4 {expr {$filtering ? [Filter] : [MethodDefinition]}}
            1 {string cat "method unknown args " [block [Body {next {*}$args}]]}
        }
    }

    proc MethodDefinition {} {
        variable maybePrivate
        set name [Method]
        set head [pick [list "method $name" "method $name" "method $name -export" "method $name -unexport"]]
        if {$name in $maybePrivate && [chance 30]} {
            set head [pick [list "private method $name" "method $name -private"]]
        }
        weighted {
            16 {string cat "$head args " [block [Body {next {*}$args}]]}
            1 {string cat "$head {v {w 0}} " [block [Body {next $v} {$v $w}]]}
            3 {string cat "$head {} {[pick [list {} "return [tag]" "return \$[Variable]"]]}"}
        }
    }

    proc Forward {} {
        variable maybePrivate
        weighted {
            2 {string cat "forward [Method] echo [tag]"}
            1 {string cat "private forward [pick $maybePrivate] echo [tag]"}
            2 {string cat "forward [pick $maybePrivate] my [OpenMethod] [tag]"}
        }
    }

    proc Filter {} {
        variable filters
        set name [pick $filters]
        set body [block [Body {next {*}$args} {$args} 95]]
        weighted {
            4 {string cat "filter $name\nmethod $name args $body"}
            2 {string cat "method $name args $body"}
            2 {string cat "filter [SlotOperation] [some 1 2 [list {*}$filters [OpenMethod]]]"}
        }
    }

    proc SlotOperation {} {pick {-set -append -append -prepend -appendifnew -remove}}

    # A body notes that it ran, does a few things, and usually goes on along the chain.
    proc Body {next {arguments {$args}} {nextPercent 65}} {
        set tag [tag]
        set statements [repeat 0 2 Statement]
        if {[chance $nextPercent]} {
            set onward [weighted {
                6 {string cat "attempt {$next}"}
                3 {string cat "if {\[self next\] ne {}} {note \[$next\]}"}
                1 {string cat "attempt {nextto [Class]}"}
            }]
            set statements [linsert $statements [between 0 [llength $statements]] $onward]
        }
        set ending [weighted {
            30 {string cat "return $tag"}
            1 {string cat "throw {GENERATED $tag} $tag"}
            1 {string cat "tailcall echo $tag"}
        }]
        list "note $tag \[self\] $arguments" {*}$statements $ending
    }

    proc LifetimeBody {next} {
        set tag [tag]
        set statements [list "note $tag \[self\]"]
        if {[chance 50]} {lappend statements "set [Variable] $tag"}
        if {[chance 30]} {lappend statements [InnerCall]}
        if {[chance 80]} {lappend statements "if {\[self next\] ne {}} {$next}"}
        if {[chance 3]} {lappend statements "throw {GENERATED $tag} $tag"}
        return $statements
    }

    proc Statement {} {
        weighted {
            12 {InnerCall}
            4 {string cat "note \[append [Variable] [tag]\]"}
            2 {string cat "attempt {set [Variable]}"}
            1 {string cat "unset -nocomplain [Variable]"}
            1 {string cat "if {\[fuel\]} {attempt {my [pick {variable varname}] [Variable]}}"}
            4 {string cat "attempt {self [pick {call call next class method filter target caller}]}"}
            1 {string cat "lappend ::callbacks \[callback [OpenMethod]\]"}
            2 {string cat pause}
            1 {string cat "if {\[fuel\]} {attempt {oo::define [Class] [Redefinition]}}"}
        }
    }

    proc InnerCall {} {
        set target [pick [list my my my {[self]} [Object] [Object]]]
        set name [Method]
        set call "$target $name[Arguments]"
        return "if {\[mayCall $target $name\]} {[expr {[chance 70] ? "attempt {$call}" : "note \[$call\]"}]}"
    }

    proc Redefinition {} {
        pick [list "deletemethod [Method]" "method [Method] args {return [tag]}" "unexport [Method]"]
    }

    proc Step {} {
        weighted {
            36 {string cat "[Object] [Method][Arguments]"}
            10 {string cat "\[info object namespace [Object]\]::my [Method]"}
            14 {Question}
            12 {string cat "oo::define [Class] " [block [repeat 1 2 ClassChange]]}
            10 {string cat "oo::objdefine [Object] " [block [repeat 1 2 Change]]}
            4 {ObjectLink}
            5 {Lifetime}
            3 {string cat "start [Object] [Method]"}
            3 {string cat resume}
            1 {string cat callBack}
        }
    }

    proc Change {} {
        variable maybePrivate
        variable neverPrivate
        weighted {
            12 {Member}
            2 {string cat "deletemethod [Method]"}
            2 {string cat "renamemethod [some 2 2 [pick [list $maybePrivate $neverPrivate]]]"}
            1 {string cat [pick {"" "private "}] "variable [SlotOperation] [Variable]"}
        }
    }

    proc ClassChange {} {
        variable classes
        weighted {
            10 {Change}
            2 {ClassMember}
            3 {string cat "superclass [SlotOperation] [some 1 2 $classes]"}
            3 {string cat "mixin [SlotOperation] [some 0 2 $classes]"}
        }
    }

    proc ObjectLink {} {
        variable classes
        set object [Object]
        set chosen [some 1 2 $classes]
        weighted {
            2 {string cat "if {\[mayMix $object $chosen\]} {oo::objdefine $object mixin [SlotOperation] $chosen}"}
            1 {string cat "if {\[mayMix $object [lindex $chosen 0]\]} {oo::objdefine $object class [lindex $chosen 0]}"}
        }
    }

    proc Lifetime {} {
        set object [Object]
        set class [Class]
        weighted {
            5 {string cat "$class create [Another objects {o p q r}][Arguments]"}
            2 {string cat "rename $object [Renamed objects $object {r s}]"}
            1 {string cat "rename $class [Renamed classes $class {X Y}]"}
            3 {string cat "if {\[mayCopy $object\]} {oo::copy $object [Another objects {r s}]}"}
            2 {string cat "if {\[mayCopy $class\]} {oo::copy $class [Another classes {X Y}]}"}
            1 {string cat "drain; if {\[mayDestroy $object\]} {$object destroy; list}"}
            1 {string cat "drain; rename $object {}"}
            1 {string cat "drain; inAnyOrder {$class destroy}"}
        }
    }

    proc Question {} {
        set options [pick {{} -all -all -private {-all -private} {-scope public} {-scope unexported} {-scope private}}]
        weighted {
            5 {string cat "info object call [Object] [Method]"}
            3 {string cat "info class call [Class] [Method]"}
            3 {string cat "lsort \[info object methods [Object] $options\]"}
            3 {string cat "lsort \[info class methods [Class] $options\]"}
            4 {string cat "state [Object]"}
            1 {string cat "info object [pick {class mixins filters variables}] [Object]"}
            2 {string cat "info class [pick {superclasses mixins filters variables}] [Class]"}
            2 {string cat "lsort \[info class [pick {instances subclasses}] [Class]\]"}
            1 {string cat "info object isa [pick {typeof mixin}] [Object] [Class]"}
            1 {string cat "info class methodtype [Class] [Method]"}
        }
    }
}
