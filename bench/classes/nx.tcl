# The core workloads' classes in NX, the language of the Next Scripting Framework.
# An empty body would delete a method, so `nothing` has a space.

proc pad {text} {return $text}

nx::Class create Point {
    :property x
    :property y
    :property z
    :public method nothing {} { }
    :public method getX {} {return ${:x}}
    :public method sum {} {expr {${:x} + ${:y} + ${:z}}}
    :public method viaSelf {} {expr {[:getX] + [:getX]}}
    :public method describe {} {join [list [pad ${:x}] [:getX] [format %d [expr {${:y} + ${:z}}]]] ,}
}

nx::Class create Wide {
    :method init {} {lassign {13 14 15 16 17 18 19 20} :v13 :v14 :v15 :v16 :v17 :v18 :v19 :v20}
    :public method total {} {expr {${:v13} + ${:v14} + ${:v15} + ${:v16} + ${:v17} + ${:v18} + ${:v19} + ${:v20}}}
}

nx::Class create Secret {
    :variable n 7
    :private method peek {} {return ${:n}}
    :public method reveal {} {expr {[: -local peek] + [: -local peek]}}
}

nx::Class create Root {:public method depth {} {return 1}}
nx::Class create Branch -superclass Root {:public method depth {} {expr {[next] + 1}}}
nx::Class create Leaf -superclass Branch {:public method depth {} {expr {[next] + 1}}}

nx::Class create Tree {
    :property depth
    :method init {} {
        set :children {}
        if {${:depth} > 0} {set :children [list [newTree [expr {${:depth} - 1}]] [newTree [expr {${:depth} - 1}]]]}
    }
    :public method destroy {} {foreach child ${:children} {$child destroy}; next}
    :public method count {} {set n 1; foreach child ${:children} {incr n [$child count]}; return $n}
}

proc newPoint {x y z} {Point new -x $x -y $y -z $z}
proc newWide {} {Wide new}
proc newSecret {} {Secret new}
proc newLeaf {} {Leaf new}
proc newTree {depth} {Tree new -depth $depth}
proc discard {object} {$object destroy}
