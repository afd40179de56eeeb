# Makes a failing program small: drops steps, then lines and blocks within steps, until nothing can go.

namespace eval shrink {
    # `fails` is a command prefix that takes a program and says whether it still shows the fault.
    proc program {steps fails} {
        while 1 {
            set smaller [WithoutLines [WithoutSteps $steps $fails] $fails]
            if {$smaller eq $steps} {return $steps}
            set steps $smaller
        }
    }

    proc WithoutSteps {steps fails} {
        for {set size [expr {[llength $steps] / 2}]} {$size > 0} {set size [expr {$size / 2}]} {
            for {set last [expr {[llength $steps] - 1}]} {$last >= 0} {incr last -$size} {
                set candidate [lreplace $steps [expr {max(0, $last - $size + 1)}] $last]
                if {[{*}$fails $candidate]} {set steps $candidate}
            }
        }
        return $steps
    }

    proc WithoutLines {steps fails} {
        for {set index 0} {$index < [llength $steps]} {incr index} {
            set lines [split [lindex $steps $index] \n]
            for {set first 1} {$first < [llength $lines]} {incr first} {
                set last [StatementEnd $lines $first]
                if {$last < 0} continue
                set fewer [lreplace $lines $first $last]
                set candidate [lreplace $steps $index $index [join $fewer \n]]
                if {[{*}$fails $candidate]} {
                    set steps $candidate
                    set lines $fewer
                    incr first -1
                }
            }
        }
        return $steps
    }

    # The last line of the statement that starts at line `first`, or -1 if that line closes a block.
    proc StatementEnd {lines first} {
        if {[string match "\}*" [string trimleft [lindex $lines $first]]]} {return -1}
        for {set last $first} {$last < [llength $lines]} {incr last} {
            if {[info complete [join [lrange $lines $first $last] \n]]} {return $last}
        }
        return -1
    }
}
