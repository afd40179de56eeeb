# Plants mistakes in source files, each within one line, so that no other line moves. It knows the classes from
# introspection and the code from patterns, and asks nothing of the check. A line that only looks like code gets
# its mistake all the same, which then counts as missed.

namespace eval plant {
    variable kinds {unknown-method hidden-method hidden-variable arguments unknown-variable no-next declaration unused}

    proc pick {items} {lindex $items [expr {int(rand() * [llength $items])}]}

    proc shuffled {items} {lmap pair [lsort -real -index 0 [lmap item $items {list [expr {rand()}] $item}]] {lindex $pair 1}}

    # One slip of typing.
    proc typo {name} {
        set at [expr {1 + int(rand() * ([string length $name] - 2))}]
        set here [string index $name $at]
        set slip [string replace $name $at $at+1 [pick [list [string index $name $at+1]$here $here$here[string index $name $at+1] \
            [string index $name $at+1]]]]
        expr {$slip eq $name ? "${name}x" : $slip}
    }

    # The class and its ancestors.
    proc lineage {classes class} {
        set all [list $class]
        for {set i 0} {$i < [llength $all]} {incr i} {
            if {![dict exists $classes [lindex $all $i]]} continue
            foreach parent [dict get $classes [lindex $all $i] parents] {if {$parent ni $all} {lappend all $parent}}
        }
        lmap each $all {if {![dict exists $classes $each]} continue; set each}
    }

    proc gathered {classes owners key} {concat {*}[lmap owner $owners {dict get $classes $owner $key}]}

    proc startsStatement {line} {regexp {^\s*(set|if|foreach|return|lappend|incr)\s} $line}

    # The line with a mistake of that kind, or nothing if it has no room for one.
    proc mistake {kind language classes class method line} {
        set ancestors [lassign [lineage $classes $class] -]
        set everyone [linsert $ancestors 0 $class]
        set known [concat [gathered $classes $everyone names] [dict get $classes $class private]]
        set call [expr {$language eq "oo" ? {(?:^\s*|\[)my (\w{4,})} : {(?:^\s*|\[)(?:\$this )?(\w{4,})(?=[\s\]]|$)}}]
        set hasCall [expr {[regexp -indices $call $line -> span] && [set called [string range $line {*}$span]] in $known}]
        switch $kind {
            unknown-method {if {$hasCall && [set slip [typo $called]] ni $known} {return [string replace $line {*}$span $slip]}}
            arguments {
                if {!$hasCall} return
                foreach owner $everyone {
                    if {![dict exists $classes $owner methods $called]} continue
                    set parameters [dict get $classes $owner methods $called parameters]
                    if {[lindex $parameters end 0] eq "args"} return
                    return [string replace $line {*}$span [list $called {*}[lrepeat [expr {[llength $parameters] + 1}] extra]]]
                }
            }
            unknown-variable {
                if {![regexp -indices {\$([a-zA-Z_]\w{3,})(?![\w:])} $line -> span]} return
                return [string replace $line {*}$span [typo [string range $line {*}$span]]]
            }
            hidden-method {
                if {$language eq "oo"} {
                    set names [lmap name $known {if {$name in [gathered $classes $everyone public] || ![string is alpha $name]} continue; list {[self]} $name}]
                    set names [lmap each $names {join $each}]
                } else {
                    set names [lmap name [gathered $classes $ancestors private] {if {$name in $known} continue; set name}]
                }
                if {[llength $names] && [startsStatement $line]} {return "[pick $names]; $line"}
            }
            hidden-variable {
                set seen [concat [gathered $classes [expr {$language eq "oo" ? [list $class] : $everyone}] variables] [dict get $classes $class privateVariables]]
                set names [lmap name [gathered $classes $ancestors [expr {$language eq "oo" ? "variables" : "privateVariables"}]] {
                    if {$name in $seen} continue; set name
                }]
                if {[llength $names] && [startsStatement $line]} {return "puts \$[pick $names]; $line"}
            }
            no-next {
                set others [lmap each [dict keys $classes] {if {$each eq $class} continue; set each}]
                if {$language eq "oo" && [startsStatement $line] && $method ni [gathered $classes $others names]} {return "next; $line"}
            }
        }
    }

    # The same for a line of a class's definition, which has the first line of a method.
    proc declared {kind language line} {
        if {![regexp {^\s*((public|private|protected) )?method \S+ } $line]} return
        set name planted[incr ::plant::count]
        if {$kind eq "declaration"} {return [expr {$language eq "oo" ? "variable $name $::plant::count; $line" : ""}]}
        return "private [pick [list "variable $name" "method $name {} {}"]]; $line"
    }

    # Changes the files below FOLDER, with up to EACH mistakes of a kind and one in a body. Returns, for each,
    # its kind, file and line, its method, and the line as it was.
    proc all {folder language classes each} {
        variable kinds
        set bodies {}
        dict for {class about} $classes {
            dict for {method body} [dict get $about methods] {
                if {[string first $folder/ [dict get $body file]] == 0} {lappend bodies [list $class $method $body]}
            }
        }
        set planted {}
        foreach kind $kinds {set wanted($kind) $each}
        foreach entry [shuffled $bodies] {
            lassign $entry class method body
            dict with body {}
            if {![info exists text($file)]} {set text($file) [split [readFile $file] \n]}
            if {[info exists isTaken($file,$line)]} continue
            set isTaken($file,$line) 1
            foreach kind [shuffled $kinds] {
                if {$wanted($kind) == 0} continue
                lassign [site $kind $language $classes $class $method $text($file) $line $lines] number changed
                if {$changed eq ""} continue
                lappend planted [list $kind $file $number $method [lindex $text($file) $number-1]]
                lset text($file) $number-1 $changed
                incr wanted($kind) -1
                break
            }
        }
        foreach file [array names text] {writeFile $file [join $text($file) \n]}
        return $planted
    }

    # Takes back the mistakes in the methods that a stack trace names, and returns the others.
    proc spare {planted trace} {
        set kept [lmap mistake $planted {
            lassign $mistake - file line method original
            if {[string first "$method\" " $trace] >= 0} {
                writeFile $file [join [lreplace [split [readFile $file] \n] $line-1 $line-1 $original] \n]
                continue
            }
            set mistake
        }]
        if {$kept eq $planted} {error $trace}
        return $kept
    }

    proc site {kind language classes class method text first count} {
        if {$kind in {declaration unused}} {return [list $first [declared $kind $language [lindex $text $first-1]]]}
        set numbers {}
        for {set number [expr {$first + 1}]} {$number < $first + $count} {incr number} {lappend numbers $number}
        foreach number [shuffled $numbers] {
            set line [lindex $text $number-1]
            if {[regexp {^\s*#|;\s*#} $line] || [string match {*\\} [lindex $text $number-2]]} continue
            set changed [mistake $kind $language $classes $class $method $line]
            if {$changed ne ""} {return [list $number $changed]}
        }
    }

    proc readFile {file} {
        set channel [open $file rb]
        try {read $channel} finally {close $channel}
    }

    proc writeFile {file bytes} {
        set channel [open $file wb]
        try {puts -nonewline $channel $bytes} finally {close $channel}
    }
}
