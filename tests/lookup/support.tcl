# A rule is state of an interpreter, so each test has a new one.

set nativeRule [expr {[testConstraint tcl9] ? "strict" : "fallback"}]
set otherRule [expr {[testConstraint tcl9] ? "fallback" : "strict"}]

# Runs a command in a new interpreter that has cloak, and `outcome`: the message and errorCode of a
# script that fails, or else its result.
proc fresh {command} {
    set child [interp create]
    try {
        load {} Cloak $child
        $child eval {proc outcome {script} {
            if {![catch {uplevel 1 $script} result options]} {return $result}
            list $result [dict get $options -errorcode]
        }}
        $child eval $command
    } finally {
        interp delete $child
    }
}

proc under {rule script} {
    fresh "cloak::lookup rule $rule\n$script"
}

# A test for each setting. The host's rule must give what that rule gives when it is chosen.
proc bothRules {name description script strict fallback} {
    set results [dict create strict $strict fallback $fallback]
    dict set results host [dict get $results $::nativeRule]
    dict for {rule result} $results {
        test $name-$rule "$description ($rule)" -body [list under $rule $script] -result $result
    }
}
