# Tcllib's oo::dialect and oo::meta, which build a class language of their own on oo::define.

package require oo::dialect
package require oo::meta

oo::dialect::create ::zoo
proc ::zoo::define::sound {noise} {
    oo::define [current_class] method sound {} [list return $noise]
}

zoo::class create Animal {
    sound silence
    method speak {} {list [namespace tail [info object class [self]]] [my sound]}
}
zoo::class create Dog {
    superclass Animal
    sound woof
}
oo::meta::info Animal set traits legs: 4
oo::meta::info Dog set traits tail: yes

Dog create rex
puts [info class superclasses Dog]
puts [lsort -stride 2 [dict get [oo::meta::metadata ::Dog] traits]]
puts [list [[Animal new] speak] [rex speak]]
