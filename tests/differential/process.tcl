# A worker process that may crash or hang. It is started on demand, and again after it has been lost.

source [file join [file dirname [info script]] .. kill.tcl]

namespace eval process {
    variable state

    # `command` is a pipeline as for `open`; `timeout` is the milliseconds allowed for one program.
    proc define {name command timeout} {
        variable state
        stop $name
        set state($name,command) $command
        set state($name,timeout) $timeout
    }

    proc send {name program} {
        variable state
        if {![info exists state($name,pipe)]} {
            set state($name,pipe) [open |$state($name,command) r+]
            wire::configure $state($name,pipe)
            chan configure $state($name,pipe) -blocking 0
        }
        # A worker that has just died shows as the end of its output.
        catch {puts $state($name,pipe) [wire::encode $program]}
    }

    # The answer to the last program sent: {trace TRACE}, {crash} or {hang}.
    proc receive {name} {
        variable state
        set pipe $state($name,pipe)
        set timer [after $state($name,timeout) [list set [namespace which -variable state]($name,answer) hang]]
        chan event $pipe readable [list [namespace which Read] $name]
        vwait [namespace which -variable state]($name,answer)
        chan event $pipe readable {}
        after cancel $timer
        if {$state($name,answer) in {crash hang}} {stop $name}
        return $state($name,answer)
    }

    proc Read {name} {
        variable state
        # Bytes that are not UTF-8 come only from corrupted memory.
        if {[catch {gets $state($name,pipe) line} length] || [eof $state($name,pipe)]} {
            set state($name,answer) crash
        } elseif {$length >= 0} {
            set state($name,answer) [list trace [wire::decode $line]]
        }
    }

    proc stop {name} {
        variable state
        if {![info exists state($name,pipe)]} return
        set pipe $state($name,pipe)
        unset state($name,pipe)
        catch {killProcess [pid $pipe]}
        chan configure $pipe -blocking 1
        catch {close $pipe}
    }
}
