# What the tests of cloak::check share.

source [file join [file dirname [info script]] .. .. cloak support.tcl]

# Defines classes in a new interpreter, and returns the method and the kind of each finding.
fixture found {language script {keys {method kind}}} {
    concat {*}[lmap finding [fresh "package require cloak::$language\n$script\ncloak::check"] {
        lmap key $keys {dict get $finding $key}
    }]
}

fixture messages {language script} {found $language $script message}

# Of these bodies, each alone in a method of a class, those that have a finding. PRELUDE runs first.
fixture flagged {bodies {prelude {}}} {
    set script "$prelude\noo::class create C"
    foreach body $bodies {append script \n[list oo::define C method m[incr n] {a args} $body]}
    lmap method [lsort -dictionary -unique [found oo $script method]] {lindex $bodies [string range $method 1 end]-1}
}

# The others.
fixture passed {bodies {prelude {}}} {
    set flagged [flagged $bodies $prelude]
    lmap body $bodies {if {$body in $flagged} continue; set body}
}
