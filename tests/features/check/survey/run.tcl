# The command line of tools/survey-check.

set here [file dirname [file normalize [info script]]]
source [file join $here corpora.tcl]
source [file join $here plant.tcl]

close [file tempfile scratch]
file delete $scratch
file mkdir $scratch
array set env [list HOME $scratch USER survey]

proc survey {language folder script} {
    set output [file join $::scratch output]
    exec [info nameofexecutable] [file join $::here worker.tcl] $language $folder $script $output << "" 2>@1
    encoding convertfrom utf-8 [plant::readFile $output]
}

proc lineOf {finding} {
    dict with finding {}
    return "$file:$line: $kind: $class $method: $message"
}

proc listFindings {} {
    dict for {name corpus} $::corpora {
        lassign $corpus language pattern scripts
        set findings {}
        foreach script $scripts {
            foreach finding [dict get [survey $language [lindex [glob $pattern] 0] $script] findings] {
                dict set findings [lineOf $finding] [dict get $finding kind]
            }
        }
        set counts {}
        dict for {line kind} $findings {puts $line; dict incr counts $kind}
        puts "# $name: $counts"
    }
}

# A mistake is found if its line has a finding of its kind.
proc plantAndFind {seed} {
    expr {srand($seed)}
    set copy [file join $::scratch copy]
    dict for {name corpus} $::corpora {
        lassign $corpus language pattern scripts
        foreach script $scripts {
            file delete -force $copy
            exec cp -RL [lindex [glob $pattern] 0] $copy
            set classes [dict get [survey $language $copy $script] classes]
            set planted [plant::all $copy $language $classes [expr {60 / [llength $scripts]}]]
            # Loading runs a few methods.
            while {[catch {survey $language $copy $script} result]} {set planted [plant::spare $planted $result]}
            set found [lmap finding [dict get $result findings] {
                dict with finding {list $kind $file $line}
            }]
            foreach mistake $planted {
                lassign $mistake kind file line
                set isFound [expr {[lrange $mistake 0 2] in $found}]
                foreach key [list $kind $name all] {lappend tally($key) $isFound}
                if {!$isFound} {
                    puts "missed $kind at $name [string range $file [string length $copy/] end]:$line:\
                        [string trim [lindex [split [plant::readFile $file] \n] $line-1]]"
                }
            }
        }
    }
    foreach key [list {*}$plant::kinds {*}[dict keys $::corpora] all] {
        lappend tally($key)
        set found [tcl::mathop::+ {*}$tally($key)]
        puts [format "%-17s %4d of %4d" $key $found [llength $tally($key)]]
    }
    expr {$found == 0 || $found < 0.85 * [llength $tally(all)]}
}

try {
    set status [expr {[llength $argv] ? [plantAndFind [lindex $argv 0]] : [listFindings; list 0]}]
} finally {
    file delete -force $scratch
}
exit $status
