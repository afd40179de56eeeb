# Tcllib's virtual channels and transforms: class hierarchies that Tcl's I/O system calls back into.

package require tcl::chan::fifo
package require tcl::chan::string
package require tcl::chan::variable
package require tcl::transform::hex
package require tcl::transform::rot

set channel [tcl::chan::string "one\ntwo\nthree\n"]
puts [list [gets $channel] [seek $channel -6 end] [gets $channel]]
close $channel

set channel [tcl::chan::fifo]
chan configure $channel -buffering line
chan event $channel readable {set received [gets $channel]}
puts $channel "through the event loop"
vwait received
close $channel
puts $received

set stored {}
set channel [tcl::chan::variable stored]
tcl::transform::hex $channel
tcl::transform::rot $channel 13
puts -nonewline $channel Cloak
close $channel
puts [list $stored [info class instances tcl::chan::variable::implementation]]
