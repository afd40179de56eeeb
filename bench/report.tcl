# The results as text and as Markdown. Each of cloak's figures has its ratio beside it.

proc heading {mode} {
    set figures [dict get {
        time "nanoseconds; memory in bytes an object"
        count "instructions"
        check "answers checked; the figures mean nothing"
    } $mode]
    return "Tcl [info patchlevel]: $figures"
}

proc withCommas {figure} {
    regsub -all {\d(?=(\d{3})+$)} [expr {round($figure)}] {&,}
}

proc cell {results name system} {
    set parts {}
    if {[dict exists $results $name $system]} {lappend parts [withCommas [dict get $results $name $system]]}
    if {[isOurs $system] && [set ratio [ratio $results $name $system]] ne ""} {
        lappend parts [format [expr {[llength $parts] ? "(%.2fx)" : "%.2fx"}] $ratio]
    }
    expr {[llength $parts] ? [join $parts] : "-"}
}

proc textLine {first chosen cells} {
    set line [format %-22s $first]
    foreach system $chosen text $cells {append line [format " %*s" [expr {[isOurs $system] ? 20 : 12}] $text]}
    return $line
}

proc textHeader {chosen} {textLine "" $chosen [lmap system $chosen {label $system}]}

proc textRow {results name chosen} {
    textLine $name $chosen [lmap system $chosen {cell $results $name $system}]
}

proc markdownLine {cells} {return "| [join $cells { | }] |"}

# Systems that ran none of the rows get no column.
proc markdownTable {results names chosen} {
    set ran [concat {*}[lmap name $names {expr {[isMean $name] ? "" : [dict keys [dict get $results $name]]}}]]
    set columns [lmap system $chosen {expr {$system in $ran ? $system : [continue]}}]
    set lines [list [markdownLine [list Workload {*}[lmap system $columns {label $system}]]]]
    lappend lines [markdownLine [list --- {*}[lrepeat [llength $columns] ---:]]]
    foreach name $names {
        lappend lines [markdownLine [list $name {*}[lmap system $columns {cell $results $name $system}]]]
    }
    join $lines \n
}

proc processor {} {
    if {[catch {open /proc/cpuinfo} channel]} {return $::tcl_platform(machine)}
    set found [regexp -line {^model name\s*: (.*)$} [read $channel] -> model]
    close $channel
    expr {$found ? $model : $::tcl_platform(machine)}
}

proc markdown {results chosen mode chartFile} {
    set parts [list "# [heading $mode]" \
        "Written by `tools/bench -write`, on [processor]. In brackets: the native figure over cloak's." \
        "!\[Ratios to the native systems\]($chartFile)"]
    foreach group {packaged core programs idioms features ownership widgets iwidgets growth} {
        set names [lmap name [workloadsIn $group] {
            expr {[dict exists $results $name] && [dict size [dict get $results $name]] ? $name : [continue]}
        }]
        if {![llength $names]} continue
        foreach mean [meansIn $results] {
            if {[dict get $::means $mean] eq $group} {lappend names $mean}
        }
        lappend parts "## [string totitle $group]" [markdownTable $results $names $chosen]
    }
    join $parts \n\n
}
