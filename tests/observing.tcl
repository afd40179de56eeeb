# How the tests of both languages see what a script did: its events, in order, and its error.

namespace eval ::support {
    variable notes {}

    # Records one event, so that a test can compare the order of events.
    proc note {args} {
        variable notes
        lappend notes [join $args]
        return
    }

    # The events recorded since the last call.
    proc notes {} {
        variable notes
        return $notes[set notes {}]
    }

    # The message of the error that a script must raise.
    proc failure {script} {lindex [Raised 2 $script] 0}

    proc errorCodeOf {script} {lindex [Raised 2 $script] 1}

    # Both the message and the code. The level is counted from here.
    proc Raised {level script} {
        if {[catch {uplevel $level $script} message options] != 1} {
            error "expected an error from {$script} but got \"$message\""
        }
        list $message [dict get $options -errorcode]
    }
}
