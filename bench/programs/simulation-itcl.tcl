# The program of simulation-oo.tcl in [incr Tcl], where timers call private methods through itcl::code.

itcl::class Clock {
    private variable now 0
    private variable agenda {}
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

itcl::class Job {
    private variable number
    private variable born
    constructor {n time} {set number $n; set born $time}
    method effort {pace} {expr {1 + $number * $pace % 8}}
    method age {time} {expr {$time - $born}}
}

itcl::class Part {
    protected variable clock
    private variable listeners {}
    constructor {timer} {set clock $timer}
    method listen {event callback} {dict lappend listeners $event $callback}
    protected method emit {event job} {
        if {![dict exists $listeners $event]} return
        foreach callback [dict get $listeners $event] {{*}$callback $job}
    }
}

itcl::class Source {
    inherit Part
    private variable made 0
    constructor {timer} {Part::constructor $timer} {}
    method start {count gap} {$clock schedule $gap [itcl::code $this produce $count $gap]}
    private method produce {count gap} {
        emit done [Job ::#auto [incr made] [$clock now]]
        if {$made < $count} {$clock schedule $gap [itcl::code $this produce $count $gap]}
    }
}

itcl::class Station {
    inherit Part
    private variable pace
    private variable waiting {}
    private variable busy 0
    constructor {timer speed} {Part::constructor $timer} {set pace $speed}
    method accept {job} {lappend waiting $job; serve}
    private method serve {} {
        if {$busy || ![llength $waiting]} return
        set busy 1
        set waiting [lassign $waiting job]
        emit started $job
        $clock schedule [$job effort $pace] [itcl::code $this finish $job]
    }
    private method finish {job} {set busy 0; emit done $job; serve}
}

itcl::class Sink {
    inherit Part
    private variable finished 0
    private variable delay 0
    private variable starts 0
    constructor {timer} {Part::constructor $timer} {}
    method accept {job} {incr finished; incr delay [$job age [$clock now]]; itcl::delete object $job}
    method noteStart {job} {incr starts}
    method report {} {list $finished $delay $starts}
}

set spelling {@NEW ::#auto @DESTROY {itcl::delete object $clock $sink {*}$line}}
