# Generates Itk classes, entries in the option database and calls, and prints what each call gives and what code it ran.
#
#   tclsh megawidgets.tcl itcl native|cloak FROM COUNT

source [file join [file dirname [info script]] choices.tcl]
namespace import choices::*
lassign $argv _ system from count
set argv {}
if {$system eq "cloak"} {package require cloak::itcl}
foreach name {Tk Itcl Itk} {package require $name}
wm withdraw .

proc value {} {pick {{} a {b c} 7 bad}}

# Every option here takes any text. The components' own are -text, and -takefocus under other names.
proc member {name} {
    set code [format {lappend ::ran %s} [tag]]
    weighted {
        4 {list itk_option define -$name $name [string totitle $name] [pick {{} first}] \
            [format {%s; if {$itk_option(-%s) eq "bad"} {error refused}} $code $name]}
        2 {list public variable $name [pick {{} first}] $code}
        1 {list public common $name first}
    }
}

proc component {} {
    set name [tag]
    set commands [some 0 2 [list {keep -text} {usual} [list rename -takefocus -[pick {p q s}] focusing Focusing] {keep -text; ignore -text}]]
    list itk_component add $name "label \$itk_interior.$name" [join $commands \n]
}

proc definition {base names} {
    set construction [list {*}[repeat 0 2 component] {itk_initialize {*}$args}]
    join [list [list inherit $base] {*}[lmap name [some 0 2 $names] {member $name}] [list constructor args [join $construction \n]]] \n
}

proc call {} {
    set option [pick {-p -q -r -s -u -text}]
    weighted {
        3 {list .w [pick {configure config}] $option [value]}
        1 {list .w configure $option [value] [pick {-p -text}] [value]}
        2 {list .w configure $option}
        2 {list .w cget $option}
        1 {format {lmap each [lsort [.w component]] {if {$each ne "hull"} {list [.w component $each cget -text] [.w component $each cget -takefocus]}}}}
    }
}

for {set number $from} {$number < $from + $count} {incr number} {
    seed $number
    puts "seed $number"
    option clear
    set steps [list [list itcl::class Base$number [definition itk::Widget {p r}]] \
        [list itcl::class Heir$number [definition Base$number {q u}]] \
        {*}[repeat 0 2 {list option add *Heir$number.[pick {p q r text focusing}] [pick {{} given}]}] \
        [list Heir$number .w] {*}[repeat 3 8 call]]
    foreach step $steps {
        set ran {}
        set failed [catch $step outcome]
        # Itk 4 has no message for a mistake in option commands.
        if {$failed && [string match Heir* $step]} {puts "not made"; break}
        puts [list [string map {\n "; "} $step] $failed $outcome $ran]
    }
    destroy .w
}
exit
