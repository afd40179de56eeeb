# The work of byhand.tcl, by cloak::own and cloak::scoped.

cloak::class create Part {method use {} {expr {1}}}

proc useScoped {} {
    set part [cloak::scoped [Part new]]
    $part use
}

cloak::class create Owner {
    private variable part
    constructor {} {set part [cloak::own object [Part new]]}
}

cloak::class create Ticker {
    method restart {} {after cancel [cloak::own after 1000 Tick]}
    method Tick {} {}
    method quiet {} {cloak::emit changed}
}
