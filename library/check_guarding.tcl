# Checking a folder: rewriting a class's definition so that one statement's failure stops no other. Each word stays on its
# line. A failure that may have cost the class a member sets ::cloak::Doubt to the statement's first word.

namespace eval ::cloak::Check {
    variable valueWords {common field variable}
    variable baseWords {inherit mixin superclass}
    variable levelWords {private protected public self}
    # Commands of Tcl's and Tk's that define no member.
    variable harmlessWords {append array bind close dict event file font image incr interp lappend lassign namespace open option
        package puts regexp regsub set trace unset winfo wm}
    variable definingWord {\m(common|constructor|delegate|eval|export|field|filter|forward|inherit|itk_option|method|mixin|option|proc|property|source|superclass|uplevel|variable)\M}
}

proc ::cloak::Check::IsHarmless {word next text} {
    variable harmlessWords; variable valueWords; variable definingWord
    if {$word in {catch for foreach switch try while}} {return [expr {![regexp $definingWord $text]}]}
    # One of these fails only if it is said twice, since its value has been left out.
    expr {$word in $valueWords || ($word in $harmlessWords && !($word eq "option" && [string match -* $next])) || [regexp {^t?tk[:_]} $word]}
}

# One statement, which starts on LINE.
proc ::cloak::Check::Guarded {line words} {
    variable valueWords; variable baseWords; variable levelWords
    set values [Literals $words]
    set at 0
    while {[lindex $values $at] in $levelWords && $at + 1 < [llength $words]} {incr at}
    set word [string trimleft [lindex $values $at] :]
    if {$at > 0 && $at == [llength $words] - 1 && [lindex $words end 2]} {
        return [Joined $line [lreplace $words end end [GuardedScript [lindex $words end]]]]
    }
    # Which branch is meant may depend on what has not run, so all are taken.
    if {$word eq "if" && 0 ni [lmap branch [set branches [ScriptsAmong if $words]] {lindex $branch 2}]} {
        return [Joined $line [concat {*}[lmap branch $branches {
            list [list [lindex $branch 0] {::if 1}] [GuardedScript $branch] [list 0 \;]
        }]]]
    }
    set name [expr {$word in $valueWords || $word eq "option" ? $at + 1 : $word eq "itk_option" ? $at + 4 : [llength $words]}]
    for {set i [expr {$name + 1}]} {$i < [llength $words]} {incr i} {
        if {![lindex $words $i 2]} {lset words $i 1 {{}}}
    }
    set text [Joined $line $words]
    set isHarmless [expr {[IsHarmless $word [lindex $values $at+1] $text] && ($word ni $valueWords || [lindex $words $name 2])}]
    set otherwise [expr {$isHarmless ? "" : [list ::set ::cloak::Doubt $word]}]
    if {$word in $baseWords} {
        set adding [expr {$word eq "inherit" ? $word : [list $word -append]}]
        foreach base [lrange $values $at+1 end] {append otherwise "; " [list ::catch [list {*}$adding $base]]}
    }
    string cat "::if {\[::catch {" $text "}\]} " [list $otherwise]
}

# WORD, a script in braces, with each statement guarded and on the line where it stood.
proc ::cloak::Check::GuardedScript {word} {
    lassign $word first _ _ script
    lassign [parse $script $first] commands fault
    set text ""
    set line $first
    foreach command $commands {
        lassign $command at _ words
        set guarded [Guarded $at $words]
        append text [string repeat \n [expr {max($at - $line, 0)}]] $guarded \;
        set line [expr {max($at, $line) + [regexp -all {\n} $guarded]}]
    }
    if {[llength $fault]} {append text "::set ::cloak::Doubt {}"}
    list $first "{$text}" 1 $text
}
