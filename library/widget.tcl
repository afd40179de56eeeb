# The parts of cloak::widget that run once for a class, or seldom.

namespace eval ::cloak::Widget::define {
    namespace path [expr {[package provide cloak::oo] eq "" ? "::cloak::define" : "::oo::define ::cloak::define"}]
}

# The options of Tk's widgets; see given_options.h.
apply {names {foreach name $names {set ::cloak::Widget::tksOptions(-$name) {}}}} {
    activebackground activeborderwidth activeforeground activerelief activestyle anchor aspect autoseparators background
    backgroundimage bd bg bigincrement bitmap blockcursor borderwidth buttonbackground buttoncursor buttondownrelief
    buttonuprelief class closeenough colormap columns command compound confine container cursor default digits direction
    disabledbackground disabledforeground displaycolumns elementborderwidth endline exportselection fg font foreground
    format from handlepad handlesize height highlightbackground highlightcolor highlightthickness image
    inactiveselectbackground increment indicatoron insertbackground insertborderwidth insertofftime insertontime
    insertunfocussed insertwidth invalidcommand jump justify label labelanchor labelwidget length listvariable maximum
    maxundo menu mode offrelief offset offvalue onvalue opaqueresize orient overrelief padding padx pady phase
    placeholder placeholderforeground postcommand proxybackground proxyborderwidth proxyrelief readonlybackground relief
    repeatdelay repeatinterval resolution sashcursor sashpad sashrelief sashwidth screen scrollregion selectbackground
    selectborderwidth selectcolor selectforeground selectimage selectmode selecttype setgrid show showhandle showvalue
    sliderlength sliderrelief spacing1 spacing2 spacing3 startline state striped style tabs tabstyle takefocus tearoff
    tearoffcommand text textvariable tickinterval tile title titlecolumns titleitems to tristateimage tristatevalue
    troughcolor type underline undo use validate validatecommand value values variable visual width wrap wraplength
    xscrollcommand xscrollincrement yscrollcommand yscrollincrement
}

# The command that TYPE means where DECLARER said it, or else to its heir CLASS. A widget is not its own hull.
proc ::cloak::Widget::HullCommand {class declarer type} {
    foreach home [list [namespace qualifiers $declarer] [namespace qualifiers $class] {} ::tk] {
        set command [namespace eval ${home}:: [list ::namespace which -command $type]]
        if {$command ni [list {} $class $declarer]} {return $command}
    }
    return $type
}

