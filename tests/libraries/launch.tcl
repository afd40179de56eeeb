# Runs a program natively or under cloak::oo. In the second case it ends by writing, on standard error,
# the number of objects that the engine made for the program.
#
#   tclsh launch.tcl native|cloak PROGRAM ?ARG ...?

set argv [lassign $argv system argv0]
set argc [llength $argv]

namespace eval launch {
    proc created {} {dict get [cloak::stats] created}
}

if {$system eq "cloak"} {
    package require cloak::oo
    set launch::atStart [launch::created]
}
source -encoding utf-8 $argv0
if {[info exists launch::atStart]} {puts stderr [expr {[launch::created] - $launch::atStart}]}
exit
