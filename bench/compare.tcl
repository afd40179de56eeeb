# Runs each workload on each system, turn about and in a process of its own, and holds cloak's ratios to
# their floors. A ratio is the native figure over cloak's: above 1, cloak wins.

set usage {usage: tools/bench ?OPTION ...? ?WORKLOAD ...?

A WORKLOAD is a name, a pattern or a group: packaged, core, programs, idioms, features, ownership, widgets, iwidgets, growth.
The default is all.
  -list            print the workloads and the systems
  -systems A,B     only these systems; each of cloak's brings its native rival
  -runs N          processes for each figure, of which the best counts (3)
  -instructions    count instructions with callgrind instead of timing
  -profiles DIR    with -instructions, keep each profile as DIR/WORKLOAD.SYSTEM
  -check           only check the answers, at small sizes
  -write DIR       write the tables and a chart as DIR/bench-tclX.Y.md and .svg

The exit status is 1 if a figure is below its floor, and 2 if something failed.}

set benchDir [file dirname [file normalize [info script]]]
foreach part {systems workloads verdicts report chart} {source [file join $benchDir $part.tcl]}

proc refuse {message} {
    puts stderr $message
    exit 2
}

proc parseArguments {words} {
    set options {mode time -systems {} -runs 3 -profiles {} -write {} patterns {}}
    while {[llength $words]} {
        set words [lassign $words word]
        switch -glob -- $word {
            -h - -help - --help {puts $::usage; exit}
            -list {listChoices; exit}
            -instructions {dict set options mode count}
            -check {dict set options mode check}
            -* {
                if {![dict exists $options $word] || ![llength $words]} {refuse $::usage}
                set words [lassign $words value]
                dict set options $word $value
            }
            default {dict lappend options patterns $word}
        }
    }
    if {![regexp {^[1-9]\d*$} [dict get $options -runs]]} {refuse "-runs takes a positive integer"}
    return $options
}

proc listChoices {} {
    dict for {name workload} $::workloads {dict lappend groups [dict get $workload group] $name}
    dict for {group names} $groups {puts "$group: $names"}
    puts "systems: [dict keys $::systems]"
}

proc chosenWorkloads {patterns} {
    if {![llength $patterns]} {return [dict keys $::workloads]}
    foreach pattern $patterns {
        set found [dict filter $::workloads script {name workload} {
            expr {[string match $pattern $name] || $pattern eq [dict get $workload group]}
        }]
        if {![dict size $found]} {refuse "no workload matches \"$pattern\""}
        lappend chosen {*}$found
    }
    lmap name [dict keys $::workloads] {expr {[dict exists $chosen $name] ? $name : [continue]}}
}

# A package may be listed and yet be built for another Tcl, so the only test is to load it.
proc loadProblem {system} {
    if {[catch {runMeasure {} $system package-require check} message]} {return [lindex [split $message \n] 0]}
}

# cloak::class is cloak::oo under other names, so it runs only when asked for.
proc chosenSystems {names} {
    set wanted [split $names ,]
    foreach system $wanted {
        if {![dict exists $::systems $system]} {refuse "no system \"$system\": there are [dict keys $::systems]"}
        if {[isOurs $system]} {lappend wanted [lindex [dict get $::rivals $system] 0]}
    }
    if {![llength $wanted]} {set wanted [dict keys [dict remove $::systems cloak]]}
    lmap system [dict keys $::systems] {
        if {$system ni $wanted} continue
        if {[set problem [loadProblem $system]] ne ""} {
            if {[isOurs $system]} {refuse "[label $system] does not load: $problem"}
            puts "[label $system] is left out: this Tcl cannot load it"
            continue
        }
        set system
    }
}

proc runMeasure {wrapper system name mode} {
    exec timeout 600 {*}$wrapper [info nameofexecutable] [file join $::benchDir measure.tcl] $system $name $mode
}

# Callgrind starts a new file at each of measure.tcl's marks, so the second holds the measured work.
proc countInstructions {system name profiles} {
    close [file tempfile base callgrind]
    try {
        set share [runMeasure [list valgrind -q --tool=callgrind --dump-before=Tcl_GetHostName \
            --callgrind-out-file=$base] $system $name count]
        if {$share eq ""} return
        set profile [open $base.2]
        regexp -line {^(?:summary|totals): (\d+)} [read $profile] -> total
        close $profile
        if {$profiles ne ""} {
            file mkdir $profiles
            file copy -force $base.2 [file join $profiles $name.$system]
        }
        expr {$total * $share}
    } finally {
        file delete $base $base.1 $base.2
    }
}

proc measure {system name options} {
    set mode [dict get $options mode]
    if {$mode ne "count"} {return [runMeasure {} $system $name $mode]}
    if {[isTime $name]} {countInstructions $system $name [dict get $options -profiles]}
}

# The best figure of each system that can run the workload.
proc measureRow {name chosen options} {
    set oursOnly [dict get $::workloads $name -oursOnly]
    set runs [expr {$oursOnly || [dict get $options mode] ne "time" ? 1 : [dict get $options -runs]}]
    set row {}
    for {set run 0} {$run < $runs} {incr run} {
        foreach system $chosen {
            if {($oursOnly && ![isOurs $system]) || ($run > 0 && ![dict exists $row $system])} continue
            if {[catch {measure $system $name $options} figure]} {
                lappend ::failures "$name on [label $system]: [lindex [split $figure \n] 0]"
            } elseif {$figure ne "" && (![dict exists $row $system] || $figure < [dict get $row $system])} {
                dict set row $system $figure
            }
        }
    }
    return $row
}

proc writeFile {path text} {
    file mkdir [file dirname $path]
    set channel [open $path w]
    puts $channel $text
    close $channel
}

set options [parseArguments $argv]
set mode [dict get $options mode]
set names [chosenWorkloads [dict get $options patterns]]
set chosen [chosenSystems [dict get $options -systems]]
set failures {}
set results {}

puts [heading $mode]
puts [textHeader $chosen]
foreach name $names {
    dict set results $name [measureRow $name $chosen $options]
    puts [textRow $results $name $chosen]
    flush stdout
}

set short {}
if {$mode ne "check"} {
    foreach mean [meansIn $results] {puts [textRow $results $mean $chosen]}
    set short [shortfalls $results $chosen $mode]
    puts [join [list "" {*}$short "[llength $short] short"] \n]
}
if {[dict get $options -write] ne ""} {
    set stem [file join [dict get $options -write] bench-tcl[info tclversion]]
    writeFile $stem.md [markdown $results $chosen $mode [file tail $stem].svg]
    writeFile $stem.svg [chart $results $chosen]
}
if {[llength $failures]} {refuse [join [list Failed: {*}[lsort -unique $failures]] \n]}
exit [expr {[llength $short] > 0}]
