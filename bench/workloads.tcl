# The work that is timed. Each workload checks its own answer.
#
#   workload NAME NEEDS SCRIPT ?OPTION VALUE ...?
#
# NEEDS is a command from the system's file in classes/; a system that lacks it sits the row out. So a
# new row is one entry here, and its classes in whichever languages have the feature. SCRIPT returns the
# figure, using `loop` or `once` from measure.tcl. Options:
#
#   -unit bytes     the figure is not a time
#   -oursOnly 1     one run, on cloak alone: the row is too large for more
#   -loads 1        the script loads the system's package itself

set workloads {}

proc group {name} {set ::group $name}

proc workload {name needs script args} {
    set defaults [dict create group $::group needs $needs script $script -unit ns -oursOnly 0 -loads 0]
    dict set ::workloads $name [dict merge $defaults $args]
}

# The cost of each object's birth and death when `count` live at once and die in a scattered order.
proc population {count} {
    set count [scaled $count]
    once $count {
        for {set i 0} {$i < $count} {incr i} {lappend objects [newPoint $i 2 3]}
        expect [[lindex $objects end] sum] [expr {$count + 4}]
        for {set i 0} {$i < $count} {incr i} {discard [lindex $objects [expr {$i * 7919 % $count}]]}
    }
}

group core

workload memory discard {
    set count [scaled 50000]
    set before [residentBytes]
    for {set i 0} {$i < $count} {incr i} {lappend ::kept [newPoint 1 2 3]}
    foreach point $::kept {expect [$point sum] 6}
    expr {([residentBytes] - $before) / $count}
} -unit bytes
workload empty-call newPoint {loop {set o [newPoint 1 2 3]} {$o nothing} {expect [$o nothing] ""}}
workload getter discard {loop {set o [newPoint 1 2 3]} {set r [$o getX]} {expect $r 1}}
workload eight-variables newWide {loop {set o [newWide]} {set r [$o total]} {expect $r 132}}
workload self-call discard {loop {set o [newPoint 1 2 3]} {set r [$o viaSelf]} {expect $r 2}}
workload private-call newSecret {loop {set o [newSecret]} {set r [$o reveal]} {expect $r 14}}
workload super-chain newLeaf {loop {set o [newLeaf]} {set r [$o depth]} {expect $r 3}}
workload many-receivers discard {
    loop {for {set k 0} {$k < 256} {incr k} {lappend all [newPoint $k 2 3]}} {
        set r [[lindex $all [expr {$i & 255}]] describe]
    } {set k [expr {($i - 1) & 255}]; expect $r $k,$k,5}
}
workload create-destroy discard {
    loop {} {discard [newPoint 1 2 3]} {discard [set o [newPoint 1 2 3]]; expect [info commands $o] ""}
}
workload population-10k discard {population 10000}
workload population-100k discard {population 100000}
workload tree newTree {loop {} {set t [newTree 11]; set r [$t count]; discard $t} {expect $r 4095}}

group programs

workload interpreter hasPrograms {
    loadProgram interpreter
    set source {
        do
        {define fib {n} {if {< n 2} n {+ {call fib {- n 1}} {call fib {- n 2}}}}}
        {set total 0} {set i 0}
        {while {< i 300} {do
            {if {and {= {% i 3} 0} {not {= i 150}}} {set total {+ total {* i i}}} {set total {+ total {negate 1}}}}
            {set i {+ i 1}}}}
        {+ total {call fib 13}}
    }
    set answer 233
    for {set i 0} {$i < 300} {incr i} {incr answer [expr {$i % 3 == 0 && $i != 150 ? $i * $i : -1}]}
    loop [list set source $source] {set r [interpret $source]} "expect \$r $answer"
}

workload solver hasPrograms {
    loadProgram solver
    loop {} {set r [countQueens 7]} {expect $r 40}
}

workload simulation hasPrograms {
    loadProgram simulation
    # In a line of first-come stations, a job starts when both it and the station are free.
    set free {0 0 0}
    set delay 0
    for {set job 1} {$job <= 200} {incr job} {
        set time [expr {$job * 5}]
        set free [lmap ready $free pace {3 7 5} {set time [expr {max($time, $ready) + 1 + $job * $pace % 8}]}]
        incr delay [expr {$time - $job * 5}]
    }
    loop {} {set r [simulate 200 5 {3 7 5}]} "expect \$r {200 $delay 600}"
}

source [file join $benchDir packaged.tcl]

group idioms

