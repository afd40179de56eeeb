# What the tests of the C interface share. The files in portable/ use only what TclOO has too, and also run on
# Tcl 9's own, against the same extension built for that.

source [file join [file dirname [info script]] extensions.tcl]

proc loadPortable {} {
    preload [list load [extensionFile [expr {[testConstraint cloak] ? "portable" : "portable_native"}]] Portable]
}

proc loadProbe {} {load [extensionFile probe] Probe}

# A hook that notes its events in ::log. Its copy is called NAME'.
proc note {name event args} {
    lappend ::log [list $name $event {*}$args]
    expr {$event eq "clone" ? [list note $name'] : $name}
}

# A hook that runs SCRIPT, where the callback is, on one kind of event.
proc on {wanted script event args} {
    if {$event eq $wanted} {uplevel 1 $script}
}

proc pick {dict args} {lmap key $args {dict get $dict $key}}

# The message and the errorCode of a script that must fail.
proc failure {script} {
    if {![catch {uplevel 1 $script} message options]} {return "no error: $message"}
    list $message [dict get $options -errorcode]
}

# A test that starts with an empty ::log, and whose global commands are deleted after it.
proc check {name description body result args} {
    set ::commandsBefore [info commands ::*]
    uplevel 1 [list test $name $description -setup {set ::log {}} -body $body -result $result {*}$args -cleanup {
        foreach command [info commands ::*] {
            if {$command ni $::commandsBefore} {catch {rename $command {}}}
        }
    }]
}
