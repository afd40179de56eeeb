# Runs one workload on one system and prints its figure, or nothing if the system lacks the feature.
#
#   tclsh measure.tcl SYSTEM WORKLOAD time|check|count
#
# `check` does the least work that checks the answer. `count` is for callgrind: it marks both ends of the
# measured work with a call of Tcl_GetHostName, and prints what to multiply the count between them by.

set benchDir [file dirname [file normalize [info script]]]
source [file join $benchDir systems.tcl]
source [file join $benchDir workloads.tcl]

proc expect {got want} {
    if {$got ne $want} {error "wrong answer: got \"$got\", want \"$want\""}
}

proc scaled {count} {
    expr {$::mode eq "check" ? min($count, 1000) : $count}
}

proc residentBytes {} {
    set status [open /proc/self/status]
    regexp {VmRSS:\s*(\d+)} [read $status] -> kilobytes
    close $status
    expr {$kilobytes * 1024}
}

# The cost of one of the `count` things that a script does.
proc once {count script} {
    if {$::mode eq "count"} {
        info hostname
        uplevel 1 $script
        info hostname
        return [expr {1.0 / $count}]
    }
    set start [clock microseconds]
    uplevel 1 $script
    expr {1000.0 * ([clock microseconds] - $start) / $count}
}

# The cost of one pass of `body`, in a compiled loop whose counter is i. The three scripts share a scope.
proc loop {setup body check} {
    coroutine passes apply [list {} [string map [list @SETUP $setup @BODY $body @CHECK $check] {
        @SETUP
        while {[set passCount [yield]] > 0} {
            for {set i 0} {$i < $passCount} {incr i} {@BODY}
        }
        @CHECK
    }]]
    set figure [expr {$::mode eq "check" ? [once 2 {passes 2}] : [bestRound]}]
    passes 0
    return $figure
}

# A round is as many passes as fill its time, which is longer under callgrind so that its own cost vanishes.
proc bestRound {} {
    set roundNanoseconds [expr {$::mode eq "count" ? 400e6 : 15e6}]
    passes 1
    set count 1
    while {[set spent [expr {1000 * [lindex [time {passes $count}] 0]}]] < $roundNanoseconds / 4} {
        set count [expr {$count * 4}]
    }
    set count [expr {int(ceil($count * $roundNanoseconds / $spent))}]
    set rounds [expr {$::mode eq "count" ? 1 : $spent > 5 * $roundNanoseconds ? 2 : 5}]
    tcl::mathfunc::min {*}[lmap _ [lrepeat $rounds {}] {once $count {passes $count}}]
}

proc loadProgram {name} {
    foreach file [list $name-$::language.tcl $name.tcl] {
        uplevel #0 [list source [file join $::benchDir programs $file]]
    }
}

lassign $argv system name mode
set workload [dict get $workloads $name]
dict for {key value} [dict get $systems $system] {set $key $value}
# The search for packages costs more than loading one, and is no part of any figure.
{*}[package unknown] cloak

# These groups have systems of their own.
foreach {group languages} {widgets {tk snit widget} ownership {byhand owning}} {
    if {([dict get $workload group] eq $group) != ($language in $languages)} exit
}
if {[dict get $workload -loads]} {
    if {$package eq ""} exit
} else {
    if {$package ne ""} {package require {*}$package}
    source [file join $benchDir classes $language.tcl]
    if {[namespace which [dict get $workload needs]] eq ""} exit
}
puts [apply [list {} [dict get $workload script]]]
exit
