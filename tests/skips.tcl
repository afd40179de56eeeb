# Where a test may be skipped. With CLOAK_STRICT=1, as in CI, a test that is skipped anywhere else fails.
#
# Each row has a constraint, the condition under which it may be false, and the reason.

namespace eval skips {
    variable reasons {
        cloak       {[enabled CLOAK_NATIVE]}        "the test is of something that only cloak does"
        tcl86       {[info tclversion] ne "8.6"}    "the test is of that release"
        tcl9        {![is tcl9]}                    "the test is of that release"
        unix        {[is win]}                      "the test is of that platform"
        win         {[is unix]}                     "the test is of that platform"
        measurable  {[is win] || [is sanitized]}    "the size of the process cannot be read, or means nothing"
        watched     {![enabled CLOAK_WATCHED]}      "only a Tcl that is itself sanitized can find leaks"
        trueExit    {[enabled CLOAK_WATCHED]}       "such a Tcl takes its interpreters down at exit"
        sameRelease {[enabled CLOAK_OTHER_BUILD]}   "the build is for another patch release"
        oracle      {![hasTcl9]}                    "the oracle is Tcl 9, which only some runs fetch"
        bothTcls    {![info exists ::env(CLOAK_TCLSH9)]} "the test compares 8.6 with 9, which only some runs fetch"
        sqlite      {![isDebians86]}                "Debian 12's SQLite is for its own Tcl 8.6"
        tdbc        {[is win] || [lacksTdbc]}       "there is no TDBC, or no client library, for that build of Tcl"
        nativeItcl  {[is win]}                      "the Tcl for Windows is built without it"
        threads     {[is win]}                      "the Tcl for Windows is built without it"
        terminal    {[is win]}                      "the test needs script(1)"
    }

    proc enabled {name} {::harness::enabled $name}
    proc is {constraint} {::tcltest::testConstraint $constraint}
    proc hasTcl9 {} {expr {[is tcl9] || [info exists ::env(CLOAK_TCLSH9)]}}
    proc lacksTdbc {} {expr {[info patchlevel] eq "9.0.1" || $::tcl_platform(pointerSize) == 4}}
    proc isDebians86 {} {expr {[string match /usr/bin/* [info nameofexecutable]] && [is tcl86]}}

    # The constraints for which this file's tests have been skipped without a reason.
    proc unexplained {} {
        variable reasons
        set excused {userSpecifiedSkip userSpecifiedNonMatch}
        foreach {constraint condition _} $reasons {
            if $condition {lappend excused $constraint}
        }
        lmap constraint [lsort [array names ::tcltest::skippedBecause]] {
            if {$constraint in $excused} continue
            set constraint
        }
    }
}
