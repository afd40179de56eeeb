# cloak::own, cloak::scoped and cloak::disown.
#
# Each thing has a serial number and one owner, which is an object's id or a frame's word. A thing leaves the tables
# before it is released, and as soon as it is known to have gone by other means, so nothing is released twice.

namespace eval ::cloak::Own {
    namespace path ::cloak::Engine

    variable serial 0
    # By serial number: the owner, the kind, the handle that was returned, the command that releases the thing, and
    # the window or variable that it would go with.
    variable things
    # Sets of serial numbers, oldest first: by owner, by {kind handle}, and by {kind subject} and then owner.
    variable byOwner
    variable handles
    variable subjects
    array set things {}

    # Owned objects that are being destroyed, each inside the last. Those too deep wait for the outermost.
    variable depth 0
}

proc ::cloak::Own::Keep {owner kind handle release {subject {}}} {
    variable things; variable byOwner; variable handles; variable subjects
    set number [incr ::cloak::Own::serial]
    set things($number) [list $owner $kind $handle $release $subject]
    dict set byOwner($owner) $number {}
    dict set handles([list $kind $handle]) $number {}
    if {$subject ne ""} {dict set subjects($subject) $owner $number {}}
    # An object that has ended keeps nothing.
    if {$owner eq ""} {Release $owner}
    return $handle
}

# Returns the thing's record, or nothing if it has been forgotten already.
proc ::cloak::Own::Forget {number} {
    variable things; variable byOwner; variable handles; variable subjects
    if {![info exists things($number)]} return
    set record $things($number)
    unset things($number)
    lassign $record owner kind handle _ subject
    Remove byOwner($owner) $number
    Remove handles([list $kind $handle]) $number
    if {$subject ne ""} {
        dict unset subjects($subject) $owner $number
        if {![dict size [dict get $subjects($subject) $owner]]} {Remove subjects($subject) $owner}
        if {![info exists subjects($subject)]} {Unwatch {*}$subject}
    }
    return $record
}

proc ::cloak::Own::Remove {name key} {
    upvar 1 $name set
    dict unset set $key
    if {![dict size $set]} {unset set}
}

proc ::cloak::Own::NumbersOf {kind handle} {
    variable handles
    if {[info exists handles([list $kind $handle])]} {dict keys $handles([list $kind $handle])}
}

proc ::cloak::Own::ForgetHandle {kind handle} {
    foreach number [NumbersOf $kind $handle] {Forget $number}
}

proc ::cloak::Own::ForgetSubject {args} {
    variable subjects
    if {![info exists subjects($args)]} return
    foreach numbers [dict values $subjects($args)] {
        foreach number [dict keys $numbers] {Forget $number}
    }
}

proc ::cloak::Own::Release {owner args} {
    variable byOwner; variable things
    while {[info exists byOwner($owner)]} {
        foreach number [lreverse [dict keys $byOwner($owner)]] {
            if {[info exists things($number)]} {aside {*}[lindex [Forget $number] 3]}
        }
    }
}

# A subject is watched for as long as something depends on it.

proc ::cloak::Own::Watch {kind name} {
    variable subjects
    set subject [list $kind $name]
    if {[info exists subjects($subject)]} {return $subject}
    switch $kind {
        command {trace add command $name {rename delete} ::cloak::Own::CommandChanged}
        variable {trace add variable $name unset [list ::cloak::Own::VariableUnset $name]}
        window {
            # A program may replace a window's tags, or its command. It is unlikely to do both.
            bind CloakOwned <Destroy> {::cloak::Own::ForgetSubject window %W}
            bindtags $name [linsert [bindtags $name] 0 CloakOwned]
            if {[namespace which ::$name] ne ""} {
                trace add command ::$name delete [list ::cloak::Own::WindowCommandDeleted $name]
            }
        }
    }
    return $subject
}

# The subject may be half gone.
proc ::cloak::Own::Unwatch {kind name} {
    switch $kind {
        command {catch {trace remove command $name {rename delete} ::cloak::Own::CommandChanged}}
        variable {catch {trace remove variable $name unset [list ::cloak::Own::VariableUnset $name]}}
        window {
            catch {bindtags $name [lsearch -all -inline -not -exact [bindtags $name] CloakOwned]}
            catch {trace remove command ::$name delete [list ::cloak::Own::WindowCommandDeleted $name]}
        }
    }
}

proc ::cloak::Own::CommandChanged {old new operation} {
    variable things; variable handles; variable subjects
    foreach number [NumbersOf object $old] {
        if {$operation eq "delete"} {
            Forget $number
            continue
        }
        set owner [lindex $things($number) 0]
        set things($number) [list $owner object $new [list ::cloak::Own::Destroy $new] [list command $new]]
        set handles([list object $new]) $handles([list object $old])
        set subjects([list command $new]) $subjects([list command $old])
        unset handles([list object $old]) subjects([list command $old])
    }
}

