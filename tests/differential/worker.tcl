# Runs programs for the driver: one program a line on standard input, one trace a line on standard output.
#
#   tclsh worker.tcl LANGUAGE LOAD SETUP
#
# LOAD is a script that loads the object system, and SETUP one that runs before the first program.

lassign $argv language load setup
set here [file dirname [info script]]
eval $load
source [file join $here wire.tcl]
source [file join $here runtime.tcl]
source [file join $here $language runtime.tcl]
source [file join $here .. capi extensions.tcl]
eval $setup

wire::configure stdin
wire::configure stdout
while {[gets stdin line] >= 0} {
    puts [wire::encode [runProgram [wire::decode $line]]]
    if {[incr answered] % 250 == 0 && [package provide cloak] ne "" && [hasLeaked]} {exit 1}
}
