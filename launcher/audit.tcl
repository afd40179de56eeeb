# The report of --audit.
namespace eval ::cloakLauncher {
    proc auditRow {place} {
        dict with place {}
        if {$file eq ""} {set file (unknown)}
        set advice "write $fallback to mean what Tcl 8 finds"
        if {$strict ne "" && [namespace exists [namespace qualifiers $strict]]} {
            append advice ", or $strict for Tcl 9's"
        }
        return "$file:$line: \"$name\": $advice (seen [expr {$count == 1 ? "once" : "$count times"}])"
    }

    # However the program ends, tclsh evaluates exit.
    proc reportAudit {command _} {
        set willExit [expr {[llength $command] == 1 ||
                ([llength $command] == 2 && [string is integer -strict [lindex $command 1]])}]
        if {!$willExit || "stderr" ni [chan names] || [namespace which ::cloak::lookup] eq ""} return
        ::cloak::lookup audit off
        set places [::cloak::lookup report]
        if {![llength $places]} {puts stderr "cloak: no variable name in this run depends on the lookup rule"}
        foreach place $places {puts stderr [auditRow $place]}
    }

    proc startAudit {} {
        trace add execution ::exit enter ::cloakLauncher::reportAudit
        ::cloak::lookup audit on
    }
}
