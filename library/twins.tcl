# Keeps a twin like its original; see generic/oo/twins.h. The questions and the definition words here go to
# whichever engine their subject belongs to, and both speak of originals alone, so one text serves both ways.
#
# Nothing is remembered: each step compares the two classes, and changes the twin where they differ.

namespace eval ::cloak::Twins {
    # Tcl 8's own TclOO has no private members, class methods, properties or definition namespaces.
    variable isModern [package vsatisfies [package provide Tcl] 9-]
    variable hasPrivate [package vsatisfies [package provide Tcl] 8.7-]

    # Makes the twin of a class, and first those of its ancestors. If one can have none, none is made.
    proc make {class} {
        set lineage [Lineage $class]
        foreach each $lineage {Check $each}
        foreach each $lineage {
            set twin [Create $each]
            try {
                Relay $each $twin
                Follow $each $twin {}
            } on error {message options} {
                catch {rename $twin {}}
                return -options $options $message
            }
        }
    }

    # After a definition. If it can have touched only some methods, those are named.
    proc update {original twin args} {
        if {![Ask object isa class $original]} {return [rename $twin {}]}
        Check $original $args
        Follow $original $twin $args
        # An heir's export of a name shows only while some ancestor has a method of that name.
        dict for {heir twin} [HeirsWithTwins $original] {CopyMethods class $heir $twin $args}
    }

    proc copyHeirsExports {original name} {
        dict for {heir twin} [HeirsWithTwins $original] {
            if {![HasEntry class $twin $name] && [HasEntry class $heir $name]} {CopyMethods class $heir $twin [list $name]}
        }
    }

    # A dictionary of those heirs, near and far, and their twins.
    proc HeirsWithTwins {class} {
        set twins {}
        set heirs [Ask class subclasses $class]
        for {set index 0} {$index < [llength $heirs]} {incr index} {
            set heir [lindex $heirs $index]
            if {[dict exists $twins $heir] || [set twin [twinOf $heir]] eq ""} continue
            dict set twins $heir $twin
            lappend heirs {*}[Ask class subclasses $heir]
        }
        return $twins
    }

    # Both engines' root classes are originals. With MODE as "merge", the receiver loses nothing.
    proc share {giver receiver mode} {
        foreach kind {class object} {
            CopyLists $kind $giver $receiver $mode
            CopyMethods $kind $giver $receiver {} $mode
        }
        CopySpecials $giver $receiver $mode
    }

    proc Ask {kind args} {::cloak::info $kind {*}$args}

    proc Tell {kind twin word args} {
        set definer ::cloak::[dict get {class define object objdefine} $kind]
        $definer $twin [expr {[string match ::* $word] ? $word : "${definer}::$word"}] {*}$args
    }

    proc TellPrivately {kind twin word args} {
        Tell $kind $twin private ::cloak::[dict get {class define object objdefine} $kind]::$word {*}$args
    }

    # The class and those of its ancestors that have no twin, each after its own ancestors.
    proc Lineage {class} {
        set lineage {}
        set pending [list $class 0]
        while {[llength $pending]} {
            lassign [lrange $pending end-1 end] each isExpanded
            set pending [lreplace $pending[set pending {}] end-1 end]
            if {$isExpanded} {
                lappend lineage $each
            } elseif {![info exists seen($each)] && ![isPaired $each]} {
                set seen($each) 1
                lappend pending $each 1
                foreach ancestor [concat [Ask class superclasses $each] [Ask class mixins $each]] {
                    lappend pending $ancestor 0
                }
            }
        }
        return $lineage
    }

    proc Check {class {names {}}} {
        checkFeatures $class
        foreach special {constructor destructor} {
            if {[catch {Ask class $special $class}]} {refuse $class <$special>}
        }
        set levels [Levels class $class]
        foreach name [expr {[llength $names] ? $names : [dict keys $levels]}] {
            if {[dict exists $levels $name] && [Implementation class $class $name] eq "core"} {refuse $class $name}
        }
    }

