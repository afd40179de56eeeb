# What the tests of cloak's own language share, beyond what they borrow from those of TclOO's.

source [file join [file dirname [info script]] .. oo support.tcl]

# Runs a script in a new interpreter that has loaded nothing.
fixture fresh {script} {
    set child [interp create]
    try {
        $child eval [list set auto_path $::auto_path]
        $child eval $script
    } finally {
        interp delete $child
    }
}

# For each script, its result, or "-" if it fails.
fixture outcomes {args} {
    lmap script $args {if {[catch {uplevel 1 $script} result]} {list -} else {set result}}
}

# The error code of a script that must fail.
fixture codeOf {script} {
    if {[catch {uplevel 1 $script} result options] != 1} {error "no error; the result was \"$result\""}
    dict get $options -errorcode
}

# Makes a class with a method run, which evaluates a script as that class's own code.
fixture insider {name {definition {}} {metaclass cloak::class}} {
    $metaclass create $name {method run {script} {eval $script}}
    cloak::define $name $definition
    return $name
}