foreach {name body} {
    my-variable      {$o myvar}
    variable         {$o nsvar}
    self-call        {$o selfcall}
    upvar-varname    {$o upv}
    varname          {$o vname}
    self-namespace   {$o selfns}
    self-class       {$o selfcls}
    self-method      {$o selfm}
    namespace-code   {$o nscode}
    callback         {$o cb}
    run-callback     {{*}$cb}
    dict-with        {$o dictw}
    dynamic-name     {$o dyn a}
    eval             {$o ev}
    error            {$o viaErr}
    tailcall         {$o tc}
    coroutine        {::gen}
    args             {$o va 1 2 3}
    next-args        {$k va 1 2 3}
    nextto           {$k work}
    classvariable    {$o cv}
    my-eval          {$o myev}
    subst            {$o sub}
    default-arg      {$o opt 1}
    classmethod      {Base cm}
    isa-typeof       {info object isa typeof $k Base}
    isa-object       {info object isa object $k}
    info-class       {info object class $k}
    info-ns          {info object namespace $k}
    methods-all      {info object methods $k -all}
    new-import       {set x [Imp new]; $x m; $x destroy}
    new-path         {set x [Path new]; $x m; $x destroy}
    new-forward      {set x [Fwd new $o]; $x w; $x destroy}
    new-mixin        {set x [Base new]; oo::objdefine $x mixin Mix; $x mixed; $x destroy}
    new-method       {set x [Base new]; oo::objdefine $x method z {} {incr c}; $x z; $x destroy}
    new-owner        {set x [Own new]; $x m; $x destroy}
    new-link         {set x [Lnk new]; $x a; $x destroy}
    link-call        {$l a}
    new-dtor         {[Dtor new] destroy}
    new-my-variable  {set x [Base new]; $x myvar; $x destroy}
    new-config       {[Cfg new -x 3] destroy}
    copy             {[oo::copy $o] destroy}
    rename-away      {rename [Base new] {}}
    no-method        {catch {$o nope}}
} {
    workload idiom-$name hasIdioms [list idiom $body]
}

# What an idiom gives is compared with the native system by the tests.
proc idiom {body} {
    uplevel #0 [list source [file join $::benchDir classes idioms.tcl]]
    loop {set o [Base new]; set k [Kid new]; set l [Lnk new]; set cb [$o cb]; coroutine ::gen $o gen} $body {
        expect [$o work] 3
    }
}

group features

workload eight-classes newShape {
    loop {for {set k 0} {$k < 8} {incr k} {lappend all [newShape $k]}} {
        set r [[lindex $all [expr {$i & 7}]] sides]
    } {expect $r [expr {(($i - 1) & 7) + 3}]}
}
workload mixin newMixed {loop {set o [newMixed]} {set r [$o depth]} {expect $r 2}}
workload filter newFiltered {loop {set o [newFiltered]} {set r [$o depth]} {expect $r 2}}
workload forward newForwarder {loop {set o [newForwarder]} {set r [$o padded]} {expect $r text}}
workload configure newOptions {
    loop {set o [newOptions]} {$o configure -width $i -height 2} {expect [$o area] [expr {2 * ($i - 1)}]}
}
workload unknown newProxy {loop {set o [newProxy]} {set r [$o anything]} {expect $r anything}}
workload object-method newSingular {loop {set o [newSingular]} {set r [$o own]} {expect $r 5}}
workload c-method newForeign {loop {set o [newForeign]} {set r [$o constant]} {expect $r 1}}
workload call-from-c newForeign {loop {set o [newForeign]} {set r [$o callBack depth]} {expect $r 1}}
workload define-500-classes defineClass {
    loop {} {
        for {set k 0} {$k < 500} {incr k} {defineClass Made$k}
        set r [[instantiate Made499] depth]
        for {set k 0} {$k < 500} {incr k} {discardClass Made$k}
    } {expect $r 2}
}
workload define-while-hot defineClass {
    loop {set o [newLeaf]; set p [newPoint 1 2 3]} {
        defineClass Made
        for {set k 0} {$k < 10} {incr k} {set r [expr {[$o depth] + [$p viaSelf]}]}
        discardClass Made
    } {expect $r 5}
}
workload package-require {} {once 1 {package require {*}$::package}} -loads 1

group ownership

workload own-scoped useScoped {loop {} {set r [useScoped]} {expect $r[cloak::info class instances Part] 1}}
workload own-part useScoped {loop {} {[Owner new] destroy} {expect [cloak::info class instances Part] {}}}
workload own-timer useScoped {loop {set o [Ticker new]} {$o restart} {expect [after info] {}}}
workload own-unheard useScoped {loop {set o [Ticker new]} {set r [$o quiet]} {expect $r {}}}

group widgets

