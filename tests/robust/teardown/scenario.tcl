# One combination of a place and an action, played out in an interpreter of its own.
#
# Each *.places file beside this one adds fixtures, places and actions with the three commands below. A
# place's scripts say @ACT where the action happens; the fixture's `carryOn` script follows it there, to
# use whatever the action may have freed. The interpreter also has these commands:
#
#   act              does the action, the first time it is called once the trigger has started
#   ran WORD ...     notes that a destructor ran; the same words twice are a failure
#   deleteInterp     deletes the interpreter

namespace eval teardown {
    variable fixtures {}
    variable places {}
    variable actions {}

    # One more dialect, "twins", is cloak::oo with the fixture's base and mixin on Tcl's own TclOO. An heir there
    # would add only the crashes of Tcl's own objects.
    proc allDialects {} {
        concat [dialects] [expr {[dialects::enabled CLOAK_NATIVE] ? "" : "twins"}]
    }

    # Keys: setup makes the classes; carryOn; probe uses what is left; fresh must then still answer "well".
    proc fixture {language parts} {
        variable fixtures
        dict set fixtures $language $parts
    }

    # Setup prepares the place and trigger reaches it. Options:
    #   -engineOnly 1   the native system lacks the place
    #   -ourBase 1      the fixture's base must be ours, so twins lack the place
    #   -parts DICT     values for the @WORDS of the fixture's setup
    #   -finally SCRIPT runs in this interpreter once the combination's has gone; an error is a failure
    #   -packages LIST  are loaded first
    #   -retried 1      a failure here cancels the deletion, so the destructor rightly runs again
    proc place {language name setup trigger args} {
        variable places
        set defaults [dict create setup $setup trigger $trigger -engineOnly 0 -ourBase 0 -parts {} -finally {} -retried 0 \
            -packages {}]
        dict set places $language $name [dict merge $defaults $args]
    }

    # Options:
    #   -escapes 1      the place sees the script's error, or never sees it return
    #   -suspends 1     the trigger runs in the coroutine ::worker
    #   -then SCRIPT    runs when the trigger has returned or yielded
    #   -final 1        nothing is expected to work, or to be freed, until the interpreter is deleted
    #   -engineOnly 1   the native system lacks the action
    #   -ourBase 1      as for a place
    #   -except GLOBS   places at which Tcl does not survive this action, even with no objects
    proc action {languages name script args} {
        variable actions
        set defaults [dict create script $script -escapes 0 -suspends 0 -then {} -final 0 -except {} -engineOnly 0 \
            -ourBase 0]
        foreach language $languages {dict set actions $language $name [dict merge $defaults $args]}
    }

    # Every Nth diagonal of the product, so that a sample still has each place and each action; and every action in
    # an ordinary method.
    proc combinations {every} {
        variable places
        variable actions
        set names {}
        foreach dialect [allDialects] {
            dict for {place details} [dict get $places [languageOf $dialect]] {
                if {[dict get $details -engineOnly] && [dialects::enabled CLOAK_NATIVE]} continue
                if {$dialect eq "twins" && [dict get $details -ourBase]} continue
                set diagonal [incr row]
                dict for {action options} [dict get $actions [languageOf $dialect]] {
                    incr diagonal
                    if {$diagonal % $every != 0 && $place ne "method"} continue
                    if {[matchesAny [dict get $options -except] $place]} continue
                    if {[dict get $options -engineOnly] && [dialects::enabled CLOAK_NATIVE]} continue
                    if {$dialect eq "twins" && [dict get $options -ourBase]} continue
                    lappend names $dialect/$place/$action
                }
            }
        }
        return $names
    }

    proc matchesAny {patterns name} {
        expr {1 in [lmap pattern $patterns {string match $pattern $name}]}
    }