proc ::cloak::Own::WindowCommandDeleted {path args} {
    if {[catch {bindtags $path} tags] || "CloakOwned" ni $tags} {ForgetSubject window $path}
}

# This is also called for each element of an array.
proc ::cloak::Own::VariableUnset {name args} {
    if {![HasTrace $name [list ::cloak::Own::VariableUnset $name]]} {ForgetSubject variable $name}
}

proc ::cloak::Own::HasTrace {name prefix} {
    expr {![catch {trace info variable $name} traces] && [lsearch -exact -index 1 $traces $prefix] >= 0}
}

# Forgets what OWNER has on SUBJECT and a program has since removed by hand.
proc ::cloak::Own::Prune {owner subject kind} {
    variable subjects; variable things
    if {![info exists subjects($subject)] || ![dict exists $subjects($subject) $owner]} return
    foreach number [dict keys [dict get $subjects($subject) $owner]] {
        lassign $things($number) _ itsKind handle release
        if {$itsKind ne $kind} continue
        set isThere [expr {$kind eq "trace" ? [HasTrace [lindex $subject 1] $handle] :
                [string first \n$handle\n \n[bind {*}[lrange $release 1 2]]\n] >= 0}]
        if {!$isThere} {Forget $number}
    }
}

# The kinds. Each is called from the owner's method, two levels up. An object, a window or a channel leaves its last
# owner first, before it is watched, since forgetting it ends the watch.

proc ::cloak::Own::KeepObject {owner command} {
    ForgetHandle object $command
    Keep $owner object $command [list ::cloak::Own::Destroy $command] [Watch command $command]
}

proc ::cloak::Own::ObjectsOf {owner} {
    variable byOwner; variable things
    if {![info exists byOwner($owner)]} return
    lmap number [dict keys $byOwner($owner)] {
        if {[lindex $things($number) 1] eq "object"} {lindex $things($number) 2} else continue
    }
}

proc ::cloak::Own::CommandOf {level name} {
    set command [uplevel [expr {$level + 1}] [list ::namespace which -command $name]]
    if {$command ne ""} {return [namespace origin $command]}
    return -code error -errorcode [list TCL LOOKUP OBJECT $name] "$name does not refer to an object"
}

proc ::cloak::Own::Destroy {command} {
    variable depth
    if {[isGoing $command]} return
    if {$depth >= 20} {return [KeepObject waiting $command]}
    incr depth
    try {
        if {[namespace which ::itcl::is] ne "" && [::itcl::is object $command]} {
            uplevel #0 [list ::itcl::delete object $command]
        } else {
            uplevel #0 [list $command destroy]
        }
    } finally {
        if {$depth == 1} {Release waiting}
        incr depth -1
    }
}

namespace eval ::cloak::Own::Kinds {
    namespace path {::cloak::Own ::cloak::Engine}
}

proc ::cloak::Own::Kinds::Object {owner name} {
    KeepObject $owner [CommandOf 2 $name]
    return $name
}

proc ::cloak::Own::Kinds::Window {owner path} {
    winfo class $path
    ForgetHandle window $path
    Keep $owner window $path [list ::destroy $path] [Watch window $path]
}

proc ::cloak::Own::Kinds::Channel {owner channel} {
    watchChannel $channel ::cloak::Own::ChannelClosed
    ForgetHandle channel $channel
    Keep $owner channel $channel [list ::cloak::Own::Close $channel]
}

proc ::cloak::Own::ChannelClosed {channel} {
    ForgetHandle channel $channel
}

proc ::cloak::Own::Close {channel} {
    if {[isWatchedChannel $channel]} {close $channel}
}

proc ::cloak::Own::Kinds::After {owner delay method args} {
    if {$delay ne "idle" && ![string is wideinteger -strict $delay]} {
        return -code error -errorcode {TCL VALUE NUMBER} "expected a number of milliseconds or \"idle\" but got \"$delay\""
    }
    if {![info exists ::cloak::Own::followsTimers]} {
        trace add execution ::after leave ::cloak::Own::AfterCalled
        set ::cloak::Own::followsTimers 1
    }
    set call [list {*}[uplevel 2 [list ::cloak::Engine::token $method]] {*}$args]
    set id [after $delay [list ::cloak::Own::Fire [expr {$::cloak::Own::serial + 1}] {*}$call]]
    Keep $owner after $id [list ::after cancel $id]
}

proc ::cloak::Own::Fire {number args} {
    Forget $number
    tailcall {*}$args
}

