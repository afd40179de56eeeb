# The parts of cloak::widget that run once for a class, or seldom.

namespace eval ::cloak::Widget::define {
    namespace path [expr {[package provide cloak::oo] eq "" ? "::cloak::define" : "::oo::define ::cloak::define"}]
}

# How the hulls of a class are made: a command, the class of the windows, and one of these words.
#   direct    the command is Tk's, and is to be given the path and -class
#   prefix    it is a prefix that makes one of Tk's widgets
#   foreign   it is a prefix that makes a widget whose command may outlive the window
proc ::cloak::Widget::Recipe {type class} {
    if {[package provide Tk] eq ""} {uplevel #0 {package require Tk}}
    set name [namespace tail $class]
    set command [namespace eval [namespace qualifiers $class]:: [list ::namespace which -command $type]]
    if {$command eq ""} {return [list [list ::cloak::Widget::Adapt $type $name] $name foreign]}
    set isScript [expr {[info procs $command] ne "" || [interp alias {} $command] ne ""}]
    if {!$isScript && [regexp {^::(tk::|ttk::)?(frame|labelframe|toplevel)$} $command]} {return [list $command $name direct]}
    if {!$isScript && [regexp {^::ttk::(button|checkbutton|combobox|entry|label|menubutton|notebook|panedwindow|progressbar|radiobutton|scale|scrollbar|separator|sizegrip|spinbox|toggleswitch|treeview)$} $command]} {
        set sample [$command .cloakSample]
        set themedClass [winfo class $sample]
        destroy $sample
        return [list [list ::cloak::Widget::Themed $command $name $themedClass] $name prefix]
    }
    if {!$isScript && [regexp {^::(tk::)?(button|canvas|checkbutton|entry|label|listbox|menu|menubutton|message|panedwindow|radiobutton|scale|scrollbar|spinbox|text)$} $command]} {
        return [list [list $command] $name prefix]
    }
    list [list ::cloak::Widget::Adapt $command $name] $name foreign
}

# A themed widget behaves through the bindings of its class, so it keeps those behind its new one.
proc ::cloak::Widget::Themed {command class themedClass path args} {
    $command $path -class $class {*}$args
    bindtags $path [linsert [bindtags $path] 2 $themedClass]
}

# Only trying tells whether a program's own widget takes -class. A widget class of ours has its own.
proc ::cloak::Widget::Adapt {command class path args} {
    variable refusesClass
    if {[winfo exists $path]} {
        return -code error -errorcode [list TK WINDOW EXISTS $path] \
            "window name \"[lindex [split $path .] end]\" already exists in parent"
    }
    set isOurs [::cloak::info object isa typeof $command ::cloak::widget]
    try {
        if {$isOurs || [info exists refusesClass($command)] ||
                [catch {uplevel #0 [list $command $path -class $class {*}$args]}]} {
            destroy $path
            uplevel #0 [list $command $path {*}$args]
            if {!$isOurs} {set refusesClass($command) 1}
        }
        winfo class $path
    } on error {message options} {
        destroy $path
        return -options $options $message
    }
}

# Has the window's objects destroyed after its other bindings for <Destroy>. One of those may break, so a window that
# is already going is looked at again when Tcl is idle.
proc ::cloak::Widget::Follow {path isGoing} {
    bind CloakWidget <Destroy> {::cloak::Widget::Destroyed %W}
    if {"CloakWidget" ni [bindtags $path]} {bindtags $path [list {*}[bindtags $path] CloakWidget]}
    if {$isGoing} {set ::cloak::Widget::lookAgain($path) [after idle [list ::cloak::Widget::Destroyed $path]]}
}

proc ::cloak::Widget::Destroyed {path} {
    variable lookAgain
    if {[info exists lookAgain($path)]} {
        after cancel $lookAgain($path)
        unset lookAgain($path)
    }
    Gone $path
}
