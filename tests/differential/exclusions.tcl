# The exclusions that are recognised in the oracle's trace. README.md has those that are avoided instead.

namespace eval exclusions {
    # From the first step whose events match, the oracle's state is not worth comparing with.
    variable restOfProgram {
        recursion-limit                   {LIMIT STACK|too many nested evaluations}
        itcl-error-caught-in-constructor  {\{error \{\}\}|^creating .*\{error .*\{error t\d+\}$}
        itcl-stuck-after-failed-delete    {while it is being destructed|undeleted}
        itcl-variable-by-namespace        {parent namespace doesn't exist}
    }

    # These messages show how Itcl is built on TclOO. Any error of the subject's matches them.
    variable wordingOnly {
        itcl-tcloo-wording  {no valid method implementation|should be "my }
        itcl-storage-names  {::itcl::internal::}
    }

    # For two traces that are not equal: the name of the exclusion that explains it, or nothing.
    proc explaining {oracle subject} {
        variable restOfProgram
        set used {}
        foreach expected $oracle actual $subject {
            set name [Matching $restOfProgram $expected]
            if {$name ne ""} {return $name}
            if {$expected eq $actual} continue
            set used [ExplainingStep $expected $actual]
            if {$used eq ""} return
        }
        return $used
    }

    proc ExplainingStep {expectedEvents actualEvents} {
        variable wordingOnly
        set name {}
        foreach expected $expectedEvents actual $actualEvents {
            if {$expected eq $actual} continue
            if {[lindex $expected 0] ni {error background} || [lindex $actual 0] ne [lindex $expected 0]} return
            set name [Matching $wordingOnly [lindex $expected 1]]
            if {$name eq ""} {set name [ExplainingRefusal [lindex $expected 1] [lindex $actual 1]]}
            if {$name eq ""} return
        }
        return $name
    }

    # Both refuse a hidden function, in different words.
    proc ExplainingRefusal {expected actual} {
        if {[string match "*cannot be autoloaded" $expected] && [string match "invalid command name*" $actual]} {
            return itcl-body-before-protection
        }
        if {![string match "bad option*" $actual]} return
        if {[HasLinesOf $expected $actual] || [HasLinesOf $actual $expected]} {return itcl-namesake-protection}
    }

    proc HasLinesOf {whole part} {
        foreach line [split $part \n] {
            if {$line ni [split $whole \n]} {return 0}
        }
        return 1
    }

    proc Matching {table text} {
        dict for {name pattern} $table {
            if {[regexp $pattern $text]} {return $name}
        }
    }
}
