# The benchmark's classes in [incr Tcl].

proc pad {text} {return $text}

itcl::class Point {
    variable x
    variable y
    variable z
    constructor {a b c} {set x $a; set y $b; set z $c}
    method nothing {} {}
    method getX {} {return $x}
    method sum {} {expr {$x + $y + $z}}
    method viaSelf {} {expr {[getX] + [getX]}}
    method describe {} {join [list [pad $x] [getX] [format %d [expr {$y + $z}]]] ,}
}

itcl::class Wide {
    for {set i 1} {$i <= 20} {incr i} {variable [format v%02d $i]}
    constructor {} {lassign {13 14 15 16 17 18 19 20} v13 v14 v15 v16 v17 v18 v19 v20}
    method total {} {expr {$v13 + $v14 + $v15 + $v16 + $v17 + $v18 + $v19 + $v20}}
}

itcl::class Secret {
    private variable n 7
    private method peek {} {return $n}
    method reveal {} {expr {[peek] + [peek]}}
}

itcl::class Root {method depth {} {return 1}}
itcl::class Branch {inherit Root; method depth {} {expr {[Root::depth] + 1}}}
itcl::class Leaf {inherit Branch; method depth {} {expr {[Branch::depth] + 1}}}

itcl::class Tree {
    variable children {}
    constructor {depth} {
        if {$depth > 0} {set children [list [::newTree [expr {$depth - 1}]] [::newTree [expr {$depth - 1}]]]}
    }
    destructor {foreach child $children {itcl::delete object $child}}
    method count {} {set n 1; foreach child $children {incr n [$child count]}; return $n}
}

proc newPoint {x y z} {Point ::#auto $x $y $z}
proc newWide {} {Wide ::#auto}
proc newSecret {} {Secret ::#auto}
proc newLeaf {} {Leaf ::#auto}
proc newTree {depth} {Tree ::#auto $depth}
proc discard {object} {itcl::delete object $object}

proc newShape {k} {
    itcl::class Shape$k "variable extra $k; method sides {} {expr {\$extra + 3}}"
    Shape$k ::#auto
}

proc newOptions {} {
    itcl::class Options {
        public variable width
        public variable height
        method area {} {expr {$width * $height}}
    }
    Options ::#auto
}

proc defineClass {name} {
    itcl::class $name {
        inherit Root
        variable a
        variable b
        constructor {} {set a 1; set b 2}
        method depth {} {expr {[chain] + $a}}
        method get {} {return $b}
        method put {value} {set b $value}
    }
}
proc instantiate {class} {$class ::#auto}
proc discardClass {class} {itcl::delete class $class}

# An object whose class is the last of a line of `depth`.
proc newDescendant {depth} {
    itcl::class Level1 {method inherited {} {expr {1}}; method depth {} {expr {1}}}
    for {set i 2} {$i <= $depth} {incr i} {
        itcl::class Level$i "inherit Level[expr {$i - 1}]; method depth {} {expr {\[chain\] + 1}}"
    }
    Level$depth ::#auto
}

proc hasPrograms {} {}

itcl::class Holder {
    private variable held
    constructor {thing} {set held $thing}
}
proc newHolder {thing} {Holder ::#auto $thing}
