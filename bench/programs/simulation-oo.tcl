# A discrete-event model of jobs passing along a line of stations. Its parts know each other only
# through callbacks: timers on a clock, and listeners on each part.

$metaclass create Clock {
    variable now agenda
    constructor {} {set now 0; set agenda {}}
    method now {} {return $now}
    method schedule {delay callback} {
        set time [expr {$now + $delay}]
        set place [lsearch -bisect -integer -index 0 $agenda $time]
        set agenda [linsert $agenda $place+1 [list $time $callback]]
        return
    }
    method run {} {
        while {[llength $agenda]} {
            set agenda [lassign $agenda event]
            lassign $event now callback
            {*}$callback
        }
    }
}

$metaclass create Job {
    variable number born
    constructor {n time} {set number $n; set born $time}
    method effort {pace} {expr {1 + $number * $pace % 8}}
    method age {time} {expr {$time - $born}}
}

$metaclass create Part {
    variable clock listeners
    constructor {timer} {set clock $timer; set listeners {}}
    method listen {event callback} {dict lappend listeners $event $callback}
    method Emit {event job} {
        if {![dict exists $listeners $event]} return
        foreach callback [dict get $listeners $event] {{*}$callback $job}
    }
}

$metaclass create Source {
    superclass Part
    variable clock made
    method start {count gap} {set made 0; $clock schedule $gap [list [self] produce $count $gap]}
    method produce {count gap} {
        my Emit done [Job new [incr made] [$clock now]]
        if {$made < $count} {$clock schedule $gap [list [self] produce $count $gap]}
    }
}

$metaclass create Station {
    superclass Part
    variable clock pace waiting busy
    constructor {timer speed} {next $timer; set pace $speed; set waiting {}; set busy 0}
    method accept {job} {lappend waiting $job; my Serve}
    method Serve {} {
        if {$busy || ![llength $waiting]} return
        set busy 1
        set waiting [lassign $waiting job]
        my Emit started $job
        $clock schedule [$job effort $pace] [list [self] finish $job]
    }
    method finish {job} {set busy 0; my Emit done $job; my Serve}
}

$metaclass create Sink {
    superclass Part
    variable clock finished delay starts
    constructor {timer} {next $timer; lassign {0 0 0} finished delay starts}
    method accept {job} {incr finished; incr delay [$job age [$clock now]]; $job destroy}
    method noteStart {job} {incr starts}
    method report {} {list $finished $delay $starts}
}

set spelling {@NEW new @DESTROY {foreach object [list $clock $sink {*}$line] {$object destroy}}}
