# The program of solver-oo.tcl in [incr Tcl].

itcl::class Trail {
    private variable entries {}
    method mark {} {llength $entries}
    method record {unknown domain} {lappend entries $unknown $domain; return}
    method undo {mark} {
        foreach {domain unknown} [lreverse [lrange $entries $mark end]] {$unknown restore $domain}
        set entries [lrange $entries 0 $mark-1]
        return
    }
}

itcl::class Unknown {
    private variable domain
    private variable constraints {}
    private variable trail
    constructor {values log} {set domain $values; set trail $log}
    method domain {} {return $domain}
    method size {} {llength $domain}
    method watch {constraint} {lappend constraints $constraint}
    method restore {values} {set domain $values}
    private method narrow {values} {$trail record $this $domain; set domain $values}
    method remove {value} {
        set index [lsearch -exact $domain $value]
        if {$index >= 0} {narrow [lreplace $domain $index $index]}
        expr {[size] > 0}
    }
    method assign {value} {
        narrow [list $value]
        foreach constraint $constraints {
            if {![$constraint propagate $this $value]} {return 0}
        }
        return 1
    }
}

itcl::class Constraint {
    private variable first
    private variable second
    constructor {a b} {set first $a; set second $b; $a watch $this; $b watch $this}
    private method other {unknown} {expr {$unknown eq $first ? $second : $first}}
    protected method excludes {value}
    method propagate {unknown value} {
        set other [other $unknown]
        foreach excluded [excludes $value] {
            if {![$other remove $excluded]} {return 0}
        }
        return 1
    }
}

itcl::class Different {
    inherit Constraint
    constructor {a b} {Constraint::constructor $a $b} {}
    protected method excludes {value} {list $value}
}

itcl::class NotApart {
    inherit Constraint
    private variable distance
    constructor {a b gap} {Constraint::constructor $a $b} {set distance $gap}
    protected method excludes {value} {list [expr {$value - $distance}] [expr {$value + $distance}]}
}

itcl::class Solver {
    private variable trail
    private variable unknowns {}
    private variable owned
    constructor {} {set trail [Trail ::#auto]; set owned [list $trail]}
    destructor {foreach object $owned {itcl::delete object $object}}
    method add {values} {
        lappend unknowns [Unknown ::#auto $values $trail]
        own [lindex $unknowns end]
    }
    method own {object} {lappend owned $object; return $object}
    method count {} {search $unknowns}
    private method tightest {open} {
        set best [lindex $open 0]
        foreach unknown $open {
            if {[$unknown size] < [$best size]} {set best $unknown}
        }
        return $best
    }
    private method search {open} {
        if {![llength $open]} {return 1}
        set unknown [tightest $open]
        set rest [lsearch -all -inline -exact -not $open $unknown]
        set solutions 0
        foreach value [$unknown domain] {
            set mark [$trail mark]
            if {[$unknown assign $value]} {incr solutions [search $rest]}
            $trail undo $mark
        }
        return $solutions
    }
}

set spelling {@NEW ::#auto @DESTROY {itcl::delete object $solver}}
