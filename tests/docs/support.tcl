# Reading the repository's files.

# The files that match any of the patterns, relative to the top of the repository.
proc filesMatching {args} {
    lsort [glob -tails -types f -directory $::harness::root {*}$args]
}

proc textOf {args} {
    join [lmap path $args {
        set channel [open [file join $::harness::root $path]]
        try {harness::readUtf8 $channel} finally {close $channel}
    }] \n
}

proc guides {} {
    filesMatching README.md CONTRIBUTING.md doc/*.md
}

# The doctools sources of section n.
proc commandPages {} {
    lmap path [filesMatching doc/man/*.man] {
        if {![regexp {^\[manpage_begin \S+ n } [textOf $path]]} continue
        set path
    }
}

# What each match of a pattern captures in its one group.
proc captures {pattern text} {
    lmap {_ capture} [regexp -all -inline $pattern $text] {set capture}
}

# The items for which the expression, which reads $item, is false.
proc failing {items expression} {
    if {![llength $items]} {error "there is nothing to check"}
    upvar 1 item item
    lmap item $items {
        if {[uplevel 1 [list expr $expression]]} continue
        set item
    }
}