    # The options of a combination's place and action, and its scripts in their final form.
    proc plan {name} {
        variable fixtures
        variable places
        variable actions
        lassign [split $name /] dialect place action
        set language [languageOf $dialect]
        set fixture [dict get $fixtures $language]
        set plan [dict merge $fixture [dict get $places $language $place] [dict get $actions $language $action]]
        if {$dialect eq "twins"} {
            dict set plan -parts @ANCESTOR {apply {args {cloak::native $args}}}
            set dialect oo
        }
        set classes [regsub -all {@(?!ACT)[A-Z]+} [string map [dict get $plan -parts] [dict get $fixture setup]] {}]
        dict set plan setup $classes\n[dict get $plan setup]
        set act "::act; [join [lmap use [dict get $fixture carryOn] {list catch $use}] {; }]"
        foreach key {setup trigger script -then probe fresh} {
            dict set plan $key [translate $dialect [string map [list @ACT $act] [dict get $plan $key]]]
        }
        dict set plan dialect $dialect
    }

    proc describe {name} {
        set plan [plan $name]
        join [lmap key {setup trigger script -then} {string cat "# $name: $key\n" [dict get $plan $key]}] \n
    }

    proc equip {child plan} {
        $child alias ran ::teardown::noteDestructor
        $child alias takeTurn ::teardown::takeTurn
        $child alias actionFailed set ::teardown::actionError
        $child alias deleteInterp interp delete $child
        set script [dict get $plan script]
        if {![dict get $plan -escapes]} {set script [list catch [list try $script on error why {actionFailed $why}]]}
        $child eval [list proc act {} [list if {[takeTurn]} [list uplevel #0 $script]]]
        $child eval {interp bgerror {} list}
    }

    proc noteDestructor {args} {
        variable destructorRuns
        dict incr destructorRuns $args
        return
    }

    proc takeTurn {} {
        variable turn
        if {$turn ne "due"} {return 0}
        set turn taken
        return 1
    }

    proc liveCounts {child} {
        if {[dialects::enabled CLOAK_NATIVE]} return
        dict filter [$child eval cloak::stats] key objects classes methods
    }

    # Returns what went wrong, or nothing.
    proc run {name} {
        variable destructorRuns {}
        variable turn early
        variable actionError {}
        set plan [plan $name]
        set child [newInterp [dict get $plan dialect]]
        try {
            play $child $plan
            if {[interp exists $child]} {interp delete $child}
            uplevel #0 [dict get $plan -finally]
            checkDestructors $plan
            # Elsewhere an action may be refused. One that fails here too would test nothing anywhere.
            if {[string match */method/* $name] && $actionError ne ""} {error "the action failed: $actionError"}
        } on error {problem} {
            if {[interp exists $child]} {interp delete $child}
            return $problem
        }
    }

    proc play {child plan} {
        variable turn
        equip $child $plan
        foreach package [dict get $plan -packages] {$child eval [list package require $package]}
        set counts [liveCounts $child]
        set commands [$child eval {info commands ::*}]
        $child eval [dict get $plan setup]
        set trigger [dict get $plan trigger]
        if {[dict get $plan -suspends]} {set trigger [list coroutine ::worker eval $trigger]}
        set turn due
        catch {$child eval $trigger} outcome
        if {$turn ne "taken"} {error "the place was not reached: $outcome"}
        foreach script [list [dict get $plan -then] {*}[dict get $plan probe]] {catch {$child eval $script}}
        if {[dict get $plan -final]} return

        if {[$child eval [dict get $plan fresh]] ne "well"} {error "a new class gives a wrong answer"}
        if {"cloak::test" in [dict get $plan -packages]} {$child eval {cloak::test restore}}
        removeAllBut $child $commands
        if {[liveCounts $child] ne $counts} {error "left alive: [liveCounts $child], from $counts"}
    }

    proc removeAllBut {child commands} {
        foreach command [$child eval {info commands ::*}] {
            if {$command ni $commands} {catch {$child eval [list rename $command {}]}}
        }
    }

    proc checkDestructors {plan} {
        variable destructorRuns
        set allowed [expr {1 + ([dict get $plan -retried] && [dict get $plan -escapes])}]
        dict for {destructor runs} $destructorRuns {
            if {$runs > $allowed} {error "the destructor \"$destructor\" ran $runs times"}
        }
    }

    foreach file [lsort [glob -directory [file dirname [info script]] *.places]] {source $file}
}
