# What the runner and the harness know about the folders of tests.

namespace eval folders {
    variable tests [file dirname [file normalize [info script]]]

    # The test file's path below tests/, or its whole path if it is elsewhere.
    proc nameOf {file} {
        variable tests
        set file [file normalize $file]
        expr {[string first $tests/ $file] == 0 ? [string range $file [string length $tests/] end] : $file}
    }

    # The package that the test file runs under.
    proc packageFor {file} {
        switch [file dirname [nameOf $file]] {
            oo {return cloak::oo}
            itcl - features/itk {return cloak::itcl}
            default {return cloak}
        }
    }

    # Whether Tcl's own TclOO and Itcl must pass it too. The TclOO tests are in Tcl 9's language, which 8.6 lacks.
    proc hasNativeOracle {file} {
        switch -glob [nameOf $file] {
            oo/native/* {return 0}
            itcl/* - features/itk/* - cases/itcl.test {return 1}
            oo/* - capi/portable/* - cases/oo.test {return [package vsatisfies [package provide Tcl] 9-]}
            default {return 0}
        }
    }

    # The files that take longest, longest first. They are started first, so that no core is idle at the end.
    variable slow {robust/teardown-* differential/* robust/* libraries/* cases/* docs/*}

    proc inStartingOrder {files} {
        variable slow
        set ranked [lmap file [lsort $files] {
            set rank 0
            while {$rank < [llength $slow] && ![string match [lindex $slow $rank] [nameOf $file]]} {incr rank}
            list $rank $file
        }]
        lmap pair [lsort -integer -index 0 $ranked] {lindex $pair 1}
    }
}
