# Generates programs that change auto_path, import, define classes and use indexed ones, and prints what each step gives
# and loads. Three folders index the same names.
#
#   tclsh loading.tcl itcl native|cloak FROM COUNT

source [file join [file dirname [info script]] choices.tcl]
namespace import choices::*
lassign $argv _ system from count

set classes {Dial Knob Lamp}
close [file tempfile root]
file delete $root
foreach folder {one two three} {
    file mkdir $root/$folder
    set index [open $root/$folder/tclIndex w]
    puts $index "# Tcl autoload index file, version 2.0"
    foreach name $classes {
        puts $index [list set auto_index(::kit::$name) \
            "lappend ::loaded $folder/$name; itcl::class ::kit::$name {method origin {} {return $folder}}"]
    }
    puts $index [list set auto_index(::kit::help) "lappend ::loaded $folder/help; proc ::kit::help {} {return $folder}"]
    close $index
}

proc step {} {
    set name [pick $::classes]
    weighted {
        3 {format {set auto_path [linsert $auto_path %s $root/%s]; list} [pick {0 end}] [pick {one two three}]}
        2 {list itcl::class [tag] {}}
        2 {list namespace eval app [list namespace import -force ::kit::[pick [list * $name help]]]}
        2 {format {[kit::%s #auto] origin} $name}
        2 {format {useImported %s} $name}
        1 {list namespace eval app help}
        1 {format {itcl::class %1$s {inherit ::kit::%2$s}; [%1$s #auto] origin} [tag] $name}
        1 {list itcl::is class ::kit::$name}
        1 {format {lsort [info commands ::kit::*]}}
    }
}

# Itcl 4 forgets the import of a class as it loads that. So an import is used only before then.
set prelude {
    namespace eval kit {namespace export *}
    proc useImported {name} {
        if {![itcl::is class ::kit::$name] && [namespace which ::app::$name] ne ""} {[::app::$name ::#auto] origin}
    }
}

package require [dict get {native Itcl cloak cloak::itcl} $system]
try {
    for {set number $from} {$number < $from + $count} {incr number} {
        seed $number
        puts "seed $number"
        interp create program
        program eval [list set root $root]
        load {} Itcl program
        program eval $prelude
        foreach step [repeat 4 12 step] {
            program eval {set loaded {}}
            puts [list $step [catch {program eval $step} outcome] $outcome [program eval {set loaded}]]
        }
        interp delete program
    }
} finally {
    file delete -force $root
}
