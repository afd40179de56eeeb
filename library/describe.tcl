# cloak::describe.

namespace eval ::cloak::Describe {
    variable longestValue 60
    variable mostElements 5
}

# A value as one short word, with what would disturb a terminal spelt out.
proc ::cloak::Describe::Shown {value} {
    variable longestValue
    set start [string range $value 0 $longestValue-1]
    set text ""
    foreach character [split $start ""] {
        scan $character %c code
        if {$code < 32 || ($code >= 127 && $code < 160)} {set character [string map {x0a n} [format {\x%02x} $code]]}
        append text $character
    }
    if {$start ne $value} {return "\"$text...\" ([string length $value] characters)"}
    if {[regexp {^[^\s"]+$} $text]} {return $text}
    return \"$text\"
}

proc ::cloak::Describe::Contents {state values} {
    variable mostElements
    switch $state {
        unset {return " (unset)"}
        scalar {return " = [Shown [lindex $values 0]]"}
    }
    set count [expr {[llength $values] / 2}]
    set shown [lmap {key value} [lrange [lsort -stride 2 -dictionary $values] 0 [expr {2 * $mostElements - 1}]] {
        string cat [Shown $key] " = " [Shown $value]
    }]
    if {$count > $mostElements} {lappend shown ...}
    return " (array of $count)[expr {$count ? ": " : ""}][join $shown {, }]"
}

proc ::cloak::Describe::Line {member} {
    dict with member {}
    if {$kind in {constructor destructor}} {
        set line $kind
    } elseif {$kind in {hulltype windowclass}} {
        return "$kind [Shown $name]"
    } elseif {$kind eq "option"} {
        set line "option [Shown $name]"
        if {[llength $notes]} {append line " ([join $notes {, }])"}
    } elseif {[regexp {^<(Read|Write)Prop-(.*)>$} $name -> access property]} {
        return "property $property ([string tolower $access])"
    } else {
        if {$kind ni {variable common} && $type in {forward delegate}} {set kind $type}
        if {$name eq "<fallback>"} {lassign {public *} level name}
        set line [string trimleft "$level $kind [Shown $name]"]
    }
    if {[info exists parameters] && $kind ne "destructor"} {append line " {$parameters}"}
    if {[info exists state]} {append line [Contents $state $values]}
    return $line
}

proc ::cloak::Describe::Text {objectOrClass} {
    set scopes [lassign [uplevel 1 [list ::cloak::Engine::members $objectOrClass]] name class kind]
    set lines [list [expr {$kind eq "class" ? "$name, a class" : "$name, an instance of $class"}]]
    foreach {declarer members} $scopes {
        if {$declarer eq "" && ![llength $members]} continue
        lappend lines [expr {$declarer eq "" ? "its own" : $declarer}]
        foreach member $members {
            if {[regexp {^<(Validate|Apply|Changed)-} [dict get $member name]]} continue
            if {![dict exists $member type] || ![regexp {^(builtin|core method)} [dict get $member type]]} {
                lappend lines "    [::cloak::Describe::Line $member]"
            }
        }
    }
    join $lines \n
}
