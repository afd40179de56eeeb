# Runs each script of a folder as a user would, and compares what it prints with the .out file beside it.
# oo-* and itcl-* are plain TclOO and [incr Tcl] programs; the others load cloak themselves.

# The programs that the native systems crash on, take too long over or get wrong, in some release.
set beyondNative {
    itcl-3-version-agrees itcl-call-after-self-delete itcl-class-deleted-mid-method itcl-deep-chain itcl-failing-destructor
    itcl-import-outlives-loading itcl-protection-foreign-class itcl-yield-from-sibling
    oo-callback-visibility oo-classmethod-late-super oo-copy-shares-instance-private
    oo-coroutine-class-gone-introspect oo-deep-chain oo-diamond-lattice oo-filter-coroutine
    oo-private-varname-vwait oo-property-source-line oo-unset-trace-during-destroy
}

proc dialectOf {name} {
    expr {[regexp {^(oo|itcl)-} $name -> dialect] ? $dialect : ""}
}

proc constraintsOf {name} {
    set constraints {}
    if {[dialectOf $name] eq "" || $name in $::beyondNative} {lappend constraints cloak}
    if {[string match *-driver-* $name]} {lappend constraints sqlite tdbc}
    if {[string match *-sqlite-* $name]} {lappend constraints sqlite}
    if {[string match launcher-* $name]} {lappend constraints unix}
    if {[string match *-native-itcl-* $name]} {lappend constraints nativeItcl}
    if {[string match *-thread $name]} {lappend constraints threads}
    if {[string match *-tk-* $name]} {lappend constraints tk}
    if {[string match *-memory $name]} {lappend constraints measurable}
    return $constraints
}

proc outputOf {script} {
    set dialect [dialectOf [file tail $script]]
    set command [list [info nameofexecutable]]
    if {[testConstraint cloak] && $dialect ne ""} {set command [list {*}[launcher] --$dialect]}
    set run [runProcess -seconds 60 {*}$command $script]
    if {[dict get $run status] != 0} {error "status [dict get $run status]: [dict get $run stderr]"}
    dict get $run stdout
}

set casesDir [file dirname [file normalize [info script]]]

proc runCases {folder} {
    foreach script [lsort [glob -directory [file join $::casesDir $folder] *.tcl]] {
        set name [file rootname [file tail $script]]
        test $name "$name.tcl prints $name.out" -constraints [constraintsOf $name] -body [list outputOf $script] \
            -result [viewFile [file rootname $script].out]
    }
}