proc ::cloak::Own::AfterCalled {command code args} {
    if {$code == 0 && [llength $command] == 3 && [string match c* [lindex $command 1]]} {
        ForgetHandle after [lindex $command 2]
    }
}

proc ::cloak::Own::Kinds::Trace {owner variable operations method args} {
    set name [uplevel 2 [list ::cloak::Engine::variableName $variable]]
    if {$name eq ""} {
        return -code error -errorcode [list TCL LOOKUP VARIABLE $variable] \
            "can't trace \"$variable\": it is neither a member nor a variable of a namespace"
    }
    set prefix [list {*}[uplevel 2 [list ::cloak::Engine::token $method]] {*}$args]
    Prune $owner [list variable $name] trace
    trace add variable $name $operations $prefix
    Keep $owner trace $prefix [list ::trace remove variable $name $operations $prefix] [Watch variable $name]
}

proc ::cloak::Own::Kinds::Bind {owner tag event method args} {
    set script [list {*}[string map {% %%} [uplevel 2 [list ::cloak::Engine::token $method]]] {*}$args]
    set subject [list [expr {[string match .* $tag] ? "window" : "tag"}] $tag]
    Prune $owner $subject bind
    bind $tag $event +$script
    Keep $owner bind $script [list ::cloak::Own::Unbind $tag $event $script] [Watch {*}$subject]
}

# Tk keeps the scripts of one event as one, with a newline between each two.
proc ::cloak::Own::Unbind {tag event script} {
    if {[catch {bind $tag $event} all]} return
    set at [string last \n$script\n \n$all\n]
    if {$at < 0} return
    bind $tag $event [string range [string replace \n$all\n $at [expr {$at + [string length $script]}]] 1 end-1]
}

proc ::cloak::Own::Kinds::Cleanup {owner command args} {
    set words [list $command {*}$args]
    if {$owner eq ""} {
        aside {*}$words
        return $words
    }
    Keep $owner cleanup $words [list {*}[uplevel 2 ::cloak::Engine::token] {*}$words]
}

namespace eval ::cloak::Library {}

proc ::cloak::Library::own {kind args} {
    set kinds {
        after   {2 Inf {ms|idle method ?arg ...?}}
        bind    {3 Inf {tag event method ?arg ...?}}
        channel {1 1 channel}
        cleanup {1 Inf {command ?arg ...?}}
        object  {1 1 name}
        trace   {3 Inf {variable operations method ?arg ...?}}
        window  {1 1 path}
    }
    if {![dict exists $kinds $kind]} {
        set kind [tcl::prefix match -message kind -error [list -errorcode [list TCL LOOKUP INDEX kind $kind]] \
            [dict keys $kinds] $kind]
    }
    lassign [dict get $kinds $kind] least most usage
    if {[llength $args] < $least || [llength $args] > $most} {
        return -code error -errorcode {TCL WRONGARGS} "wrong # args: should be \"[lindex [info level 0] 0] $kind $usage\""
    }
    set owner [uplevel 1 {::cloak::Engine::atEnd ::cloak::Own::Release}]
    ::cloak::Own::Kinds::[string totitle $kind] $owner {*}$args
}

# A frame's things hang on the trace of a local variable that is never set, and so is in no list of locals.
proc ::cloak::Library::scoped {object} {
    if {![uplevel 1 ::cloak::Engine::hasLocals]} {
        return -code error -errorcode {CLOAK SCOPED} "cloak::scoped may only be called from inside a procedure or a method"
    }
    set command [::cloak::Own::CommandOf 1 $object]
    upvar 1 {cloak scoped} anchor
    set owner [lindex [trace info variable anchor] 0 1 1]
    if {$owner eq ""} {
        set owner frame[incr ::cloak::Own::serial]
        trace add variable anchor unset [list ::cloak::Own::Release $owner]
    }
    ::cloak::Own::KeepObject $owner $command
    return $object
}

# Several traces, bindings or cleanups may read the same. The caller's own newest is meant, if it has one.
proc ::cloak::Library::disown {thing} {
    if {![catch {::cloak::Own::CommandOf 1 $thing} command]} {::cloak::Own::ForgetHandle object $command}
    foreach kind {window channel after} {::cloak::Own::ForgetHandle $kind $thing}
    catch {uplevel 1 {::cloak::Engine::atEnd ::cloak::Own::Release}} caller
    foreach kind {trace bind cleanup} {
        set numbers [::cloak::Own::NumbersOf $kind $thing]
        set own [lmap number $numbers {if {[lindex $::cloak::Own::things($number) 0] eq $caller} {set number} else continue}]
        if {[llength $numbers]} {::cloak::Own::Forget [lindex [list {*}$numbers {*}$own] end]}
    }
    return $thing
}
