# Tcllib's oo::util, which adds its own helpers and definition words to TclOO.

package require oo::util

oo::class create Account {
    variable balance
    constructor {} {
        classvariable opened
        incr opened
        set balance 0
        link {add Add}
    }
    method Add {amount} {incr balance $amount}
    method deposit {amount} {add $amount}
    method later {amount} {mymethod Add $amount}
    method opened {} {classvariable opened; return $opened}
}

Account create first
Account create second
puts [first deposit 5]
puts [{*}[first later 7]]

ooutil::singleton create Bank {variable calls; method call {} {incr calls}}
puts [list [[Bank new] call] [[Bank new] call]]
puts [list [second opened] [first deposit 0]]
