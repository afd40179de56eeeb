# Checking a folder, second step: picking the definitions out of a file. Nothing is evaluated here.
#
# What is found goes into variables of this namespace. A definition is a dictionary:
#   kind              proc, name (an import, a path or the like), class, or member (a later definition of a class)
#   file, line, ns    where it stands
#   text, words       the command, as ::cloak::Engine::parse gives it
#   context           the outermost command around it that is not "namespace eval"

namespace eval ::cloak::Check {
    namespace path ::cloak::Engine

    proc Forget {} {
        variable definitions {}
        # The other commands, as namespaces and texts.
        variable unrun {}
        # Those whose names are spelt out, as namespaces, names, second words and contexts.
        variable calls {}
        # The texts that could not be taken apart, each with the reason.
        variable unread {}
        variable namespaces {}
        variable required {}
        variable provided {}
        variable findings {}
    }
}

# The values of WORDS, in which a word that is computed has none.
proc ::cloak::Check::Literals {words} {
    lmap word $words {lindex $word 3}
}

# The text of WORDS, each on the line where it stood. The first is on LINE.
proc ::cloak::Check::Joined {line words} {
    set text ""
    foreach word $words {
        lassign $word at source
        append text [string repeat \\\n [expr {max($at - $line, 0)}]] " " $source
        set line [expr {max($at, $line) + [regexp -all {\n} $source]}]
    }
    string trimleft $text " "
}

proc ::cloak::Check::Qualified {ns name} {
    if {![string match ::* $name]} {set name ${ns}::$name}
    regsub -all {::+} $name ::
}

proc ::cloak::Check::PickFromFile {file text} {
    PickFrom [dict create file $file ns :: rounds {{}} depth 0] $text 1
}

# Whether FILE defines anything, or sources another file, below LINE.
proc ::cloak::Check::DefinesBelow {file line} {
    variable definitions
    Forget
    if {[catch {TextOf $file} text]} {return 1}
    PickFromFile $file $text
    expr {1 in [lmap definition $definitions {expr {[dict get $definition line] > $line}}] ||
        [regexp -line {^\s*source\s} [join [lrange [split $text \n] $line end] \n]]}
}

proc ::cloak::Check::NoteSyntax {file line why} {
    variable findings
    lappend findings [dict create file $file line $line class {} method {} kind syntax message "the file cannot be read from here: $why"]
}

# PLACE is a dictionary of the file, the namespace, the context, the rounds of the loops around it, and the depth.
proc ::cloak::Check::PickFrom {place script line} {
    variable unread
    if {[dict get [dict incr place depth] depth] > 100} {return [lappend unread $script "it is nested too deeply"]}
    lassign [parse $script $line] commands fault
    foreach command $commands {Pick $place $command}
    if {![llength $fault]} return
    lassign $fault line why rest
    NoteSyntax [dict get $place file] $line $why
    lappend unread $rest "a file does not parse"
}

proc ::cloak::Check::PickFromWord {place word} {
    lassign $word line _ isLiteral script
    if {$isLiteral} {PickFrom $place $script $line}
}

# The elements of WORD, a list in braces, as words.
proc ::cloak::Check::ElementsOf {word} {
    concat {*}[lmap command [lindex [parse [lindex $word 3] [lindex $word 0]] 0] {lindex $command 2}]
}