# The cost of one of the two steps, over rounds in which 200 widgets are made and then destroyed.
proc widgetRounds {measured} {
    tcl::mathfunc::min {*}[lmap _ [lrepeat [expr {$::mode eq "time" ? 25 : 1}] {}] {
        foreach {step script} {
            create {for {set k 0} {$k < 200} {incr k} {newField .f$k -label Name -width 12}}
            destroy {for {set k 0} {$k < 200} {incr k} {destroy .f$k}}
        } {
            if {$step eq $measured} {set figure [once 200 $script]} else $script
            expect [winfo exists .f199.entry] [expr {$step eq "create"}]
        }
        set figure
    }]
}

workload widget-create newField {widgetRounds create}
workload widget-destroy newField {widgetRounds destroy}
workload widget-configure isMegawidget {
    loop {newField .f} {.f configure -label Name} {expect [.f.label cget -text] Name}
}
workload widget-delegate isMegawidget {
    loop {newField .f; .f.entry insert 0 text} {set r [.f get]} {expect $r text}
}

group iwidgets

# The cost of one step for one widget, over 200 each of three of Iwidgets' classes.
proc iwidgetsRound {measured} {
    if {[catch {package require Iwidgets}]} return
    set count [expr {$::mode eq "check" ? 2 : 200}]
    set classes {entryfield combobox scrolledlistbox}
    foreach class $classes {destroy [iwidgets::$class .first]}
    set before [residentBytes]
    foreach {step script} {
        create {iwidgets::$class .$class$k -labeltext Name}
        configure {.$class$k configure -labeltext Other -background ivory}
        destroy {destroy .$class$k}
    } {
        set script [list foreach class $classes [list for {set k 0} "\$k < $count" {incr k} $script]]
        if {$step eq $measured} {set figure [once [expr {3 * $count}] $script]} else $script
        if {$step eq "create" && $measured eq "memory"} {set figure [expr {([residentBytes] - $before) / (3 * $count)}]}
        if {$step eq "configure"} {expect [.combobox1 component label cget -text] Other}
    }
    expect [winfo children .] ""
    return $figure
}

foreach step {create configure destroy} {workload iwidgets-$step itcl::class "iwidgetsRound $step"}
workload iwidgets-memory itcl::class {iwidgetsRound memory} -unit bytes

group growth

proc saveAndRestore {count shape} {
    set count [scaled $count]
    set root ""
    for {set i 0} {$i < $count} {incr i} {lappend all [set root [newHolder [expr {$shape eq "chain" ? $root : $i}]]]}
    if {$shape eq "list"} {set root [newHolder $all]}
    set figure [once $count {set copy [cloak::restore [set text [cloak::save $root]]]}]
    expect [cloak::save $copy] $text
    return $figure
}

# Ten classes to a family, each with ten methods of ten lines, and a mistake in every class.
proc checkLines {count} {
    set classes [expr {[scaled $count] / 100}]
    for {set i 0} {$i < $classes} {incr i} {
        set definition [expr {$i % 10 ? "superclass Checked[expr {$i - 1}]" : ""}]
        for {set j 0} {$j < 10} {incr j} {
            append definition \n[string map [list @NEXT $i-[expr {$j + 1}] @N $i-$j] {variable total; method m@N {items {limit 10}} {
                set kept {}
                foreach {key value} $items {
                    if {[string length $key] > $limit || ![regexp {^(\w+)} $value -> word]} continue
                    switch -glob -- $word {
                        a* {lappend kept [my m@NEXT [list $key $word]]}
                        default {incr total [expr {[llength $kept] * 2}]}
                    }
                }
                return $kept}}]
        }
        cloak::class create Checked$i $definition
    }
    set figure [once [expr {$classes * 100}] {set findings [cloak::check {*}[info commands Checked*]]}]
    expect [llength $findings] $classes
    return $figure
}

workload population-1m discard {population 1000000} -oursOnly 1
# The figure is for saving and restoring one object.
foreach {name count} {10k 10000 100k 100000} {
    workload save-chain-$name newHolder "saveAndRestore $count chain" -oursOnly 1
    workload save-list-$name newHolder "saveAndRestore $count list" -oursOnly 1
}
# The figure is for checking one line.
foreach {name count} {100k 100000 1m 1000000} {workload check-$name newHolder "checkLines $count" -oursOnly 1}
foreach depth {1 10 100} {
    workload inherited-depth-$depth newDescendant [string map [list @DEPTH $depth] {
        loop {set o [newDescendant @DEPTH]} {set r [$o inherited]} {expect $r 1}
    }]
}
# The figure is for one link of the chain.
foreach depth {1 10 100} {
    workload chained-depth-$depth newDescendant [string map [list @DEPTH $depth] {
        expr {[loop {set o [newDescendant @DEPTH]} {set r [$o depth]} {expect $r @DEPTH}] / @DEPTH}
    }]
}
