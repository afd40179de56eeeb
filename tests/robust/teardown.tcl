# Does something drastic at every place where the engine runs script code, and reports each combination
# that crashes, hangs, runs a destructor twice or leaves something alive.
#
# The combinations run in a worker process, which is replaced when one of them takes it down.

set usage {usage: TCLLIBPATH=BUILD tclsh teardown.tcl ?OPTION ...? ?PATTERN ...?

A PATTERN chooses among combinations named DIALECT/PLACE/ACTION, such as itcl/*/delete-interp.
  -list            print the names and run nothing
  -show            print each combination's scripts and run nothing
  -here            run in this process, as a debugger wants
  -every N         run one in N, spread over all places and actions (1)
  -timeout SECONDS time allowed for one combination (20)
  -wrapper COMMAND words to put before the worker's tclsh, such as valgrind}

set thisScript [file normalize [info script]]
source [file join [file dirname $thisScript] .. kill.tcl]
source [file join [file dirname $thisScript] dialects.tcl]
source [file join [file dirname $thisScript] teardown scenario.tcl]

proc parseArguments {words} {
    set options {mode supervise -every 1 -timeout 20 -wrapper {} patterns {}}
    while {[llength $words]} {
        set words [lassign $words word]
        if {$word in {-list -show -here -worker}} {
            dict set options mode [string range $word 1 end]
        } elseif {![string match -* $word]} {
            dict lappend options patterns $word
        } elseif {[dict exists $options $word] && [llength $words]} {
            set words [lassign $words value]
            dict set options $word $value
        } else {
            refuse $::usage
        }
    }
    foreach option {-every -timeout} {
        if {![regexp {^[1-9]\d*$} [dict get $options $option]]} {refuse "$option takes a positive integer"}
    }
    return $options
}

proc refuse {message} {
    puts stderr $message
    exit 2
}

proc chosenCombinations {options} {
    set all [teardown::combinations [dict get $options -every]]
    if {![llength [dict get $options patterns]]} {return $all}
    concat {*}[lmap pattern [dict get $options patterns] {
        set found [lsearch -all -inline -glob $all $pattern]
        if {![llength $found]} {refuse "no combination matches \"$pattern\""}
        set found
    }]
}

# The worker answers each name on its input with one line, which is empty if all went well.
proc serve {} {
    while {[gets stdin name] >= 0} {
        puts "verdict [string map {\n " "} [teardown::run $name]]"
        flush stdout
    }
}

proc startWorker {options} {
    set command [list {*}[dict get $options -wrapper] [info nameofexecutable] $::thisScript -worker]
    set worker [open |[list {*}$command 2>@ stderr] r+]
    chan configure $worker -blocking 0 -buffering line
    chan event $worker readable [list readVerdict $worker]
    return $worker
}

proc readVerdict {worker} {
    if {[gets $worker line] >= 0} {
        if {[regexp {^verdict (.*)} $line -> problem]} {set ::answer [list alive $problem]}
    } elseif {[eof $worker]} {
        set ::answer dead
    }
}

# Returns how the worker ended, or nothing if it ended well.
proc stopWorker {worker} {
    chan configure $worker -blocking 1
    if {![catch {close $worker} - details]} return
    lassign [dict get $details -errorcode] kind - cause
    expr {$kind eq "CHILDKILLED" ? "crashed with $cause" : "exited with status $cause"}
}

proc ask {worker name seconds} {
    puts $worker $name
    set timer [after [expr {$seconds * 1000}] {set ::answer hung}]
    vwait ::answer
    after cancel $timer
    return $::answer
}

proc report {name problem} {
    if {$problem eq ""} return
    puts "$name: $problem"
    incr ::failures
}

proc supervise {names options} {
    foreach name $names {
        if {![info exists worker]} {set worker [startWorker $options]}
        lassign [ask $worker $name [dict get $options -timeout]] state problem
        if {$state ne "alive"} {
            if {$state eq "hung"} {killProcess [pid $worker]}
            set ending [stopWorker $worker]
            set problem [expr {$state eq "hung" ? "hung" : "the worker ended: $ending"}]
            unset worker
        }
        report $name $problem
    }
    # A leak checker speaks only now.
    if {[info exists worker]} {report "at exit" [stopWorker $worker]}
}

set options [parseArguments $argv]
set names [chosenCombinations $options]
set failures 0
switch [dict get $options mode] {
    worker {serve; exit [hasLeaked]}
    list {puts [join $names \n]; exit}
    show {puts [join [lmap name $names {teardown::describe $name}] \n]; exit}
    here {foreach name $names {report $name [teardown::run $name]}}
    supervise {supervise $names $options}
}
puts "[llength $names] combinations, $failures failed"
exit [expr {$failures > 0}]
