# Generates classes with short bodies, calls them with awkward values, and prints all that a program or an
# extension could see of that. Meanwhile the classes are redefined and reloaded, and objects change class, so that
# the two objects that call each other often have their variables in different places.
#
#   tclsh bodies.tcl oo|compact|itcl cloak|native FIRST-SEED COUNT ?-show?

source [file join [file dirname [info script]] choices.tcl]
source [file join [file dirname [info script]] .. forms.tcl]
namespace import choices::*
lassign $argv language system first count show
if {$system eq "cloak"} {package require [expr {$language eq "itcl" ? "cloak::itcl" : "cloak::oo"}]}
if {$language eq "itcl"} {package require Itcl 4}

# Scripts that make values, so that each comes in its own internal form. Most programs keep to the tame ones.
set tame {
    number {{expr 0} {expr 1} {expr 2} {expr -3} {expr 7} {format 5}}
    real {{expr 0.5} {format 2.5} {expr -1.25} {expr 3} {expr 1e10}}
    list {list {list [format 1]} {split [format {1 2 3}]} {list [format a] {b c} d} {format {4 5 6}} {lrepeat 70 [format 1]}
        {list [list [format 1] 2] [list [format 3] 4]}}
    text {{format abc} {format b} {format {}} {format {a b}} {format hello} {expr 12}}
    dict {{dict create [format k] 1} {dict create [format k] 1 j {k 2}} {format {k 3}}}
}
set wild {
    {expr {2**31}} {expr {-2**31}} {expr {2**31 - 1}} {expr {2**53 + 1}} {expr {2**62}} {expr {2**63 - 1}}
    {expr {-2**63}} {expr {2**64}} {expr {-2**70}} {format 9223372036854775808} {expr 1e308} {expr 5e-324}
    {expr -0.0} {expr Inf} {format NaN} {format -inf} {binary scan [binary format w -1] d x; set x} {format 0x10}
    {format 010} {format 08} {format 1_0} {format { 3 }} {format +4} {format 1e2} {format 1.} {format true}
    {format no} {format end} {format end-1} {format 1+1} {format \{a} {format {a "b}} {format {{a}b}} {format {a  b}}
    {format {k 1 k 2}} {format \u00e9} {format a\u0100z} {format %c 0} {format a%cb 0x1F600} {format %c 0xFFFD}
    {binary format c3 {1 200 0}} {encoding convertto utf-8 12} {string repeat ab 600} {list {}} {list #a}
    {dict create 1 2} {format *} {format a?c} {format {[a-c]*}} {format -command} {list -command} {lsort {b a}}
    {expr 63} {expr 64} {expr 32} {expr -1} {string range [string repeat x 3] 0 1}
}
if {[info commands lseq] ne ""} {lappend wild {lseq 4} {lseq 1 0 by 1}}

# Tcl's own "format" would compile to a constant that other code shares.
namespace eval fresh {proc format {args} {string range " [::format {*}$args]" 1 end}}

proc valueOf {kind} {
    apply [list {} [pick [expr {[chance $::wildness] ? $::wild : [dict get $::tame $kind]}]] ::fresh]
}

# The bodies share their constants with the scripts that only one system runs, which leave their own types on them.
# And a change may have one system compile a body again, with new constants: deleting this procedure has both do so.
proc resetConstants {} {
    proc inlined args {}
    rename inlined {}
    foreach constant [list {} 0 1 2 3 4 10 12 -1 02134 , abc a* ?b* b k j n [expr {$::wildness < 0}] [expr {$::wildness >= 0}]] {
        string index $constant 0
    }
}

# The members, parameters and locals that usually hold each kind.
set holders {number {n m p x} real f list {l s q y} text {t r} dict d}

proc holder {kind} {
    pick [expr {[chance $::wildness] ? [concat {*}[dict values $::holders]] : [dict get $::holders $kind]}]
}

proc operand {depth} {
    weighted {
        5 {string cat $ [holder number]}
        3 {pick {0 1 2 3 -1 10}}
        3 {expr {$depth > 0 ? "([formula [incr depth -1]])" : 1}}
        2 {word number [incr depth -1]}
    }
}

proc formula {depth} {
    weighted {
        8 {string cat [operand $depth] " [pick {+ - * + - * / < > <= >= == !=}] " [operand $depth]}
        2 {string cat [operand $depth] " [pick {% & | ^ >> && ||}] " [operand $depth]}
        1 {string cat [operand $depth] " [pick {** <<}] " [pick {0 1 2 3 31 62 -1 {($p & 63)}}]}
        1 {string cat [pick {- ! +}] [operand $depth]}
        1 {string cat int( [pick {abs double round sqrt floor bool wide}] ( [operand $depth] ))}
        1 {string cat int( [pick {max hypot fmod}] ( [operand $depth] , [operand $depth] ))}
        3 {string cat "[pick {int round entier}](\$f [pick {+ - * / < == >=}] " [operand $depth] )}
        1 {string cat [operand $depth] " ? " [operand $depth] " : " [operand $depth]}
        2 {string cat $ [holder text] " [pick {eq ne < == >=}] " $ [holder text]}
        1 {operand $depth}
    }
}

proc index {} {pick {0 1 2 -1 end end-1 end+1 $n $p 99}}

proc word {kind depth} {
    if {$depth <= 0 || [chance 40]} {return $[holder $kind]}
    incr depth -1
    if {[chance 15]} {return "\[[call $kind $depth]\]"}
    string cat \[ [subst [pick [dict get {
        number {
            {expr {[formula $depth]}} {expr {[formula $depth]}} {llength [word list $depth]}
            {string length [word text $depth]} {string compare [word text $depth] [word text $depth]}
            {string equal [word text $depth] [word text $depth]} {string match [pick {a* ?b* \$t}] [word text $depth]}
            {string first [word text $depth] [word text $depth]} {string is [pick {integer double}] -strict [word text $depth]}
            {expr {2 + \[info exists [pick {n x u a(k) a(new)}]\]}} {dict exists [word dict $depth] [pick {k j {j k}}]}
            {set a([pick {k j k j \$t}])} {set [pick {::g \$name}]} {dict get [word dict $depth] [pick {k k k z}]}
        }
        list {
            {list [word text $depth] [word number $depth]} {lrange [word list $depth] [index] [index]}
            {lreplace [word list $depth] [index] [index] [pick {{} \$p {1 2}}]} {linsert [word list $depth] [index] \$p}
            {lreverse [word list $depth]} {concat [word list $depth] 1}
            {lsort [pick {{} -unique -unique \$t}] [word list $depth]} {list {*}[word list $depth] 1} {split [word text $depth] b}
        }
        text {
            {lindex [word list $depth] [index]} {lindex [word list $depth] [index] [index]}
            {string index [word text $depth] [index]} {string range [word text $depth] [index] [index]}
            {string cat [word text $depth] [word number $depth]} {format %s-%s [word text $depth] 1}
            {join [word list $depth] ,} {string cat [word list $depth]}
        }
        dict {{dict create k [word number $depth]} {set d}}
    } $kind]]] \]
}

proc invoke {name} {expr {$::language eq "itcl" ? [pick [list $name "\$this $name"]] : [pick [list "my $name" "\[self\] $name"]]}}

# Only methods that were generated before are called, so there is no recursion.
proc call {kind depth} {
    set value [word $kind $depth]
    weighted {
        4 {string cat [pick {::same ::alias {::group same} ::lib::same}] " $value"}
        2 {string cat [invoke first] " $value 1"}
        4 {
            if {![llength $::methods]} {return "::same $value"}
            set name [pick $::methods]
            set target [expr {[chance 30] ? "\$::peer $name" : [invoke $name]}]
            string cat "[invoke first] $value \[$target [word number 0] [word list 0] [pick {{} {} {} {} $t $t $t {$t 1}}]\]"
        }
    }
}

proc statement {depth} {
    set kind [pick {number number list text}]
    subst [weighted {
        6 {string cat {set [holder $kind] [word $kind 2]}}
        3 {string cat {incr [pick {n m x u a(k) a(new)}] [pick {{} 2 -200 \$p}]}}
        3 {string cat {lappend [holder list] [pick {\$p {$p 1} \{*\}\$q \$l}]}}
        2 {string cat {set f \[expr {[pick {- {}}]\$f [pick {+ - * / **}] [pick {$f $p 0.25 2}]}\]}}
        2 {string cat {set l \[lreplace \[[invoke first] \$l \[unset l\]\] [pick {{end end} {0 0} {end end $p} {$p end}}]\]}}
        1 {string cat {append [holder text] [word text 1]}}
        1 {string cat {dict set d [pick {k j \$t {i k}}] [word number 1]}}
        2 {string cat {set a([pick {k j \$t \$p}]) [word number 1]}}
        1 {string cat {lassign [word list 1] [pick {r {t r}}]}}
        1 {string cat {unset [pick {x m {-nocomplain u}}]; set x 4; set m 2}}
        3 {expr {$depth > 0 ? {if {[formula 1]} [statements $depth] else [statements $depth]} : {set x 4}}}
        1 {expr {$depth > 0 ? {switch -- [word text 1] {abc [statements $depth] b - 12 [statements $depth]}} : {set x 4}}}
        1 {string cat {if {[formula 0]} {[pick {return {return -code return $n} {return -level 2} {error no} {return -code break}}]}}}
        2 {string cat {[call $kind 1]}}
        1 {string cat {[pick {{::nothing 1 2} {::quiet $p} ::bump ::leave {::group bump} {global g; incr g}}]}}
        1 {
            if {$::language eq "itcl"} {return {lappend s \[::fresh::format \$this\]}}
            if {[package vsatisfies [package provide Tcl] 9-] && [chance 15]} {return {classvariable shared; incr shared}}
            pick {
                {my variable extra; incr extra} {set r \[namespace tail \[my varname n\]\]}
                {set x \[expr {2 + \[info object isa object \$t\]}\]} {set r \[info object class \[self\]\]} {set t \[self method\]}
            }
        }
    }]
}

proc statements {depth} {block [repeat 1 2 {statement [expr {$depth - 1}]}]}

# A body that only passes values on, and so may be run without a frame.
proc copyingBody {} {
    set lines [repeat 0 3 {
        pick {{set n $p} {set l $q} {set t $r} {set m $n} {set s $l} {set t $p} {set m 0} {set t 02134} {set s {}}}
    }]
    block [list {*}$lines {*}[pick {{} {{return $n}} {{return $l}} {{set t}} {{return $q}} {{return 1}} return}]]
}

proc methodBody {name passesOn} {
    if {!$passesOn && [chance 25]} {return [copyingBody]}
    set lines [list {set x 4; set y {}; set name n; if {[::string equal $r {}]} {set r [::fresh::format b]}} {*}[repeat 1 4 {statement 2}]]
    if {[chance 40]} {
        set lines [linsert $lines [between 1 [llength $lines]] "if {\[::incr ::visits\] == 1} {\$::peer $name \$p \$q}"]
    }
    if {$passesOn} {lappend lines "set x \[[expr {$::language eq "itcl" ? "chain" : "next"}] \$p \$q\]; set x 4"}
    block [lappend lines "[pick {return return ::same}] [word [pick {number list text}] 2]"]
}

# Sets ::bodies, which gives each class's methods as lists of a name, parameters and a body.
proc generateMethods {} {
    set ::methods {}
    set ::bodies {Base {{first {one other} {set one}} {inside script {eval $script}}} Heir {} Cousin {}}
    foreach name {m1 m2 m3 m4} {
        dict lappend ::bodies Base "$name {p q {r {}}} [methodBody $name 0]"
        foreach class {Heir Cousin} {
            if {[chance 30]} {dict lappend ::bodies $class "$name {p q {r {}}} [methodBody $name 1]"}
        }
        lappend ::methods $name
    }
}

# The members, with some that no body uses, in a new order.
proc shuffledMembers {} {some 99 99 [list n m f u l s t d a {*}[some 0 3 {spare1 spare2 spare3}]]}

proc definitionOf {class} {
    set members [shuffledMembers]
    if {$::language ne "itcl"} {
        set lines [list "variable -set $members"]
        if {$class ne "Base"} {lappend lines "superclass Base"}
    } elseif {$class eq "Base"} {
        set lines [lmap name $members {string cat "protected variable $name"}]
    } else {
        set lines [list "inherit Base" "variable own[llength $members]"]
    }
    join [list {*}$lines {*}[lmap method [dict get $::bodies $class] {string cat "method $method"}]] \n
}

proc classes {} {
    set maker {oo::class create}
    if {$::language eq "itcl"} {set maker itcl::class}
    if {$::language eq "compact" && $::system eq "cloak"} {set maker {cloak::compact create}}
    join [lmap class [dict keys $::bodies] {list {*}$maker $class [definitionOf $class]}] \n
}

# The native systems cannot reload, so they are given the same bodies again.
proc reload {} {
    set script [classes]
    if {$::system eq "cloak"} {
        set channel [file tempfile path]
        puts $channel $script
        close $channel
        try {cloak::reload $path} finally {file delete $path}
    } elseif {$::language eq "itcl"} {
        dict for {class methods} $::bodies {
            foreach method $methods {eval "itcl::body ${class}::$method"}
        }
    } else {
        dict for {class methods} $::bodies {
            foreach method $methods {oo::define $class "method $method"}
        }
    }
}

proc create {object} {
    if {[namespace which $object] ne ""} {unwitnessed {rename $object {}}}
    [pick {Heir Heir Cousin Base}] {*}[expr {$::language eq "itcl" ? "" : "create"}] $object
    fill $object
}

# Leaves one object as it was born, and has the other made under the changed classes.
proc evolve {} {
    lassign [some 2 2 {::one ::other}] older newer
    set class [pick [dict keys $::bodies]]
    switch [expr {$::language eq "itcl" ? "reload" : [pick {reload define class}]}] {
        reload reload
        define {oo::define $class variable -set {*}[shuffledMembers]}
        class {oo::objdefine $older class $class}
    }
    create $newer
    resetConstants
}

proc helpers {} {
    namespace eval ::lib {
        namespace export same bump
        variable bumps 0
        proc same {value} {return $value}
        proc bump {} {variable bumps; incr bumps}
        namespace ensemble create -command ::group
    }
    namespace eval :: {namespace import -force lib::same lib::bump}
    proc ::nothing {args} {}
    proc ::leave {} {if {$::g % 3 == 0} {return -code return left}}
    interp alias {} ::alias {} ::lib::same
    interp alias {} ::quiet {} nothing 1
    set ::g 0
}

proc inside {object script} {catch {$object inside $script}}

proc fill {object} {
    foreach {name kind} {n number m number f real l list s list t text d dict a(k) number a(j) number} {
        inside $object [list set $name [valueOf $kind]]
    }
}

proc witness {args} {
    if {!$::isDying} {puts "trace [lrange $args 0 end] at [expr {[info level] - 1}]"}
}

# Each system unsets a dying object's variables in its own order, and under its own names.
proc unwitnessed {script} {
    set ::isDying 1
    uplevel 1 $script
    set ::isDying 0
}
set isDying 0

# What should make the next calls take a different path.
proc disturb {object} {
    set name [pick {n m u l s t d a a(k)}]
    weighted {
        4 {fill $object}
        2 {inside $object "set ::kept \[set $name\]"}
        2 {inside $object [list trace add variable $name [pick {read write unset}] witness]}
        1 {inside $object "unset $name[pick {{} {; set n(k) 1} {; set a 1}}]"}
        1 {trace add execution [pick {::lib::same ::same ::alias ::group ::other ::nothing}] enter witness}
        1 {proc ::lib::same {value} [pick {{list $value} {info level} {uplevel 1 {incr x}} {error changed}}]}
        1 {proc ::nothing {args} {witness {*}$args}}
        1 {interp alias {} ::alias {} [pick {::list ::error ::set ::alias2}]}
        1 {namespace ensemble configure ::group -map {same {::lib::same} bump {::format 1}}}
        1 {
            # A compact object would share the procedure with the other.
            if {$::language ne "compact"} {inside $object [list proc [pick {llength lindex lsort lappend incr}] args {return 1}]}
        }
    }
}

# Printing a value gives it a text, and so changes how it is treated. So most are shown by their form alone.
proc shown {value} {
    set form [formOf $value]
    expr {[chance 30] ? [list $form $value] : $form}
}

proc report {object} {
    foreach name {n m f u l s t d a(k) a(j)} {
        lappend values [expr {[catch {$object inside "set $name"} value] ? "none" : [shown $value]}]
    }
    catch {$object inside {lsort [array names a]}} keys
    puts [list $object $values $keys $::g $::lib::bumps [shown $::kept]]
}

proc describeEnding {message options} {
    # Tcl gives these two errors whatever line or code an earlier one left.
    if {[regexp {outside of a loop|negative shift} $message]} {return $message}
    set keys {-code -level}
    if {[dict get $options -code] == 1} {lappend keys -errorcode}
    if {$::language ne "itcl"} {lappend keys -errorinfo -errorline}
    # itcl-tcloo-wording
    if {$::language eq "itcl"} {set message [string map {{should be "my } {should be "}} $message]}
    list $message [dict filter $options key {*}$keys]
}

proc callOne {} {
    lassign [some 2 2 {::one ::other}] receiver ::peer
    set ::visits 0
    set status [catch {$receiver [pick $::methods] [valueOf number] [valueOf list] {*}[repeat 0 1 {valueOf text}]} result options]
    puts [expr {$status == 0 ? [shown $result] : [describeEnding $result $options]}]
}

proc run {seed} {
    seed $seed
    set ::wildness [pick {0 0 2 5 20}]
    generateMethods
    set definitions [classes]
    puts "seed $seed"
    if {$::show ne ""} {puts $definitions}
    helpers
    set ::kept {}
    uplevel #0 $definitions
    create ::one
    create ::other
    resetConstants
    for {set i 0} {$i < 60} {incr i} {
        callOne
        if {[chance 20]} {report [pick {one other}]}
        if {[chance 5]} evolve
        if {$i > 20 && [chance 10]} {disturb [pick {one other}]; resetConstants}
        # Or values would double without end.
        if {$i % 6 == 5} {fill one; fill other}
    }
    report one
    report other
    unwitnessed {if {$::language eq "itcl"} {itcl::delete class Base} else {Base destroy}}
    foreach command {::alias ::quiet ::nothing} {rename $command {}}
    namespace delete ::lib
}

chan configure stdout -encoding utf-8 {*}[expr {[info commands lseq] ne "" ? "-profile tcl8" : ""}]
for {set seed $first} {$seed < $first + $count} {incr seed} {run $seed}