    # A native twin is made with its superclasses, for only then does TclOO look for their class methods.
    proc Create {class} {
        if {![isNative $class]} {
            variable count
            set name ::oo::Native::Twin[incr count]$class
            set definition [list ::cloak::define::superclass {*}[Ask class superclasses $class]]
            ::cloak::native {[Ask object namespace ::oo::class]::my createWithNamespace $name ::oo::Native::Obj$count $definition}
            return [pair $class $name]
        }
        pair $class
    }

    # What an instance asks of its class, with "myclass", is for the original to answer.
    proc Relay {original twin} {
        Tell object $twin method Relay args [format {
            set name [lindex [self target] 1]
            if {$name eq "unknown"} {set args [lassign $args name]}
            tailcall %s $name {*}$args
        } [list [Ask object namespace $original]::my]]
        Tell object $twin filter -set Relay
    }

    proc Follow {original twin names} {
        variable isModern
        if {![llength $names]} {
            CopyList class $original $twin superclass superclasses
            CopyLists class $original $twin
            CopySpecials $original $twin
            if {$isModern} {CopyClassMethods $original $twin}
        }
        CopyMethods class $original $twin $names
        if {$isModern && ![llength $names]} {CopyProperties $original $twin}
    }

    proc CopyList {kind original twin word question {mode exact}} {
        set wanted [Ask $kind $question $original]
        set present [Ask $kind $question $twin]
        if {$mode eq "merge"} {set wanted [concat $present [lmap each $wanted {if {$each in $present} continue; set each}]]}
        # Tcl 8 takes a mixin twice, and uses it in its last place.
        if {$word eq "mixin"} {set wanted [lreverse [dict keys [concat {*}[lmap each [lreverse $wanted] {list $each {}}]]]]}
        if {$wanted ne $present} {Tell $kind $twin $word -set {*}$wanted}
    }

    proc CopyLists {kind original twin {mode exact}} {
        variable hasPrivate
        foreach word {mixin filter variable} {CopyList $kind $original $twin $word ${word}s $mode}
        if {!$hasPrivate} return
        set wanted [Ask $kind variables $original -private]
        if {$wanted eq [Ask $kind variables $twin -private]} return
        TellPrivately $kind $twin variable [expr {$mode eq "merge" ? "-appendifnew" : "-set"}] {*}$wanted
    }

    # The class of classes has a constructor in C, which each engine keeps.
    proc CopySpecials {original twin {mode exact}} {
        foreach special {constructor destructor} none {{{} {}} {{}}} {
            if {[catch {Ask class $special $original} wanted] || ($mode eq "merge" && $wanted eq "")} continue
            if {$special eq "destructor"} {set wanted [list $wanted]}
            Tell class $twin $special {*}[expr {[llength $wanted] ? $wanted : $none}]
        }
    }

    # This also gives instances a forward of each name, which CopyMethods then puts right.
    proc CopyClassMethods {original twin} {
        set holder [::cloak::DelegateName $original]
        if {[isNative $original] && ![Ask object isa class $holder]} return
        set public [Ask class methods $holder]
        foreach name [Ask class methods $holder -private] {
            if {[Ask class methodtype $holder $name] ne "method"} continue
            [expr {$name in $public ? "Tell" : "TellPrivately"}] class $twin classmethod $name \
                {*}[Ask class definition $holder $name]
        }
    }

    proc CopyProperties {original twin} {
        foreach access {readable writable} {
            set wanted [Ask class properties $original -$access]
            if {$wanted eq [Ask class properties $twin -$access]} continue
            Tell class $twin ::cloak::configuresupport::${access}properties -set {*}$wanted
        }
        foreach kind {-class -instance} {
            Tell class $twin definitionnamespace $kind [Ask class definitionnamespace $original $kind]
        }
    }

