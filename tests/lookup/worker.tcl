# worker.tcl ?COMMAND ...?
# Runs the list of programs that is its standard input, and prints a list of their transcripts. Given
# commands, it loads cloak into each program's interpreter and runs them there first.

set commands $argv
if {[llength $commands]} {package require cloak}

set runtime {
    proc observe {failed} {
        # The two Tcls word this differently, and it has nothing to do with names.
        if {$failed && [string match "expected integer*" $::result]} {lassign {0 {not an integer}} failed ::result}
        lappend ::transcript [list $::result {*}[if {$failed} {dict get $::options -errorcode}]]
        return
    }
    # Tcl 9 leaves the index in the name for some unsets.
    proc traced {name index operation} {
        lappend ::transcript [list traced [lindex [split $name (] 0] $index $operation]
    }
    proc contents {ns} {
        foreach name [lsort [info vars ${ns}::\[xyzl\]*]] {
            if {[array exists $name]} {
                lappend ::transcript [list $name [lsort -stride 2 [array get $name]]]
            } else {
                lappend ::transcript [list $name [catch {set $name} value] $value]
            }
        }
        foreach child [lsort [namespace children ${ns}:: {[ab]}]] {contents $child}
    }
}

set transcripts {}
foreach program [read stdin] {
    set child [interp create -safe]
    if {[llength $commands]} {load {} Cloak $child}
    foreach script [list {*}$commands $runtime] {$child eval $script}
    foreach step $program {
        $child eval "observe \[catch [list $step] ::result ::options\]"
    }
    lappend transcripts [$child eval {contents {}; set transcript}]
    interp delete $child
}
puts $transcripts
