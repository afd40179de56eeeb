# What cloak::own and cloak::scoped do, written out.

cloak::class create Part {method use {} {expr {1}}}

proc useScoped {} {
    set part [Part new]
    try {$part use} finally {$part destroy}
}

cloak::class create Owner {
    private variable part
    constructor {} {set part [Part new]}
    destructor {$part destroy}
}

cloak::class create Ticker {
    method restart {} {after cancel [after 1000 [callback Tick]]}
    method Tick {} {}
    method quiet {} {my Empty}
    method Empty {} {}
}
