# Ratios and floors. `results` maps each workload that ran to the figure of each system that ran it.

proc isOurs {system} {dict exists $::rivals $system}
proc ours {systems} {lmap system $systems {expr {[isOurs $system] ? $system : [continue]}}}
proc label {system} {dict get $::systems $system label}
proc isTime {name} {expr {[dict get $::workloads $name -unit] eq "ns"}}
proc rivalOf {system} {lindex [dict get $::rivals $system] 0}

proc workloadsIn {group} {
    dict keys [dict filter $::workloads script {name workload} {expr {[dict get $workload group] eq $group}}]
}

# Each is of a group's times, and means nothing for a part of them.
set means {mean core idioms-mean idioms}

proc isMean {name} {dict exists $::means $name}

proc meanWorkloads {mean} {
    lmap name [workloadsIn [dict get $::means $mean]] {expr {[isTime $name] ? $name : [continue]}}
}

proc meansIn {results} {
    lmap mean [dict keys $::means] {
        expr {0 ni [lmap name [meanWorkloads $mean] {dict exists $results $name}] ? $mean : [continue]}
    }
}

# The rival's figure over the system's, or nothing if either has none.
proc ratio {results name system {rival ""}} {
    if {$rival eq ""} {set rival [rivalOf $system]}
    if {[isMean $name]} {return [meanRatio $results $name $system $rival]}
    if {![dict exists $results $name $system] || ![dict exists $results $name $rival]} return
    expr {double([dict get $results $name $rival]) / max([dict get $results $name $system], 1)}
}

proc meanRatio {results mean system rival} {
    set ratios [concat {*}[lmap name [meanWorkloads $mean] {ratio $results $name $system $rival}]]
    if {$mean ni [meansIn $results] || ![llength $ratios]} return
    expr {[tcl::mathop::* {*}$ratios] ** (1.0 / [llength $ratios])}
}

proc floorOf {name system rival mode} {
    if {$name eq "mean" && $mode ne "time"} {return 0}
    set rows [dict filter $::floors script {pattern _} {string match $pattern $name}]
    set floor 1
    if {$rival eq [rivalOf $system] && [dict size $rows]} {
        set floor [lindex $rows 1 [lsearch -exact [dict get $::floors .] $system]]
    }
    expr {$mode eq "time" && ![isMean $name] && [isTime $name] ? $floor * $::timeAllowance : $floor}
}

# A line for each figure that is below its floor.
proc shortfalls {results chosen mode} {
    set lines {}
    foreach system [ours $chosen] {
        foreach name [list {*}[dict keys $results] {*}[meansIn $results]] {
            lappend lines {*}[lmap problem [problemsOf $results $name $system $mode] {
                format "SHORT %-15s %-20s %s" [label $system] $name $problem
            }]
        }
    }
    return $lines
}

proc problemsOf {results name system mode} {
    if {[dict exists $::ceilings $name]} {
        if {$mode ne "time" || ![dict exists $results $name $system]} return
        if {[dict get $results $name $system] <= [dict get $::ceilings $name]} return
        return [list "over [dict get $::ceilings $name] ns"]
    }
    lmap rival [dict get $::rivals $system] {
        set ratio [ratio $results $name $system $rival]
        if {$ratio eq "" || $ratio >= [floorOf $name $system $rival $mode]} continue
        format "%.2fx %s, floor %.3g" $ratio [label $rival] [floorOf $name $system $rival $mode]
    }
}
