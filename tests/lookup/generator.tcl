# Seeded programs in which variable names meet namespaces. A program is a list of top-level scripts.
#
# Few names and few namespaces make collisions common. Nothing is avoided for being an error: messages
# and error codes are compared too. Tcl 9.0.1 can crash on reading a link whose target has gone, so no
# link leads to an array element, and a program that deletes namespaces makes no link that lasts.

source [file join [file dirname [info script]] .. differential choices.tcl]

namespace eval generator {
    namespace import ::choices::*

    variable namespaces {::a ::b ::a::a ::a::b ::b::a}

    proc name {} {
        set qualifier [weighted {
            10 {}
            7 {pick {a:: b:: a:: b:: a::b:: b::a:: a:::}}
            3 {pick {:: :: ::a:: ::b:: ::a::b::}}
            1 {pick {nowhere:: ::nowhere::}}
        }]
        return $qualifier[pick {x x x y y z}]
    }

    proc place {} {
        return [name][expr {[chance 20] ? "([pick {k j}])" : ""}]
    }

    # The compiler inlines a command only if it is written out.
    proc command {word args} {
        if {[chance 30]} {set word "\[string trim $word\]"}
        return "$word [join $args]"
    }

    proc link {} {
        variable deletes
        if {$deletes} {return [command info exists [name]]}
        weighted {
            4 {command upvar [pick {0 1 #0}] [name] [pick {x y link link}]}
            1 {command namespace upvar [pick {:: ::a ::b}] [name] [pick {x link}]}
        }
    }

    proc operation {} {
        weighted {
            10 {command set [place] [below 100]}
            5 {command set [place]}
            4 {return "list \$[place]"}
            1 {command set "\[string trim [place]\]"}
            1 {command expr "{\$[place] > 50}"}
            1 {command subst "{<\$[place]>}"}
            3 {command unset {*}[pick {{} -nocomplain}] [place]}
            3 {command info exists [place]}
            3 {command [pick {incr append lappend}] [place] [below 10]}
            2 {command array set [name] [pick {{{}} {{k 1}} {{k 2 j 3}}}]}
            2 {command array [pick {exists size unset}] [name]}
            1 {return "lsort \[[command array [pick {get names}] [name]]\]"}
            1 {command dict [pick {set lappend}] [name] k [below 10]}
            1 {command lset [name] 0 [below 10]}
            1 {command foreach [name] "{1 2}" "{}"}
            1 {command lassign "{1 2}" [place] [place]}
            1 {command scan 7 %d [place]}
            1 {command catch "{return -level 0 1}" [place]}
            3 {command variable [name] {*}[pick {{} 5}]}
            2 {command global [name]}
            5 {link}
            2 {command set link {*}[pick {{} 8}]}
            2 {command trace [pick {add add remove}] variable [place] [pick {read write unset array}] ::traced}
            1 {command trace info variable [place]}
            3 {command namespace which -variable [name]}
            2 {return "lsort \[[command info vars [pick {x y {{[xyz]}} a::* b::x {{::[xyz]}}}]]\]"}
        }
    }

    proc statement {depth} {
        variable namespaces
        if {$depth == 0 || [chance 80]} {return "::observe \[catch {[operation]} ::result ::options\]"}
        set body [block [repeat 1 4 {statement [expr {$depth - 1}]}]]
        weighted {
            3 {return "namespace eval [pick [list a b {*}$namespaces]] $body"}
            3 {return "apply {{} $body [pick $namespaces]}"}
            2 {return "catch {uplevel [pick {1 #0}] $body}"}
            1 {return "eval \[string trim $body\]"}
            1 {return "foreach ::round {1 2} $body"}
        }
    }

    proc step {} {
        variable deletes
        variable namespaces
        set ns [pick $namespaces]
        set body [block [repeat 1 5 {statement 2}]]
        if {$deletes && [chance 20]} {
            return [pick [list "namespace delete $ns" "namespace eval $ns {namespace delete $ns; eval $body}"]]
        }
        weighted {
            4 {return [join [repeat 1 3 {statement 0}] \n]}
            3 {return "set [pick {:: :: ::a:: ::b::}][pick {x y z}] [below 100]"}
            10 {return "namespace eval $ns $body"}
            4 {return "namespace eval $ns {proc p {} $body; p}"}
            2 {return "[pick $namespaces]::p"}
        }
    }

    proc program {number} {
        seed $number
        variable deletes [chance 25]
        list {namespace eval a {}; namespace eval b {}} {*}[repeat 8 20 step]
    }
}