# How the hulls of CLASS are made: the command; one of the words below; for a themed widget, its own class; and the
# window class that CLASS has by default.
#   frame     Tk's, takes -class, and has no behaviour to keep
#   themed    Tk's, and takes -class
#   classic   Tk's, and does not
#   other     anyone's
proc ::cloak::Widget::Recipe {class {declarer {}} {type {}}} {
    if {[package provide Tk] eq ""} {uplevel #0 {package require Tk}}
    if {$type ne ""} {
        set command [HullCommand $class $declarer $type]
    } else {
        set command [expr {[::cloak::info object isa typeof ::frame ::cloak::widget] ? "::tk::frame" : "::frame"}]
    }
    set kind other
    set themedClass ""
    if {[info procs $command] eq "" && [interp alias {} $command] eq "" && ![::cloak::info object isa object $command]} {
        switch -regexp -matchvar match $command {
            {^::(tk::|ttk::)?(frame|labelframe|toplevel)$} {set kind frame}
            {^::ttk::(treeview|toggleswitch)$} {lassign [list themed [string totitle [lindex $match 1]]] kind themedClass}
            {^::ttk::(button|checkbutton|combobox|entry|label|menubutton|notebook|panedwindow|progressbar|radiobutton|scale|scrollbar|separator|sizegrip|spinbox)$} {
                lassign [list themed T[string totitle [lindex $match 1]]] kind themedClass
            }
            {^::(tk::)?(button|canvas|checkbutton|entry|label|listbox|menu|menubutton|message|panedwindow|radiobutton|scale|scrollbar|spinbox|text)$} {
                set kind classic
            }
        }
    }
    list $command $kind $themedClass [namespace tail $class]
}

# A program's own widget may take over a window that is there, or leave one behind when it fails.
proc ::cloak::Widget::MakeOther {command path args} {
    if {[winfo exists $path]} {
        return -code error -errorcode [list TK WINDOW EXISTS $path] \
            "window name \"[lindex [split $path .] end]\" already exists in parent"
    }
    try {
        uplevel #0 [list $command $path {*}$args]
        winfo class $path
    } on error {message options} {
        destroy $path
        return -options $options $message
    }
}

# The class of PATH if it is to get another, or else nothing. Unless that was asked for, a widget keeps a class that
# cannot be chosen, and a mega-widget one that it has chosen.
proc ::cloak::Widget::ClassToReplace {path isAskedFor isTksOwn} {
    if {!$isAskedFor} {
        if {[catch {$path configure -class} description] || [llength $description] != 5} return
        if {!$isTksOwn && [lindex $description 3] ne [lindex $description 4]} return
    }
    winfo class $path
}

# A widget behaves through the bindings of its class, so it keeps those behind its new one. Returns the windows inside.
proc ::cloak::Widget::KeepBindings {path former present} {
    set both [list $present $former]
    if {$former in {Frame Labelframe Toplevel TFrame TLabelframe}} {set both [list $present]}
    set tags [bindtags $path]
    set at [lsearch -exact $tags $former]
    if {$at < 0} {set at [lsearch -exact $tags $present]}
    if {$at >= 0} {bindtags $path [lreplace $tags $at $at {*}$both]}
    Descendants $path
}

proc ::cloak::Widget::Descendants {path} {
    concat {*}[lmap child [winfo children $path] {list $child {*}[Descendants $child]}]
}

# Gives a window values from the option database. It may take some of them only as it is made.
proc ::cloak::Widget::Offer {window method args} {
    if {![catch {$window $method {*}$args}]} return
    foreach {option value} $args {catch {$window $method $option $value}}
}

# What to tell Tk of -takefocus, where HULL says VALUE. Tk would go on to ask the widget for what only the hull may have.
proc ::cloak::Widget::TakesFocus {hull formerClass value} {
    if {$value eq "ttk::takefocus"} {return [$hull instate !disabled]}
    if {$value ne "" || $formerClass eq "" || ![regexp Key|Focus [bind $formerClass]]} {return $value}
    expr {[catch {$hull cget -state} state] || $state ne "disabled"}
}

# Itk deletes its object by the name that it had, which is now the widget's.
proc ::cloak::Widget::RetieItk {path hull} {
    if {"itk-delete-$path" in [bindtags $path]} {bind itk-delete-$path <Destroy> [list ::itcl::delete object $hull]}
}

# Whether it is one of either Itcl's and, if a namespace is given, whether that is one of its classes.
proc ::cloak::Widget::IsItclObject {object {namespace {}}} {
    if {[namespace which ::itcl::is] eq "" || ![::itcl::is object $object]} {return 0}
    expr {$namespace eq "" || ([::itcl::is class $namespace] && [::itcl::is object -class $namespace $object])}
}

# Tk has stopped admitting that the window exists, and has yet to run its last bindings.
proc ::cloak::Widget::IsGoing {path} {
    expr {![winfo exists $path] && ![catch {bindtags $path}]}
}

# Has the window's objects destroyed after its other bindings for <Destroy>. One of those may break, so a window that
# is already going is looked at again when Tcl is idle.
proc ::cloak::Widget::Follow {path isGoing} {
    bind CloakWidget <Destroy> {::cloak::Widget::Reached %W}
    if {"CloakWidget" ni [bindtags $path]} {bindtags $path [list {*}[bindtags $path] CloakWidget]}
    if {$isGoing} {LookAgain $path}
}

proc ::cloak::Widget::LookAgain {path} {
    variable lookAgain
    if {![info exists lookAgain($path)]} {set lookAgain($path) [after idle [list ::cloak::Widget::Destroyed $path]]}
}

# A program may have added tags behind ours.
proc ::cloak::Widget::Reached {path} {
    if {[catch {bindtags $path} tags]} {set tags {}}
    foreach tag [lrange $tags [lsearch -exact $tags CloakWidget]+1 end] {
        if {![catch {bind $tag <Destroy>} script] && $script ne ""} {return [LookAgain $path]}
    }
    Destroyed $path
}

proc ::cloak::Widget::Destroyed {path} {
    variable lookAgain
    if {[info exists lookAgain($path)]} {
        after cancel $lookAgain($path)
        unset lookAgain($path)
    }
    Gone $path
}
