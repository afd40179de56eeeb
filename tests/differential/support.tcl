# What the differential test files share.

source [file join [file dirname [info script]] driver.tcl]

testConstraint oracle [expr {[differential::oracleShell] ne ""}]

# Compares the first seeds of a language, and returns what went wrong as text.
proc disagreements {language count} {
    if {[harness::enabled CLOAK_FULL]} {set count [expr {$count * 10}]}
    if {[testConstraint sanitized]} {set count [expr {$count / 10}]}
    set options [list -language $language -count $count {*}[subjectOptions]]
    # The programs of "late" depend on the subject's release.
    set key [list differential $language $count [expr {$language eq "late" ? [info tclversion] : ""}]]
    set answers [remembered $key {differential::askOracle {*}$options}]
    set report [differential::run {*}$options -answers $answers -findings 3]
    set problems [lmap finding [dict get $report findings] {differential::describe $finding}]
    if {![llength $problems] && [dict get $report compared] < $count * 0.8} {
        lappend problems "too many programs were excluded: [dict get $report excluded]"
    }
    join $problems \n\n
}

# With CLOAK_NATIVE set, the oracle is compared with itself.
proc subjectOptions {} {
    if {![testConstraint cloak]} {list -native 1 -subject [differential::oracleShell]}
}

# The events of one step in the oracle and in the subject.
proc eventsInBoth {language step} {
    differential::start [dict replace $differential::defaults -language $language {*}[subjectOptions]]
    try {
        lmap name {oracle subject} {
            process::send $name [list $step]
            lrange [lindex [process::receive $name] 1 0 0] 0 1
        }
    } finally {
        differential::stop
    }
}
