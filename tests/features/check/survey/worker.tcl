# Loads one piece of a corpus, checks it, and writes a dictionary of the findings and of the classes.
#
#   tclsh worker.tcl LANGUAGE FOLDER SCRIPT OUTPUT

namespace eval survey {
    lassign $::argv language ::folder script output

    # Where each body stands, by Tcl's own account.
    proc describe {class} {
        set methods {}
        foreach name [concat [cloak::info class methods $class -private] [cloak::info class methods $class -scope private]] {
            if {[catch {tcl::unsupported::getbytecode method $class $name} code] || ![dict exists $code sourcefile]} continue
            lassign [cloak::info class definition $class $name] parameters body
            dict set methods $name [dict create parameters $parameters file [dict get $code sourcefile] \
                line [dict get $code initiallinenumber] lines [regexp -all {\n} $body]]
        }
        dict create methods $methods parents [concat [cloak::info class superclasses $class] [cloak::info class mixins $class]] \
            names [cloak::info class methods $class -private] private [cloak::info class methods $class -scope private] \
            public [cloak::info class methods $class] \
            variables [concat [cloak::info class variables $class] [cloak::info class variables $class -protected]] \
            privateVariables [cloak::info class variables $class -private]
    }

    proc allClasses {} {
        set classes [list ::cloak::object]
        if {[namespace exists ::itcl]} {set classes [namespace eval :: {lmap each [itcl::find classes] {namespace which $each}}]}
        for {set i 0} {$i < [llength $classes]} {incr i} {
            foreach heir [cloak::info class subclasses [lindex $classes $i]] {if {$heir ni $classes} {lappend classes $heir}}
        }
        return $classes
    }

    proc run {} {
        variable language; variable script; variable output
        set ::argv {}
        package require cloak::$language
        uplevel #0 $script
        set findings [cloak::check]
        set classes [dict create {*}[concat {*}[lmap class [allClasses] {list $class [describe $class]}]]]
        set channel [open $output w]
        chan configure $channel -encoding utf-8
        puts $channel [dict create findings $findings classes $classes]
        close $channel
        exit
    }
}
survey::run
