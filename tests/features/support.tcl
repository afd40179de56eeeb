# What the tests of several features share. Each runs in every dialect, in an interpreter of its own.
#
# Classes are written once, with these words, which become those of the dialect:
#   CLASS, BASE   make a class; name its superclass
#   FIELD         declare a variable with a first value
#   PROC          declare a class procedure
#   MY            call a method of the same object: "MY name"
#   NEXT          call the next method
#   CALLBACK      a callback to a method of the same object
#   VARNAME       the full name of a variable
#   NEW           make an object: "[NEW Class]"

source [file join [file dirname [info script]] .. robust support.tcl]

set words(oo) {CLASS {oo::class create} BASE superclass FIELD field PROC classproc {MY } {my } NEXT next
    CALLBACK callback VARNAME {my varname}}
set words(itcl) {CLASS itcl::class BASE inherit FIELD variable PROC proc {MY } {} NEXT chain
    CALLBACK {itcl::code $this} VARNAME itcl::scope}
set prologue(oo) {proc NEW {class args} {$class new {*}$args}}
set prologue(itcl) {proc NEW {class args} {$class ::#auto {*}$args}}
set helpers {
    package require cloak::test
    proc inside {args} {tailcall cloak::test inside {*}$args}
    proc failure {script} {
        if {[catch {uplevel 1 $script} message options] != 1} {error "no error; the result was \"$message\""}
        list $message [dict get $options -errorcode]
    }
    proc log {args} {lappend ::log [join $args]; return}
    set log {}
    proc alive {} {dict get [cloak::stats] objects}
}

# always NAME ?LANGUAGE? SCRIPT RESULT
proc always {name args} {
    foreach dialect [dialects {*}[lrange $args 0 end-2]] {
        set language [languageOf $dialect]
        set script [string map $::words($language) $::common[lindex $args end-1]]
        uplevel #0 [list test $name-$dialect "[string map {- " "} $name] ($dialect)" \
            -body [list inInterp $dialect "$::helpers\n$::prologue($language)\n[translate $dialect $script]"] \
            -result [lindex $args end]]
    }
}
