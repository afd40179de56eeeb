# What drives the classes of interpreter-oo.tcl or interpreter-itcl.tcl. Their `spelling` is written into the
# bodies, so that making and destroying objects costs no call of ours.

set nodeClasses {
    set Assignment negate Negation not Not + Sum - Difference * Product % Remainder < Less = Equal
    and And while While if If do Sequence define Function call Call
}

proc parse {source} [string map $spelling {
    if {[string is integer $source]} {return [Number @NEW $source]}
    if {[llength $source] == 1} {return [Reference @NEW $source]}
    [dict get $::nodeClasses [lindex $source 0]] @NEW {*}[lrange $source 1 end]
}]

proc interpret {source} [string map $spelling {
    set tree [parse $source]
    set scope [Scope @NEW {}]
    set result [$tree evaluate $scope]
    @DESTROY
    return $result
}]
