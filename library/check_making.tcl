# Checking a folder, third step: making its definitions in a safe interpreter, in an order that works, and checking them.
#
# A definition that fails is tried again when others have been made. When nothing more succeeds, one is made as far as it
# can be, statement by statement, and its class is left open unless only a value or some other command is missing.

namespace eval ::cloak::Check {
    variable child cloakCheck
}

proc ::cloak::Check::Start {} {
    variable child
    variable open {}; variable incomplete {}; variable lost {}; variable creators {}; variable errors {}; variable failures {}
    variable milliseconds 2000
    interp create -safe $child
    load {} Cloak $child
    foreach frontEnd {oo itcl itk widget folders} {$child eval [list ::cloak::Load $frontEnd]}
    foreach command {after update vwait interp} {interp hide $child $command}
    variable pristine [$child eval {info commands ::*}]
    lappend pristine {*}[lmap name [interp hidden $child] {string cat :: $name}]
    # Tcl would run a program's own versions of these.
    lappend pristine ::unknown ::auto_import ::auto_load ::auto_load_index
}

# Runs SCRIPT where DEFINITION stands, and returns whether it succeeded. After each that runs out of time, there is less.
proc ::cloak::Check::Run {definition script} {
    variable child; variable milliseconds; variable why
    set end [expr {[clock milliseconds] + $milliseconds}]
    interp limit $child time -seconds [expr {$end / 1000}] -milliseconds [expr {$end % 1000}]
    dict with definition {}
    set code [catch {$child eval [list ::cloak::Engine::evalAt $ns $file $line $script]} why]
    interp limit $child time -seconds {}
    if {$code != 0 && [clock milliseconds] >= $end} {
        set milliseconds [expr {max($milliseconds / 2, 100)}]
        set why "time limit"
    }
    expr {$code == 0}
}

proc ::cloak::Check::Ask {ns args} {
    variable child
    $child eval [list ::namespace eval $ns $args]
}

proc ::cloak::Check::IsClass {ns name} {
    expr {$name ne "" && ![catch {Ask $ns ::cloak::info object isa class $name} answer] && $answer}
}

# What the first word of DEFINITION is now: oo, itcl, later for a later definition, or nothing.
proc ::cloak::Check::MakerOf {definition} {
    variable child
    set ns [dict get $definition ns]
    lassign [Literals [dict get $definition words]] head second
    if {[catch {Ask $ns ::namespace origin $head} origin]} return
    if {[llength [set target [interp alias $child $origin]]] == 1} {set origin [Qualified :: [lindex $target 0]]}
    if {$origin in {::oo::define ::oo::objdefine ::cloak::define ::cloak::objdefine ::itcl::body ::itcl::configbody}} {return later}
    if {$origin eq "::itcl::class"} {return itcl}
    if {$second eq "create" && [IsClass :: $origin] && [Ask :: ::cloak::info object isa metaclass $origin]} {return oo}
}

