# Prints the result of a script, run in a dialect:   tclsh run.tcl DIALECT SCRIPT

source [file join [file dirname [info script]] dialects.tcl]

proc residentKilobytes {} {
    set status [open /proc/self/status]
    regexp {RssAnon:\s*(\d+)} [read $status] -> kilobytes
    close $status
    return $kilobytes
}

# Says "flat" if running a script many times, after a warm-up, leaves memory where it was. An allocator
# may take one more step before it settles, so growth counts only if it repeats. The script runs at the
# global level, where `round` is new each time.
proc memoryOver {rounds script} {
    set step "incr round; $script"
    uplevel #0 [list time $step [expr {$rounds / 4}]]
    foreach attempt {1 2} {
        set before [residentKilobytes]
        uplevel #0 [list time $step $rounds]
        set growth [expr {[residentKilobytes] - $before}]
        if {$growth < 200} {return flat}
    }
    return "grows by [expr {$growth * 1024 / $rounds}] bytes a round"
}

lassign $argv dialect script
eval [packageLoader $dialect]
puts [eval $script]
# Or else Tk, if the script loaded it, would keep the process waiting.
exit
