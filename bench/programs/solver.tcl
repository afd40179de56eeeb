# What drives the classes of solver-oo.tcl or solver-itcl.tcl. Their `spelling` is written into the
# bodies, so that making and destroying objects costs no call of ours.

proc countQueens {n} [string map $spelling {
    set solver [Solver @NEW]
    for {set i 0} {$i < $n} {incr i} {lappend rows $i}
    set queens [lmap _ $rows {$solver add $rows}]
    foreach i $rows a $queens {
        for {set j 0} {$j < $i} {incr j} {
            $solver own [Different @NEW $a [lindex $queens $j]]
            $solver own [NotApart @NEW $a [lindex $queens $j] [expr {$i - $j}]]
        }
    }
    set solutions [$solver count]
    @DESTROY
    return $solutions
}]
