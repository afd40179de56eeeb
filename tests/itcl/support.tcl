# What the [incr Tcl] tests share. Each test defines its classes in the global namespace, as programs
# do, and everything it made there is removed afterwards.

source [file join [file dirname [info script]] .. observing.tcl]

namespace eval ::support {
    namespace export behaviour log logged refusal errorCodeOf outcome

    foreach {ours shared} {log note logged notes refusal failure} {
        interp alias {} ::support::$ours {} ::support::$shared
    }

    # One test. Its body runs at the global level.
    proc behaviour {name args} {
        set before [globalNames]
        uplevel #0 [list ::tcltest::test $name [string map {- " "} $name] \
            -constraints [join [lrange $args 0 end-2]] -body [lindex $args end-1] \
            -cleanup [list ::support::reset $before] -result [lindex $args end]]
    }

    proc globalNames {} {
        dict create namespaces [namespace children ::] commands [info commands ::*] variables [info vars ::*]
    }

    proc namesSince {before kind} {
        lmap name [dict get [globalNames] $kind] {
            if {$name in [dict get $before $kind]} continue
            set name
        }
    }

    # Tcl's own library loads some commands on demand, and expects them to stay.
    proc isTclsOwn {name} {
        regexp {^::(auto_|tcl|unknown|error|pkg)} $name
    }

    proc reset {before} {
        foreach {kind remove} {namespaces {namespace delete} commands forget variables unset} {
            foreach name [namesSince $before $kind] {
                # Deleting a class takes its subclasses and objects, which may come later in the list.
                if {![isTclsOwn $name]} {catch {{*}$remove $name}}
            }
        }
        notes
    }

    # Native Itcl keeps a stale record of an ensemble that is merely renamed away.
    proc forget {command} {
        if {[catch {itcl::delete ensemble [namespace tail $command]}]} {rename $command {}}
    }

    # A script's result, or "refused".
    proc outcome {script} {
        if {[catch {uplevel 1 $script} result]} {return refused}
        return $result
    }
}

namespace import ::support::*
