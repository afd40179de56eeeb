# The classes of Itk, and how the options of Tk's widgets usually merge. The methods that do the work are compiled.

namespace eval ::itk {
    namespace export *
    variable library $::itcl::library
}

proc ::itk::remove_destroy_hook {widget} {
    if {![winfo exists $widget]} return
    bindtags $widget [lsearch -all -inline -not -exact [bindtags $widget] itk-destroy-$widget]
    bind itk-destroy-$widget <Destroy> {}
}

# Has the destruction of a hull delete its object.
proc ::itk::internal::Tie {hull object} {
    bind itk-delete-$hull <Destroy> [string map {% %%} [list itcl::delete object $object]]
    bindtags $hull [linsert [bindtags $hull] 0 itk-delete-$hull]
}

# Called by a destructor. Components that are not inside the hull go too.
proc ::itk::internal::Untie {hull components} {
    if {$hull eq "" || [catch {bind itk-delete-$hull <Destroy> {}}]} return
    if {[winfo exists $hull]} {destroy $hull}
    foreach window $components {
        if {[winfo exists $window]} {destroy $window}
    }
}

# In Itk 4, option commands can call what the code that adds the component can.
proc ::itk::internal::CallFromOptionCommands {args} {
    if {$::itk::version < 4} {tailcall ::unknown {*}$args}
    uplevel 2 $args
}
namespace eval ::itk::option-parser {namespace unknown ::itk::internal::CallFromOptionCommands}

# The classes are loaded at their first use, so that a program can define one of these names itself.
set ::itk::internal::classes {
    Archetype {
        protected variable itk_option
        protected variable itk_component
        protected variable itk_interior ""

        constructor {args} {itk_initialize {*}$args}
        destructor {}
        method cget {option} @itk-cget
        method configure {{option ""} args} @itk-configure
        method config {{option ""} args} {
            # Only in Itk 3 does this go through a class's own "configure".
            set method [expr {$::itk::version < 4 ? "configure" : "Archetype::configure"}]
            if {$option eq ""} $method else {$method $option {*}$args}
        }
        method component {{name ""} args} @itk-component
        protected method itk_component {option args} @itk-components
        protected method itk_option {option args} @itk-options
        protected method itk_initialize {args} @itk-initialize

        itk_option define -clientdata clientData ClientData ""
    }

    Widget {
        inherit itk::Archetype
        private variable itk_hull ""

        constructor {args} {
            set itk_interior [namespace tail $this]
            itk_component add hull {frame $itk_interior -class [namespace tail [info class]]} {keep -background -cursor}
            ::itk::internal::Tie [set itk_hull $itk_interior] $this
            itk_initialize {*}$args
        }
        destructor {::itk::internal::Untie $itk_hull [::itk::internal::Windows]}
    }

    Toplevel {
        inherit itk::Archetype
        private variable itk_hull ""

        constructor {args} {
            set itk_interior [namespace tail $this]
            itk_component add hull {toplevel $itk_interior -class [namespace tail [info class]]} {
                keep -menu -background -cursor -takefocus
            }
            ::itk::internal::Tie [set itk_hull $itk_interior] $this
            itk_initialize {*}$args
        }
        destructor {::itk::internal::Untie $itk_hull [::itk::internal::Windows]}

        itk_option define -title title Title "" {wm title $itk_hull $itk_option(-title)}
    }
}

proc ::itk::internal::Define {name} {
    variable classes
    if {![::itcl::is class ::itk::$name]} {uplevel #0 [list ::itcl::class ::itk::$name [dict get $classes $name]]}
}

# auto_reset forgets the index, and so this is also its trace.
proc ::itk::internal::Offer {name args} {
    set ::auto_index(::itk::$name) [list ::itk::internal::Define $name]
    trace add variable ::auto_index(::itk::$name) unset [list ::itk::internal::Offer $name]
}

apply {{} {
    foreach name {Archetype Widget Toplevel} {
        if {[namespace which ::auto_load] eq "" || [interp issafe]} {Define $name} else {Offer $name}
    }

    set groups {
        text     {-foreground -font}
        active   {-activebackground -activeforeground -disabledforeground}
        ring     {-highlightcolor -highlightthickness}
        select   {-selectbackground -selectborderwidth -selectforeground}
        insert   {-insertbackground -insertborderwidth -insertofftime -insertontime -insertwidth}
    }
    foreach {classes parts} {
        {Frame Toplevel}          {}
        {Label Message}           {text ring}
        {Button Menubutton}       {text ring active}
        {Checkbutton Radiobutton} {text ring active -selectcolor}
        {Entry Text}              {text ring select insert}
        Canvas                    {ring select insert}
        Listbox                   {text ring select}
        Menu                      {text active -selectcolor -tearoff}
        Scale                     {text ring -activebackground -troughcolor}
        Scrollbar                 {ring -activebackground -activerelief -troughcolor}
    } {
        set options [concat {*}[lmap part $parts {expr {[dict exists $groups $part] ? [dict get $groups $part] : $part}}]]
        set script [list keep -background -cursor {*}$options]
        if {"ring" in $parts} {append script \n {rename -highlightbackground -background background Background}}
        foreach class $classes {::itk::usual $class $script}
    }
} ::itk::internal}
