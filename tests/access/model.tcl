# The access rules of cloak_access(n), stated as plainly as possible and with no thought for speed.
#
# A world is a dictionary from each class's name to its "bases", its "mixins" and, for each kind of member, the level
# at which it declares the world's one member of that kind, or "none". A caller is the class whose code is running, or
# "" outside all classes. An answer is the list of the classes whose members were reached, or "-" for a refusal.
namespace eval model {
    variable world

    proc level {class kind} {
        variable world
        dict get $world $class $kind
    }

    # A class and its ancestors. One that is reached along several paths takes the last of its places.
    proc ancestry {class} {
        variable world
        lastPlaces [concat $class {*}[lmap base [dict get $world $class bases] {ancestry $base}]]
    }

    proc lastPlaces {classes} {
        set order {}
        foreach class $classes {set order [linsert [lsearch -all -inline -not -exact $order $class] end $class]}
        return $order
    }

    # The classes of an instance, mixins first.
    proc order {class} {
        variable world
        concat {*}[lmap ancestor [ancestry $class] {dict get $world $ancestor mixins}] [ancestry $class]
    }

    # What a class's code counts as its own and inherited.
    proc family {caller} {
        expr {$caller eq "" ? "" : [ancestry $caller]}
    }

    proc mayReach {caller owner kind} {
        switch [level $owner $kind] {
            none {return 0}
            public {return 1}
            protected {expr {$owner in [family $caller]}}
            private {expr {$owner eq $caller}}
        }
    }

    proc declaring {classes kind levels} {
        lmap class $classes {if {[level $class $kind] in $levels} {set class} else continue}
    }

    proc orRefusal {answer} {
        expr {[llength $answer] ? $answer : "-"}
    }

    # Whether a call by the object's name may enter a chain: the first method's level decides, but whoever may call a
    # method that is hidden from outsiders may call what overrides it.
    proc isOpen {caller chain kind} {
        if {[llength $chain] && [level [lindex $chain 0] $kind] eq "public"} {return 1}
        foreach owner [declaring $chain $kind {protected private}] {
            if {[mayReach $caller $owner $kind]} {return 1}
        }
        return 0
    }

    # A method of an instance of CLASS, through "my" or the "object". With START, by a qualified name.
    proc method {caller class route {start ""}} {
        set chain [declaring [order $class] method {public protected}]
        if {$route eq "object" && ![isOpen $caller $chain method]} {set chain {}}
        if {$caller in [declaring [order $class] method private]} {set chain [linsert $chain 0 $caller]}
        startingAt $start $caller $chain $route method
    }

    proc startingAt {start caller chain route kind} {
        if {$start eq ""} {return [orRefusal $chain]}
        if {$start ni $chain || ($route eq "object" && ![mayReach $caller $start $kind])} {return -}
        lrange $chain [lsearch -exact $chain $start] end
    }

    # A class method, called on CLASS. A private one takes part in the chain, as an unexported method does.
    proc classmethod {caller class route {start ""}} {
        set chain [declaring [ancestry $class] classmethod {public protected private}]
        if {$route eq "object" && [llength [declaring $chain classmethod protected]]} {
            if {![isOpen $caller $chain classmethod]} {set chain {}}
        } elseif {$route eq "object" && $caller ni [declaring $chain classmethod private]} {
            set chain [openPaths $class]
        }
        startingAt $start $caller $chain $route classmethod
    }

    # As in TclOO, such a method closes only the paths of inheritance on which it comes first.
    proc openPaths {class} {
        variable world
        switch [level $class classmethod] {
            private {return}
            public {return [declaring [ancestry $class] classmethod {public private}]}
        }
        lastPlaces [concat {*}[lmap base [dict get $world $class bases] {openPaths $base}]]
    }

    # The same through an instance, which has a forward for each class method, of that level.
    proc forwarded {caller class route} {
        variable world
        set saved $world
        foreach name [dict keys $world] {dict set world $name method [level $name classmethod]}
        set forwards [method $caller $class $route]
        set world $saved
        expr {$forwards eq "-" ? "-" : [classmethod $caller $class my]}
    }

    # A class procedure called as "CLASS name". One is a method of the class, but has no chain.
    proc classproc {caller class route} {
        variable world
        set saved $world
        foreach name [dict keys $world] {
            dict set world $name method [level $name classproc]
            dict set world $name mixins {}
        }
        set chain [method $caller $class $route]
        set world $saved
        lindex $chain 0
    }

    # The plain name of a common or a class procedure.
    proc nearest {caller kind} {
        foreach owner [family $caller] {
            if {[mayReach $caller $owner $kind]} {return $owner}
        }
        return -
    }

    # OWNER::name for a common or a class procedure.
    proc qualified {caller owner kind} {
        expr {$owner in [family $caller] && [mayReach $caller $owner $kind] ? $owner : "-"}
    }

    proc absoluteClassproc {caller owner} {
        expr {[mayReach $caller $owner classproc] ? $owner : "-"}
    }

    # Failing that, "my varname" and Tcl look in the namespace of SELF, where a class has its public members.
    proc nearestOrPublic {caller kind self} {
        if {[nearest $caller $kind] ne "-" || $self eq ""} {return [nearest $caller $kind]}
        expr {[level $self $kind] eq "public" ? $self : "-"}
    }

    # The level "public" stands for a plain "variable", which all who declare it share.
    proc storage {owner} {
        expr {[level $owner variable] eq "public" ? "shared" : $owner}
    }

    proc plainVariable {caller} {
        if {[level $caller variable] ne "none"} {return [storage $caller]}
        orRefusal [lrange [declaring [family $caller] variable protected] 0 0]
    }

    # "my varname" falls back on the object's ordinary variable.
    proc namedVariable {caller class} {
        if {[plainVariable $caller] ne "-"} {return [plainVariable $caller]}
        expr {[llength [declaring [order $class] variable public]] ? "shared" : "-"}
    }

    proc qualifiedVariable {caller owner} {
        expr {[qualified $caller $owner variable] eq "-" ? "-" : [storage $owner]}
    }
}
