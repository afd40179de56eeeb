# The parts of cloak::own that deal with other object systems, with traces and with Tk's bindings.

namespace eval ::cloak::Own {}

# COMMAND is not one of cloak's objects. A widget that is no object of TclOO's either, such as Snit's, goes with its window.
proc ::cloak::Own::Destroy {command} {
    if {[namespace which ::itcl::is] ne "" && [::itcl::is object $command]} {tailcall ::itcl::delete object $command}
    set path [string range $command 2 end]
    if {[string match .* $path] && ![info object isa object $command] && ![catch {winfo class $path}]} {tailcall ::destroy $path}
    tailcall $command destroy
}

proc ::cloak::Own::CountTraces {name operations prefix} {
    expr {[catch {trace info variable $name} traces] ? 0 : [llength [lsearch -all -exact -index 1 $traces $prefix]]}
}

# Returns the script. Tk is to replace % in the ARGS alone.
proc ::cloak::Own::Bind {tag event call args} {
    set script [list {*}[string map {% %%} $call] {*}$args]
    bind $tag $event +$script
    return $script
}

# Tk keeps the scripts of one event as one, with a newline between each two.
proc ::cloak::Own::CountBindings {tag event script} {
    if {[catch {bind $tag $event} all]} {return 0}
    for {lassign {0 0} count at} {[set at [string first \n$script\n \n$all\n $at]] >= 0} {incr at} {incr count}
    return $count
}

proc ::cloak::Own::Unbind {tag event script} {
    if {![CountBindings $tag $event $script]} return
    set all \n[bind $tag $event]\n
    set at [string last \n$script\n $all]
    bind $tag $event [string range [string replace $all $at [expr {$at + [string length $script]}]] 1 end-1]
}
