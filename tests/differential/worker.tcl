# Runs programs for the driver: one program a line on standard input, one trace a line on standard output.
#
#   tclsh worker.tcl LANGUAGE LOAD SETUP
#
# LOAD is a script that loads the object system, and SETUP one that runs before the first program. The
# language "late" is TclOO, with a new interpreter for each program, in which a step of the program runs LOAD.

lassign $argv language load setup
set here [file dirname [info script]]
source [file join $here wire.tcl]
source [file join $here .. capi extensions.tcl]

proc runtimeFor {language} {
    format {source %s; source %s} [list [file join $::here runtime.tcl]] [list [file join $::here $language runtime.tcl]]
}

if {$language eq "late"} {
    proc runProgram {steps} {
        set child [interp create]
        try {
            $child eval [list set auto_path $::auto_path]
            $child eval [list proc loadSystem {} "$::load\nreturn"]
            $child eval "[runtimeFor oo]\n[list source [file join $::here oo late.tcl]]\n$::setup"
            $child eval [list runProgram $steps]
        } finally {
            interp delete $child
        }
    }
} else {
    eval "$load\n[runtimeFor $language]\n$setup"
}

wire::configure stdin
wire::configure stdout
while {[gets stdin line] >= 0} {
    puts [wire::encode [runProgram [wire::decode $line]]]
    if {[incr answered] % 250 == 0 && [string match *cloak* $load] && [hasLeaked]} {exit 1}
}
