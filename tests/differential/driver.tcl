# Runs generated programs on two object systems, each in a process of its own, and compares the traces.
#
# The oracle is native TclOO or Itcl on Tcl 9. A program that the oracle cannot finish is not compared,
# but the subject must still finish it. README.md names everything that is left out of the comparison.

foreach part {wire process choices shrink exclusions oo/generator oo/late-generator itcl/generator} {
    source [file join [file dirname [info script]] $part.tcl]
}

namespace eval differential {
    variable here [file dirname [file normalize [info script]]]

    # The oracle corrupts its memory now and then, so it is replaced before that adds up.
    variable programsPerOracle 200

    variable defaults [dict create -language oo -from 1 -count 1000 -findings 5 -timeout 30 \
        -native 0 -setup {} -subject [info nameofexecutable] -oracle {} -oraclesetup {} -answers {}]

    # The shell of the oracle, or nothing if there is none.
    proc oracleShell {} {
        if {[info exists ::env(CLOAK_TCLSH9)]} {return $::env(CLOAK_TCLSH9)}
        if {[package vsatisfies [package provide Tcl] 9-]} {return [info nameofexecutable]}
    }

    proc generate {language seed} {
        choices::seed $seed
        ::generator::${language}::program
    }

    # Starts both workers, and checks that each can run a program at all.
    proc start {options} {
        variable here
        dict with options {}
        set worker [list [file join $here worker.tcl] ${-language}]
        set native [dict get {oo {} late {} itcl {package require Itcl 4}} ${-language}]
        set load [expr {${-native} ? $native : [list package require cloak::[string map {late oo} ${-language}]]}]
        set timeout [expr {int(${-timeout} * 1000)}]
        set oracle [expr {${-oracle} ne "" ? ${-oracle} : [oracleShell]}]
        if {$oracle eq ""} {
            throw {DIFFERENTIAL SETUP} "there is no oracle: set CLOAK_TCLSH9 to the path of a Tcl 9 shell"
        }
        set isWindows [expr {$::tcl_platform(platform) eq "windows"}]
        process::define oracle [list {*}[expr {$isWindows ? "" : "env -u LD_PRELOAD"}] $oracle {*}$worker $native \
            ${-oraclesetup} 2> [expr {$isWindows ? "NUL" : "/dev/null"}]] $timeout
        process::define subject [list ${-subject} {*}$worker $load ${-setup} 2>@ stderr] $timeout
        foreach name {oracle subject} answer [Answers {}] {
            if {[lindex $answer 0] ne "trace"} {
                stop
                throw {DIFFERENTIAL SETUP} "the $name does not start: [lindex $answer 0]"
            }
        }
    }

    proc stop {} {
        process::stop oracle
        process::stop subject
    }

    # The programs of a range of seeds, each followed by the oracle's answer to it.
    proc askOracle {args} {
        variable defaults
        variable programsPerOracle
        set options [dict merge $defaults $args]
        dict with options {}
        set answers {}
        start $options
        try {
            for {set seed ${-from}} {$seed < ${-from} + ${-count}} {incr seed} {
                if {$seed % $programsPerOracle == 0} {process::stop oracle}
                set program [generate ${-language} $seed]
                process::send oracle $program
                lappend answers $program [process::receive oracle]
            }
        } finally {
            stop
        }
        return $answers
    }

    # Compares a range of seeds. -answers may give what askOracle said of that range. Returns a dict:
    #   compared  the number of programs on which both systems agreed
    #   excluded  for each reason, the number of programs that were not compared in full
    #   findings  a list of dicts: seed, kind, program (shrunk), oracle and subject (their answers to it)
    proc run {args} {
        variable defaults
        variable programsPerOracle
        set options [dict merge $defaults $args]
        dict with options {}
        set report {compared 0 excluded {} findings {}}
        set end [expr {${-from} + ${-count}}]
        start $options
        try {
            for {set seed ${-from}} {$seed < $end} {incr seed} {
                if {$seed % $programsPerOracle == 0} {process::stop oracle}
                if {[llength ${-answers}]} {
                    set index [expr {2 * ($seed - ${-from})}]
                    lassign [lrange ${-answers} $index $index+1] program expected
                    process::send subject $program
                    Record report $seed $program [list $expected [process::receive subject]]
                } else {
                    set program [generate ${-language} $seed]
                    Record report $seed $program [Answers $program]
                }
                if {[llength [dict get $report findings]] >= ${-findings}} break
            }
        } finally {
            stop
        }
        return $report
    }

    # Gives a program to both workers.
    proc Answers {program} {
        process::send oracle $program
        process::send subject $program
        list [process::receive oracle] [process::receive subject]
    }

    # One of: {agreed}, {excluded REASON}, {finding KIND}.
    proc Verdict {answers} {
        lassign $answers oracle subject
        if {[lindex $subject 0] ne "trace"} {return [list finding [lindex $subject 0]]}
        if {[lindex $subject 1 end] ne ""} {return {finding leak}}
        if {[lindex $oracle 0] ne "trace"} {return [list excluded native-[lindex $oracle 0]]}
        if {$oracle eq $subject} {return agreed}
        set exclusion [exclusions::explaining [lindex $oracle 1] [lindex $subject 1]]
        expr {$exclusion eq "" ? "finding difference" : "excluded $exclusion"}
    }

    proc Record {reportName seed program answers} {
        upvar 1 $reportName report
        set verdict [Verdict $answers]
        if {[lindex $verdict 0] eq "finding"} {
            lassign [Investigate $program $answers] verdict finding
        }
        switch [lindex $verdict 0] {
            agreed {dict incr report compared}
            excluded {dict update report excluded counts {dict incr counts [lindex $verdict 1]}}
            finding {dict lappend report findings [dict create seed $seed kind [lindex $verdict 1] {*}$finding]}
        }
    }

    # Runs a suspect program again in new processes, to learn whether it or an earlier one is to blame.
    proc Investigate {program answers} {
        stop
        set fresh [Answers $program]
        set verdict [Verdict $fresh]
        if {[lindex $verdict 0] eq "finding"} {
            set small [shrink::program $program [list [namespace which ShowsAgain] $verdict]]
            stop
            set smallAnswers [Answers $small]
            if {[Verdict $smallAnswers] eq $verdict} {return [list $verdict [Finding $small $smallAnswers]]}
            return [list $verdict [Finding $program $fresh]]
        }
        if {[lindex $answers 1] ne [lindex $fresh 1]} {
            return [list {finding after-earlier-programs} [Finding $program $answers]]
        }
        list {excluded native-unstable}
    }

    proc ShowsAgain {verdict program} {
        expr {[Verdict [Answers $program]] eq $verdict}
    }

    proc Finding {program answers} {
        dict create program $program oracle [lindex $answers 0] subject [lindex $answers 1]
    }

    # A finding as text: the program, with the events of both systems under each step where they differ.
    proc describe {finding} {
        dict with finding {}
        set lines [list "# seed $seed: $kind"]
        set bothFinished [expr {[lindex $oracle 0] eq "trace" && [lindex $subject 0] eq "trace"}]
        foreach step $program expected [lindex $oracle 1] actual [lindex $subject 1] {
            if {$step ne ""} {lappend lines $step}
            if {$bothFinished && $expected ne $actual} {
                lappend lines "#   oracle:  [wire::encode $expected]" "#   subject: [wire::encode $actual]"
            }
        }
        join $lines \n
    }
}