    # For each method that the subject itself implements: export, unexport or private.
    proc Levels {kind subject} {
        variable hasPrivate
        set levels {}
        foreach name [Ask $kind methods $subject -private] {dict set levels $name unexport}
        foreach name [Ask $kind methods $subject] {dict set levels $name export}
        if {$hasPrivate} {
            foreach name [Ask $kind methods $subject -scope private] {dict set levels $name private}
        }
        return $levels
    }

    # The definition word and its last arguments, or "core". Tcl's <cloned> is a script on some releases.
    proc Implementation {kind subject name} {
        if {$name eq "<cloned>" && [isRoot $subject]} {return core}
        switch -- [Ask $kind methodtype $subject $name] {
            method {return [list method {*}[Ask $kind definition $subject $name]]}
            forward {return [list forward {*}[Ask $kind forward $subject $name]]}
            PropertyGetter {if {[regexp {^<ReadProp-(.+)>$} $name -> property]} {return [list property $property readable]}}
            PropertySetter {if {[regexp {^<WriteProp-(.+)>$} $name -> property]} {return [list property $property writable]}}
        }
        return core
    }

    # Whether the subject implements, exports or unexports a name. Of what a native class did before it had a twin, no
    # question tells this, but the code with which a renaming fails does.
    proc HasEntry {kind subject name} {
        if {![isNative $subject]} {return [hasEntry $kind $subject $name]}
        set definer ::oo::Native::[dict get {class define object objdefine} $kind]
        catch {$definer $subject ${definer}::renamemethod $name $name} _ failure
        expr {[dict get $failure -errorcode] eq {TCL OO RENAME_TO_SELF}}
    }

    # A level and an implementation, which is "inherited" for a bare export or unexport; or nothing.
    proc Entry {kind subject levels name} {
        if {[dict exists $levels $name]} {return [list [dict get $levels $name] [Implementation $kind $subject $name]]}
        if {![HasEntry $kind $subject $name]} return
        list [expr {$name in [Ask $kind methods $subject -all] ? "export" : "unexport"}] inherited
    }

    proc CopyMethods {kind original twin names {mode exact}} {
        set theirs [Levels $kind $original]
        set ours [Levels $kind $twin]
        if {![llength $names]} {
            set names [lsort -unique [concat [dict keys $theirs] [dict keys $ours] \
                [Ask $kind methods $original -all -private] [Ask $kind methods $twin -all -private]]]
        }
        foreach name $names {
            lassign [Entry $kind $original $theirs $name] level wanted
            lassign [Entry $kind $twin $ours $name] oldLevel present
            if {$wanted eq "core" || $present eq "core" && $wanted in {"" inherited}} {
                if {$present ne "" && $level in {export unexport} && $level ne $oldLevel} {Tell $kind $twin $level $name}
            } elseif {$wanted in {"" inherited}} {
                if {$mode eq "merge" && $present ne ""} continue
                if {$present ne ""} {Tell $kind $twin deletemethod $name}
                if {$wanted ne ""} {CopyExport $kind $original $twin $name $level}
            } elseif {$level ne $oldLevel || $wanted ne $present || [lindex $wanted end] eq ""} {
                # A precompiled body has no text to compare.
                Implement $kind $twin $name $level {*}$wanted
            }
        }
    }

    # A class's mixins come first in its list of methods, and so may hide what the class itself says.
    proc CopyExport {kind original twin name level} {
        foreach word [list $level [dict get {export unexport unexport export} $level] $level] {
            Tell $kind $twin $word $name
            if {$kind eq "object" || ![llength [Ask class mixins $original]]} return
            if {[llength [Ask class call $original $name]] == [llength [Ask class call $twin $name]]} return
        }
    }

    proc Implement {kind twin name level word args} {
        if {$word eq "property"} {
            Tell $kind $twin ::cloak::configuresupport::configurable${kind}::property [lindex $args 0] -kind [lindex $args 1]
        } else {
            [expr {$level eq "private" ? "TellPrivately" : "Tell"}] $kind $twin $word $name {*}$args
        }
        if {$level ne "private"} {Tell $kind $twin $level $name}
    }
}