# The name of the class that DEFINITION is about, as it is written. Empty if that is computed.
proc ::cloak::Check::SubjectOf {definition} {
    set words [dict get $definition words]
    set values [Literals $words]
    lassign [lindex $words [expr {[dict get $definition kind] eq "class" && [lindex $values 1] eq "create" ? 2 : 1}]] _ source isLiteral name
    if {!$isLiteral} {
        set name [string map [list {[namespace current]} [dict get $definition ns]] [string trim $source \"]]
        if {[regexp {[$\[\\]} $name]} return
    }
    expr {[namespace tail [lindex $values 0]] in {body configbody} ? [namespace qualifiers $name] : $name}
}

# The full name of that class, if it exists.
proc ::cloak::Check::ClassOf {definition} {
    set ns [dict get $definition ns]
    set name [SubjectOf $definition]
    if {[dict get $definition kind] eq "class"} {set name [Qualified $ns $name]}
    if {[IsClass $ns $name]} {Ask $ns ::namespace origin $name}
}

# The last parts of the names that TEXT gives as bases or mixins.
proc ::cloak::Check::BasesIn {text} {
    concat {*}[lmap {_ names} [regexp -all -inline {(?:^|[\s;\{])(?:inherit|superclass|mixin)[ \t]+([^\n;\}]*)} $text] {
        lmap name [regexp -all -inline {[\w:.-]+} $names] {namespace tail $name}
    }]
}

# Adds the keys "tail", the last part of its class's name, and "bases".
proc ::cloak::Check::WithNeeds {definition} {
    set tail [namespace tail [SubjectOf $definition]]
    set isBody [expr {[namespace tail [lindex [dict get $definition words] 0 3]] in {body configbody}}]
    set bases [expr {$isBody ? "" : [BasesIn [dict get $definition text]]}]
    dict replace $definition tail $tail bases [lsearch -all -inline -not -exact $bases $tail]
}

proc ::cloak::Check::LeaveOpen {class reason} {
    variable open
    if {$class ne "" && ![dict exists $open $class]} {dict set open $class $reason}
}

# A file's later definitions of a class that it makes again are for its own version, and are passed over with that.
proc ::cloak::Check::IsRepeated {definition class} {
    variable creators
    if {![dict exists $creators $class]} {return 0}
    lassign [dict get $creators $class] first repeaters
    set file [dict get $definition file]
    if {[dict get $definition kind] ne "class"} {return [expr {$file in $repeaters}]}
    if {$file ne [dict get $first file]} {dict set creators $class [list $first [list {*}$repeaters $file]]}
    if {[dict get $first text] ne [dict get $definition text]} {
        LeaveOpen $class "it is defined more than once"
    }
    return 1
}

# Returns done, or wait if it may succeed later.
proc ::cloak::Check::Make {definition} {
    variable creators; variable why
    if {[MakerOf $definition] eq ""} {return wait}
    set class [ClassOf $definition]
    if {[IsRepeated $definition $class]} {return done}
    if {[dict get $definition kind] eq "member" && $class eq ""} {return wait}
    # That would change how every class is made.
    if {$class in {::oo::class ::cloak::class}} {
        lappend ::cloak::Check::unrun [dict get $definition ns] [dict get $definition text]
        return done
    }
    set before [Signatures $definition $class]
    if {![Run $definition [dict get $definition text]]} {
        dict set ::cloak::Check::errors $definition $why
        if {$why ne "time limit"} {return wait}
        GiveUp $definition "a definition ran out of time"
    } elseif {[dict get $definition kind] eq "class"} {
        dict set creators [ClassOf $definition] [list $definition {}]
    } elseif {[dict merge [set after [Signatures $definition $class]] $before] ne $after} {
        LeaveOpen $class "a method is defined more than once"
    }
    return done
}

# The parameters of those methods of CLASS that DEFINITION seems to define.
proc ::cloak::Check::Signatures {definition class} {
    set signatures {}
    if {$class eq "" || [namespace tail [lindex [dict get $definition words] 0 3]] ne "define"} return
    foreach {_ name} [regexp -all -inline {\mmethod\s+([\w-]+)} [dict get $definition text]] {
        catch {dict set signatures $name [lindex [Ask :: ::cloak::info class definition $class $name] 0]}
    }
    return $signatures
}

# How many of WAITING are to make a class, by the last part of its name.
proc ::cloak::Check::Coming {waiting} {
    set coming {}
    foreach definition $waiting {
        if {[dict get $definition kind] eq "class" && [MakerOf $definition] ne ""} {dict incr coming [dict get $definition tail]}
    }
    dict remove $coming ""
}

proc ::cloak::Check::Awaits {names coming} {
    expr {1 in [lmap name $names {expr {[dict exists $coming $name] && [dict get $coming $name] > 0}}]}
}

# Tries each whose bases are not still to come, and returns those that are left. A file's definitions of one class keep
# their order.
proc ::cloak::Check::MakeAll {waiting} {
    set coming [Coming $waiting]
    set left {}
    set blocked {}
    foreach definition $waiting {
        set tail [dict get $definition tail]
        set key [list [dict get $definition file] $tail]
        if {![dict exists $blocked $key] && ![Awaits [dict get $definition bases] $coming] && [Make $definition] eq "done"} {
            if {[dict get $definition kind] eq "class"} {dict incr coming $tail -1}
            continue
        }
        if {$tail ne "" && [MakerOf $definition] ne ""} {dict set blocked $key {}}
        lappend left $definition
    }
    return $left
}

# It may be a mistake, so the user is told where it is and what Tcl said.
proc ::cloak::Check::NoteFailure {definition reason} {
    variable errors; variable failures
    if {$reason ne "a definition cannot be evaluated" || ![dict exists $errors $definition]} return
    lappend failures [dict get $definition file] [dict get $definition line] [lindex [split [dict get $errors $definition] \n] 0]
}

# DEFINITION cannot be made. It may have been meant for the classes that are named around it.
proc ::cloak::Check::GiveUp {definition reason} {
    variable unrun; variable unread; variable lost
    dict with definition {}
    lappend unrun $ns $text
    set class [ClassOf $definition]
    set maker [MakerOf $definition]
    if {$kind eq "class" ? $maker ne "" || [llength $bases] : $maker eq "" && [llength $bases]} {
        lappend lost [expr {$tail eq "" ? "[file tail $file]:$line" : [SubjectOf $definition]}] $reason
    }
    if {$maker ne ""} {NoteFailure $definition $reason}
    if {$maker ne "later"} return
    LeaveOpen $class $reason
    if {[SubjectOf $definition] eq "" && ![string match *objdefine [lindex $words 0 3]]} {
        lappend unread $context "a definition's class is computed"
    }
}

proc ::cloak::Check::MakeInPart {definition} {
    variable child; variable creators; variable incomplete; variable baseWords
    dict with definition {}
    set isScript [expr {[lindex $words end 2] && ($kind eq "class" || ([llength $words] == 3 && [string match *define [lindex $words 0 3]]))}]
    set reason "a definition cannot be evaluated"
    if {[MakerOf $definition] eq ""} {return [GiveUp $definition "no known command makes it"]}
    if {$isScript && [llength [set fault [lindex [parse [lindex $words end 3] [lindex $words end 0]] 1]]]} {
        NoteSyntax $file {*}[lrange $fault 0 1]
    }
    $child eval {::unset -nocomplain ::cloak::Doubt}
    if {!$isScript || ![Run $definition [Joined $line [lreplace $words end end [GuardedScript [lindex $words end]]]]]} {
        return [GiveUp $definition [expr {[lindex $words 2 3] in $baseWords ? "a base is not in the folder" : $reason}]]
    }
    set class [ClassOf $definition]
    if {$kind eq "class"} {dict set creators $class [list $definition {}]}
    lappend incomplete $class
    if {[catch {$child eval {::set ::cloak::Doubt}} word]} return
    if {$word in $baseWords} {set reason "a base is not in the folder"}
    NoteFailure $definition $reason
    LeaveOpen $class $reason
}

# The positions of those of WAITING that wait for no class which another is to make. If all do, that of the first.
proc ::cloak::Check::Stuck {waiting} {
    set coming [Coming $waiting]
    set stuck {}
    set seen {}
    set index -1
    foreach definition $waiting {
        incr index
        dict with definition {}
        set needs $bases
        if {$kind eq "member"} {lappend needs $tail}
        if {[MakerOf $definition] eq ""} {lappend needs [namespace tail [lindex $words 0 3]]}
        # One that follows another of its class may well succeed after that.
        set isBehind [expr {$tail ne "" && [dict exists $seen $file $tail] && [ClassOf $definition] ne ""}]
        dict set seen $file $tail {}
        if {!$isBehind && ![Awaits $needs $coming]} {lappend stuck $index}
    }
    expr {[llength $stuck] ? $stuck : 0}
}

# Imports take what there is by then, so they are made again as classes come.
proc ::cloak::Check::MakeNames {names} {
    variable child
    foreach definition $names {
        lassign [set values [Literals [dict get $definition words]]] _ verb
        if {$verb eq "alias"} {
            set name [Qualified :: [lindex $values 3]]
            if {[IsPristine $name] || [llength [interp alias $child $name]]} continue
            catch {interp alias $child $name $child {*}[lrange $values 5 end]}
        } elseif {$verb eq "import"} {
            foreach word [lrange [dict get $definition words] 2 end] {
                if {[lindex $word 3] ne "-force"} {Run $definition "::namespace import [lindex $word 1]"}
            }
        } else {
            Run $definition [dict get $definition text]
        }
    }
}

# A program may replace a command of Tcl's or of the class languages', but the check needs those as they are.
proc ::cloak::Check::IsPristine {name} {
    variable pristine
    expr {$name in $pristine || ([regexp {^::(oo|cloak|itcl|itk|tcl)::} $name] && [Ask :: ::namespace which $name] ne "")}
}

proc ::cloak::Check::MakeProc {definition} {
    variable unrun; variable replaced
    lassign [lindex [dict get $definition words] 1] _ _ isLiteral name
    set full [Qualified [dict get $definition ns] $name]
    if {$isLiteral && [namespace qualifiers $full] ne ""} {catch {Ask [namespace qualifiers $full]}}
    # One that is replaced is kept under another name, to be checked too.
    if {$isLiteral && ![IsPristine $full]} {catch {Ask :: ::rename $full "$full #[incr replaced]"}}
    if {($isLiteral && [IsPristine $full]) || ![Run $definition [dict get $definition text]]} {
        lappend unrun [dict get $definition ns] [dict get $definition text]
    }
}

proc ::cloak::Check::MakeDefinitions {} {
    variable definitions; variable namespaces
    foreach ns [dict keys $namespaces] {catch {Ask $ns}}
    set names {}
    set waiting {}
    foreach definition $definitions {
        switch [dict get $definition kind] {
            proc {MakeProc $definition}
            name {lappend names $definition}
            default {lappend waiting [WithNeeds $definition]}
        }
    }
    # The shells of Itcl and Itk have imported these.
    set isImported 0
    while {[llength $waiting]} {
        MakeNames $names
        set count [llength $waiting]
        set waiting [MakeAll $waiting]
        if {[llength $waiting] < $count} continue
        if {!$isImported} {
            foreach name {class body configbody} {catch {Ask :: ::namespace import ::itcl::$name}}
            set isImported 1
            continue
        }
        set stuck [Stuck $waiting]
        foreach index $stuck {
            set definition [lindex $waiting $index]
            if {![IsRepeated $definition [ClassOf $definition]]} {MakeInPart $definition}
            lset waiting $index {}
        }
        set waiting [lsearch -all -inline -not -exact $waiting {}]
    }
    MakeNames $names
}

# Code that has not run may have added to the classes that it names: if it could not be read, or calls a procedure that
# defines classes which it is given, or calls a class's own method where there are methods that define classes.
proc ::cloak::Check::OpenWhatIsNamed {} {
    variable definitions; variable unread; variable calls; variable creators
    set definers {}
    foreach definition $definitions {
        if {[dict get $definition kind] eq "proc" && [regexp {(?:(?:oo|cloak)::define|itcl::body)\s+["$\[]} [dict get $definition text]]} {
            dict set definers [namespace tail [lindex [dict get $definition words] 1 3]] {}
        }
    }
    set selfDefines [expr {1 in [lmap each $definitions {regexp {::define\s+\[self\M} [dict get $each text]}]}]
    foreach {ns name second context} $calls {
        if {$selfDefines && $second ni {new create} && [IsClass $ns $name]} {
            LeaveOpen [Ask $ns ::namespace origin $name] "a method that has not run may add to it"
        }
        if {[dict exists $definers [namespace tail $name]] && ![IsPristine [Qualified :: $name]]} {
            lappend unread $context "a procedure that has not run may add to it"
        }
    }
    set byTail {}
    foreach class [dict keys $creators] {dict lappend byTail [namespace tail $class] $class}
    foreach {text reason} $unread {
        foreach name [lsort -unique [regexp -all -inline {[\w:]+} $text]] {
            if {![dict exists $byTail [namespace tail $name]]} continue
            foreach class [dict get $byTail [namespace tail $name]] {
                if {[string match *[Qualified {} $name] $class]} {LeaveOpen $class $reason}
            }
        }
    }
}

proc ::cloak::Check::LacksPackages {} {
    variable required; variable provided
    set known [list {*}[dict keys $provided] Tcl tcl Tk tk Ttk TclOO tcl::oo Itcl itcl Itk itk msgcat http tcltest]
    expr {1 in [lmap name [dict keys $required] {expr {$name ni $known && ![string match cloak* $name]}}]}
}

# The commands that a safe interpreter hides are named again, for the check to find. They do nothing.
proc ::cloak::Check::Finish {texts} {
    variable child; variable open; variable incomplete; variable unrun
    set heirs {}
    foreach {_ text} $unrun {
        foreach base [BasesIn $text] {lappend heirs $base $text}
    }
    foreach name [interp hidden $child] {
        if {![string match *:* $name]} {interp alias $child ::$name {} list}
    }
    auto_load_index
    $child eval [list ::cloak::Engine::checkWithGaps [dict keys $open] $incomplete $unrun $heirs $texts \
        [list {*}[array names ::auto_index] {*}[info commands ::*]] [LacksPackages]]
}

# Checks the files and folders PATHS. Returns a dictionary of the findings; the numbers of files, classes and bodies; under
# "open", each class that is left open with the reason; and under "failures", the file, line and error of definitions.
proc ::cloak::Check::folders {paths excluded} {
    variable child; variable findings; variable open; variable lost
    Forget
    set texts {}
    foreach file [FilesIn $paths $excluded] {
        if {[catch {TextOf $file} text]} {
            NoteSyntax $file 1 $text
            continue
        }
        dict set texts $file $text
        PickFromFile $file $text
    }
    Start
    try {
        MakeDefinitions
        OpenWhatIsNamed
        lassign [Finish $texts] found classes bodies
    } finally {
        interp delete $child
    }
    set found [lmap each $found {dict replace $each method [regsub { #\d+$} [dict get $each method] {}]}]
    dict create findings [lsort -index 1 [lsort -integer -index 3 [concat $findings $found]]] files [dict size $texts] \
        classes $classes bodies $bodies open [concat $open $lost] failures $::cloak::Check::failures
}
