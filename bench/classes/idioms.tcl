# The classes of the idioms, which are in the TclOO of Tcl 9.

namespace eval ::util {proc twice {x} {expr {2*$x}}; namespace export twice}
oo::class create Base {
    variable a b d
    constructor {args} {set a 1; set b 2; set d {k 1}}
    method myvar {} {my variable p q; incr p; incr q}
    method nsvar {} {variable p; variable q; incr p; incr q}
    method selfcall {} {[self] work}
    method work {} {expr {$a+$b}}
    method upv {} {upvar [my varname a] z; return $z}
    method vname {} {my varname a}
    method selfns {} {set [self namespace]::a}
    method selfcls {} {self class}
    method selfm {} {self method}
    method nscode {} {namespace code {my work}}
    method cb {} {callback work}
    method dictw {} {dict with d {incr k}}
    method dyn {n} {set $n}
    method ev {} {eval {expr {$a+$b}}}
    method err {} {error boom}
    method viaErr {} {catch {my err}}
    method tc {} {tailcall my work}
    method gen {} {yield; while 1 {yield [my work]}}
    method va {args} {llength $args}
    method cv {} {classvariable n; incr n}
    method myev {} {my eval {set a}}
    method sub {} {subst {$a-$b}}
    method opt {x {y 2}} {expr {$x+$y}}
    classmethod cm {} {expr {[llength [info level 0]]+1}}
}
oo::class create Kid {superclass Base; method va {args} {next {*}$args}; method work {} {nextto Base}}
oo::class create Imp {constructor {} {namespace import ::util::twice}; method m {} {twice 2}}
oo::class create Path {constructor {} {namespace path [list {*}[namespace path] ::util]}; method m {} {twice 2}}
oo::class create Fwd {constructor {o} {oo::objdefine [self] forward w $o work}}
oo::class create Mix {method mixed {} {return 1}}
oo::class create Own {constructor {} {Base create part}; method m {} {part work}}
oo::class create Lnk {constructor {} {link a b}; method a {} {b}; method b {} {expr {[info level]+1}}}
oo::class create Dtor {variable x; constructor {} {set x [list]}; destructor {unset x}}
oo::configurable create Cfg {property x y; constructor {args} {my configure -x 1 -y 2 {*}$args}}
