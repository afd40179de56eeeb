# A tour of cloak. Run it with: tools/run examples/tour.tcl
package require cloak

# Prints a script, and its result or its error.
proc show {script} {
    if {[catch {uplevel #0 $script} result]} {set result "error: $result"}
    puts [format "  %-28s => %s" $script $result]
}

puts "Private members belong to one class, and protected ones to its subclasses too."

cloak::class create Account {
    private variable history
    protected variable balance
    private common opened 0

    constructor {amount} {
        incr opened
        set balance 0
        my adjust $amount
    }
    method balance {} {return $balance}
    method history {} {return $history}
    method describe {} {return "account with $balance"}
    method pay {payee amount} {
        my adjust [expr {-$amount}]
        $payee adjust $amount
        return $balance
    }
    protected method adjust {amount} {
        my record $amount
        incr balance $amount
    }
    private method record {amount} {lappend history $amount}
    classproc opened {} {return $opened}
}

show {Account create alice 100}
show {Account create bob 20}
show {alice pay bob 30}
show {bob history}
show {bob adjust 1000000}

puts "\nA subclass can reuse a private name, and breaks nothing."

cloak::class create Savings {
    superclass Account
    private variable history

    method addInterest {percent} {
        my record $percent
        my adjust [expr {$balance * $percent / 100}]
    }
    method rates {} {return $history}
    method describe {} {return "savings [next]"}
    method describePlainly {} {my Account::describe}
    private method record {percent} {lappend history $percent%}
}

show {Savings create nest 200}
show {nest addInterest 5}
show {nest history}
show {nest rates}

puts "\nA qualified name goes past an override. Commons and class procs need no object."

show {nest describe}
show {nest describePlainly}
show {Account opened}

puts "\nA callback can reach a private method, so a timer needs no public one."

cloak::class create Countdown {
    private variable left said

    method run {from} {
        set left $from
        after idle [callback tick]
        vwait [my varname said]
        return $said
    }
    private method tick {{numbers {}}} {
        lappend numbers $left
        if {[incr left -1] > 0} {
            after 1 [callback tick $numbers]
        } else {
            set said [list {*}$numbers liftoff]
        }
    }
}

show {Countdown create launch}
show {launch run 3}
show {launch tick}

puts "\nPrivate state can be tested, saved and checked."

package require cloak::test
show {cloak::test inside bob {set history}}
show {[lindex [cloak::restore [cloak::save bob]] 0] history}

cloak::class create Overdraft {
    superclass Account
    method charge {} {my adjsut -5}
    method last {} {lindex $history end}
}
foreach finding [cloak::check Overdraft] {puts "  cloak::check finds: [dict get $finding message]"}

puts "\nAnd it can be put in a widget."

if {[catch {package require Tk}]} {
    puts "  This part needs Tk and a display."
} else {
    wm withdraw .
    package require cloak::widget
    cloak::widget create Greeter {
        private variable name
        constructor {} {pack [entry $win.name -textvariable [my varname name]]}
        method greeting {} {return "hello, $name"}
    }
    show {Greeter .greeter}
    show {.greeter.name insert end Ann}
    show {.greeter greeting}
    destroy .
}

puts "\nThe instances of a compact class do without a namespace each."

cloak::compact create Point {
    private variable x y

    constructor {across up} {
        set x $across
        set y $up
    }
    method length {} {expr {hypot($x, $y)}}
}

show {[Point new 3 4] length}
