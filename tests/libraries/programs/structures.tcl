# Tcllib's queue, stack and disjoint sets.

package require struct::queue
package require struct::stack
package require struct::disjointset
struct::queue::SwitchTo tcl
struct::stack::SwitchTo tcl

struct::queue pending
struct::stack visited
struct::disjointset groups
puts [lmap name {pending visited groups} {info object isa object $name}]

pending put {*}[split "the quick brown fox jumps over a lazy dog"]
pending unget first
while {[pending size]} {
    set word [pending get]
    visited push $word
    groups add-element $word
    foreach other [visited get] {
        if {[string length $other] == [string length $word]} {groups merge $word $other}
    }
}
visited rotate 3 1
puts [visited peek 4]
puts [list [catch {pending get} message] $message]
set partitions [lsort [lmap group [groups partitions] {lsort $group}]]
foreach name {pending visited groups} {$name destroy}
puts $partitions