# The words of a command of Tcl's that are scripts which run where it stands.
proc ::cloak::Check::ScriptsAmong {head words} {
    set values [Literals $words]
    switch -- $head {
        if {
            set scripts {}
            set isDead 0
            for {set i 1} {$i < [llength $words]} {incr i} {
                set value [lindex $values $i]
                if {$i == 1 || [lindex $values $i-1] eq "elseif"} {
                    # Programs keep notes and old code in "if 0".
                    set isDead [expr {[string trim $value] in {0 false no off}}]
                } elseif {$value ni {then else elseif}} {
                    if {!$isDead} {lappend scripts [lindex $words $i]}
                    set isDead 0
                }
            }
            return $scripts
        }
        catch - time {return [lrange $words 1 1]}
        foreach - lmap - for - while {return [lrange $words end end]}
        eval - uplevel {
            if {[lrange $values 0 end-1] in {eval {uplevel #0} {uplevel {#0}}}} {return [lrange $words end end]}
        }
        try {
            set scripts [lrange $words 1 1]
            foreach {keyword first _ script} [lrange $words 2 end] {
                lappend scripts [expr {[lindex $keyword 3] eq "finally" ? $first : $script}]
            }
            return [lsearch -all -inline -not -exact $scripts {}]
        }
        switch {
            # A comment between the arms makes arms of its words.
            return [lmap {_ arm} [ElementsOf [lindex $words end]] {if {[string match \{* [lindex $arm 1]]} {set arm} else continue}]
        }
    }
    return
}

proc ::cloak::Check::PickInNamespace {place name body} {
    variable namespaces
    variable unread
    lassign $name _ source isLiteral value
    if {!$isLiteral} {
        set value [string map [list {[namespace current]} [dict get $place ns]] [string trim $source \"]]
        if {[regexp {[$\[\\]} $value]} {return [lappend unread [lindex $body 3] "the name of a namespace is computed"]}
    }
    set ns [Qualified [dict get $place ns] $value]
    dict set namespaces $ns {}
    PickFromWord [dict replace $place ns $ns] $body
}

proc ::cloak::Check::KindOf {values} {
    lassign $values head second third
    set head [string trimleft $head :]
    set count [llength $values]
    if {$head eq "proc" && $count == 4} {return proc}
    if {$head eq "namespace" && ($second in {import export path} || "$second $third" eq "ensemble create")} {return name}
    if {$head eq "interp" && $second eq "alias" && $third eq "" && $count > 5} {return name}
    if {$count < 3 || $head eq ""} return
    switch -- [namespace tail $head] {
        class {return class}
        define - objdefine - body - configbody {return member}
    }
    if {$second eq "create" && $count <= 4} {return class}
}

# A loop over a short list of plain words is followed, since programs give one definition to several classes in that way.
# Returns the values of the variables in each round, given those of the OUTER loops.
proc ::cloak::Check::Rounds {outer names items} {
    if {![regexp {^\s*\w[\w\s]*$} $names] || ![regexp {^\s*[\w:.-][\w\s:.-]*$} $items] || [llength $outer] * [llength $items] > 200} {return $outer}
    set rounds {}
    foreach round $outer {
        for {set at 0} {$at < [llength $items]} {incr at [llength $names]} {
            foreach name $names item [lrange $items $at [expr {$at + [llength $names] - 1}]] {dict set round $name $item}
            lappend rounds $round
        }
    }
    return $rounds
}

proc ::cloak::Check::Substituted {words round} {
    lmap word $words {
        lassign $word line source isLiteral
        if {!$isLiteral && [dict size $round]} {
            dict for {name value} $round {
                set source [regsub -all [format {(^|[^\\])\$(?:%1$s(?![\w(]|::)|\{%1$s\})} $name] $source "\\1$value"]
            }
            set word [list $line $source {*}[expr {[regexp {^"?([\w:.-]+)"?$} $source -> value] ? [list 1 $value] : {0 {}}}]]
        }
        set word
    }
}

proc ::cloak::Check::Pick {place command} {
    variable definitions; variable unrun; variable calls; variable required; variable provided
    lassign $command line text words
    set values [Literals $words]
    set head [string trimleft [lindex $values 0] :]
    if {$head eq "namespace" && [lindex $values 1] eq "eval" && [llength $words] == 4 && [lindex $words 3 2]} {
        return [PickInNamespace $place {*}[lrange $words 2 3]]
    }
    if {![dict exists $place context]} {dict set place context $text}
    if {[set kind [KindOf $values]] ne ""} {
        foreach words [lsort -unique [lmap round [dict get $place rounds] {Substituted $words $round}]] {
            lappend definitions [dict replace $place kind $kind line $line text [Joined $line $words] words $words]
        }
        return
    }
    if {$head eq "foreach" && [llength $words] == 4} {dict set place rounds [Rounds [dict get $place rounds] {*}[lrange $values 1 2]]}
    if {$head eq "package" && [lindex $values 1] in {require provide}} {
        dict set [expr {[lindex $values 1] eq "require" ? "required" : "provided"}] [lsearch -inline -not [lrange $values 2 end] -exact] {}
    }
    if {$head eq "apply" && [llength $words] > 1} {
        lassign [ElementsOf [lindex $words 1]] _ body home
        if {[llength $body] && [lindex $body 2]} {PickInNamespace [dict replace $place ns ::] [expr {[llength $home] ? $home : {0 :: 1 ::}}] $body}
        return
    }
    set scripts [ScriptsAmong $head $words]
    foreach script $scripts {PickFromWord $place $script}
    if {![llength $scripts] && $head ne ""} {lappend calls [dict get $place ns] [lindex $values 0] [lindex $values 1] [dict get $place context]}
    if {![llength $scripts] || 0 in [lmap script $scripts {lindex $script 2}]} {lappend unrun [dict get $place ns] $text}
}
