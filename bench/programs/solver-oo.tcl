# A finite-domain constraint solver, with forward checking and a trail to undo it, set to place queens.

$metaclass create Trail {
    variable entries
    constructor {} {set entries {}}
    method mark {} {llength $entries}
    method record {unknown domain} {lappend entries $unknown $domain; return}
    method undo {mark} {
        foreach {domain unknown} [lreverse [lrange $entries $mark end]] {$unknown restore $domain}
        set entries [lrange $entries 0 $mark-1]
        return
    }
}

$metaclass create Unknown {
    variable domain constraints trail
    constructor {values log} {set domain $values; set constraints {}; set trail $log}
    method domain {} {return $domain}
    method size {} {llength $domain}
    method watch {constraint} {lappend constraints $constraint}
    method restore {values} {set domain $values}
    method Narrow {values} {$trail record [self] $domain; set domain $values}
    method remove {value} {
        set index [lsearch -exact $domain $value]
        if {$index >= 0} {my Narrow [lreplace $domain $index $index]}
        expr {[my size] > 0}
    }
    method assign {value} {
        my Narrow [list $value]
        foreach constraint $constraints {
            if {![$constraint propagate [self] $value]} {return 0}
        }
        return 1
    }
}

$metaclass create Constraint {
    variable first second
    constructor {a b} {set first $a; set second $b; $a watch [self]; $b watch [self]}
    method Other {unknown} {expr {$unknown eq $first ? $second : $first}}
    method propagate {unknown value} {
        set other [my Other $unknown]
        foreach excluded [my Excludes $value] {
            if {![$other remove $excluded]} {return 0}
        }
        return 1
    }
}

$metaclass create Different {
    superclass Constraint
    method Excludes {value} {list $value}
}

$metaclass create NotApart {
    superclass Constraint
    variable distance
    constructor {a b gap} {next $a $b; set distance $gap}
    method Excludes {value} {list [expr {$value - $distance}] [expr {$value + $distance}]}
}

$metaclass create Solver {
    variable trail unknowns owned
    constructor {} {set trail [Trail new]; set unknowns {}; set owned [list $trail]}
    destructor {foreach object $owned {$object destroy}}
    method add {values} {
        lappend unknowns [Unknown new $values $trail]
        my own [lindex $unknowns end]
    }
    method own {object} {lappend owned $object; return $object}
    method count {} {my Search $unknowns}
    method Tightest {open} {
        set best [lindex $open 0]
        foreach unknown $open {
            if {[$unknown size] < [$best size]} {set best $unknown}
        }
        return $best
    }
    method Search {open} {
        if {![llength $open]} {return 1}
        set unknown [my Tightest $open]
        set rest [lsearch -all -inline -exact -not $open $unknown]
        set solutions 0
        foreach value [$unknown domain] {
            set mark [$trail mark]
            if {[$unknown assign $value]} {incr solutions [my Search $rest]}
            $trail undo $mark
        }
        return $solutions
    }
}

set spelling {@NEW new @DESTROY {$solver destroy}}
