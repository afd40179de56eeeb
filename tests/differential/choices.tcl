# Seeded choices and the layout of generated code, for both generators.
#
# A program is a list of steps, and a step is a script with one statement a line, so that the
# shrinker can drop any line or block and still have a script. The same seed gives the same program
# on every Tcl.

namespace eval choices {
    namespace export seed below between chance pick some weighted repeat block tag

    proc seed {number} {
        variable tags 0
        # Neighbouring seeds would otherwise start with almost the same numbers.
        expr {srand(($number * $number * 48271 + $number * 2654435761) % 2147483646 + 1)}
    }

    proc below {limit} {expr {int(rand() * $limit)}}
    proc between {low high} {expr {$low + int(rand() * ($high - $low + 1))}}
    proc chance {percent} {expr {rand() * 100 < $percent}}
    proc pick {items} {lindex $items [expr {int(rand() * [llength $items])}]}

    # Between `low` and `high` different items, in random order.
    proc some {low high items} {
        set chosen {}
        for {set n [between $low $high]} {$n > 0 && [llength $items]} {incr n -1} {
            set index [below [llength $items]]
            lappend chosen [lindex $items $index]
            set items [lreplace $items $index $index]
        }
        return $chosen
    }

    # Runs one script of a table of weights and scripts.
    proc weighted {table} {
        set total 0
        foreach {weight script} $table {incr total $weight}
        set left [below $total]
        foreach {weight script} $table {
            if {[incr left -$weight] < 0} {return [uplevel 1 $script]}
        }
    }

    # The results of running a script between `low` and `high` times.
    proc repeat {low high script} {
        set results {}
        for {set n [between $low $high]} {$n > 0} {incr n -1} {lappend results [uplevel 1 $script]}
        return $results
    }

    # Statements as a braced, indented script.
    proc block {statements} {
        return "{[string map {\n "\n    "} \n[join $statements \n]]\n}"
    }

    # A word that tells one generated body or value from every other in the program.
    proc tag {} {
        variable tags
        return t[incr tags]
    }
}
