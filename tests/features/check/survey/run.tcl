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

# The findings of FOLDER when it is only read, as kinds, files and lines.
proc findingsWhenRead {folder} {
    package require cloak
    cloak::Load folders
    lmap finding [dict get [cloak::Check::folders [list $folder] {}] findings] {placeOf $finding}
}

proc placeOf {finding} {
    dict with finding {list $kind [file dirname [file normalize $file/follow-links]] $line $class}
}

# Returns whether reading a folder found something, in a class that was loaded too, that loading did not.
proc listFindings {} {
    set differs 0
    dict for {name corpus} $::corpora {
        lassign $corpus language pattern scripts
        set folder [lindex [glob $pattern] 0]
        lassign {} findings places classes
        foreach script $scripts {
            set result [survey $language $folder $script]
            lappend classes {*}[dict keys [dict get $result classes]]
            foreach finding [dict get $result findings] {
                dict set findings [lineOf $finding] [dict get $finding kind]
                lappend places [placeOf $finding]
            }
        }
        foreach place [findingsWhenRead $folder] {
            if {[lindex $place 3] ni $classes || $place in $places} continue
            puts "only when read: $place"
            set differs 1
        }
        set counts {}
        dict for {line kind} $findings {puts $line; dict incr counts $kind}
        puts "# $name: $counts"
    }
    return $differs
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
    set status [expr {[llength $argv] ? [plantAndFind [lindex $argv 0]] : [listFindings]}]
} finally {
    file delete -force $scratch
}
exit $status
