# What an extension written in C can tell about a value apart from its text. SQLite, for one, stores a number, a
# blob or a text by that.

# The value's type, and "pure" if it has no string form. Asking changes neither. Types that only remember a
# text's characters, or what a name was found to mean, count as text.
proc formOf {value} {
    set about [tcl::unsupported::representation $value]
    set type [lindex [split $about] 3]
    if {$type eq "wideInt"} {set type int}
    if {$type eq "booleanString"} {set type boolean}
    if {$type ni {int bignum double boolean list dict bytearray arithseries}} {set type text}
    if {[string match {*, no string representation} $about]} {return "pure $type"}
    # All code shares one empty constant, which has whatever type was last wanted of it.
    expr {$value eq "" ? "text" : $type}
}

# Where the value is in memory: a value that has been copied is somewhere else.
proc addressOf {value} {
    regexp {object pointer at (\w+)} [tcl::unsupported::representation $value] -> address
    return $address
}

# Scripts that each make a large value that has no string form.
set largeValues {
    list {lrepeat 10000 x}
    dict {apply {{} {foreach key [lrepeat 1000 {}] {dict set pairs [incr n] x}; return $pairs}}}
    bytearray {binary format x100000}
}

# The kinds of large value that do not come back untouched from a script, which finds one in the variable "value"
# and returns it. Writing a value out, converting it and copying it are the ways in which a call's cost could grow with it.
proc largeValuesTouchedBy {script} {
    lmap {kind maker} $::largeValues {
        set value [eval $maker]
        # The first call compiles.
        foreach _ {1 2 3} {set result [apply [list value $script] $value]}
        if {[formOf $value] eq "pure $kind" && [addressOf $result] eq [addressOf $value]} continue
        set kind
    }
}

# Whether a script that lengthens a list, and returns it, leaves that list where it is.
proc growsInPlace {script} {
    set addresses [lmap _ {1 2 3 4 5} {addressOf [uplevel 1 $script]}]
    expr {[llength [lsort -unique [lrange $addresses 1 end]]] == 1}
}
