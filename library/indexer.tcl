# Teaches auto_mkindex the commands that make classes. It runs when Tcl's indexer has been loaded.

apply {{} {
    foreach maker {class abstract singleton configurable compact widget} {
        ::auto_mkindex_parser::command cloak::$maker {method args} {
            if {$method eq "create" && [llength $args]} {indexEntry [lindex $args 0]}
        }
    }
}}
