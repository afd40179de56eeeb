# Tcllib's parser tools turn a grammar into a TclOO class, which then parses some text.

package require pt::pgen

# The generated code ends with a return, so it gets a frame of its own.
apply [list {} [pt::pgen peg {
    PEG sums (Sum)
        Sum     <- Term ('+' Term)* ;
        Term    <- Number / '(' Sum ')' ;
    leaf: Number <- <digit>+ ;
    END;
} oo -class Sums -package sums]]

Sums create parser
puts [list [catch {parser parset "+1"} message] [lrange $message 0 1]]
set tree [parser parset "1+(20+3)"]
parser destroy
puts $tree
puts [regexp -all -inline {Number \d+ \d+} $tree]
