# What the generated programs of both languages call, and how a program is run.
#
# Running a program gives a trace: for each step, the list of its events, ending with its outcome.
# The language's own runtime supplies `describeError`, `afterStep` and `clear`.

source [file join [file dirname [info script]] .. forms.tcl]

set events {}
set fuel 0

proc note {args} {
    lappend ::events $args
    return
}

# The target of forwards and traces.
proc echo {args} {
    note echo {*}$args
    return $args
}

# Runs a script in the caller's frame and notes how it ended.
proc attempt {script} {
    set code [catch {uplevel 1 $script} result options]
    if {$code == 1} {
        note error [describeError $result [dict get $options -errorcode]]
    } else {
        # form-of-answers: what the system says of itself holds no value of the program's.
        set form [expr {[regexp {^\S* ?(info|self) |^lsort } $script] ? "" : [formOf $result]}]
        note [expr {$code ? "code $code" : "ok"}] $result $form
    }
}

# Whether this step may make one more nested call. This is what makes every program end.
proc fuel {} {
    expr {[incr ::fuel -1] >= 0}
}

# destruction-order: destroys several objects at once. No manual gives their order, so their
# destructors may call nothing else, and their events are grouped by object, which is the second word of each.
proc inAnyOrder {script} {
    set ::fuel 0
    set before $::events
    set ::events {}
    try {
        uplevel 1 $script
    } finally {
        set ::events [list {*}$before {*}[lsort -index 1 $::events]]
    }
}

proc masked {text} {
    regsub -all {\d+ : } [regsub -all {Obj\d+} $text ObjN] {N : }
}

proc liveCounts {} {
    if {[namespace which ::cloak::stats] eq ""} return
    dict filter [::cloak::stats] key objects classes methods
}

proc runStep {step} {
    set ::events {}
    set ::fuel 8
    uplevel #0 [list attempt $step]
    update idletasks
    afterStep $step
    masked $::events
}

# The trace has one entry more than the program has steps: what the engine failed to release.
proc runProgram {steps} {
    set before [liveCounts]
    set trace [lmap step $steps {runStep $step}]
    set ::fuel 0
    clear
    update idletasks
    set after [liveCounts]
    lappend trace [expr {$after eq $before ? "" : [list [list live $after instead of $before]]}]
}

interp bgerror {} {apply {{message options} {
    note background [describeError $message [dict get $options -errorcode]]
}}}
