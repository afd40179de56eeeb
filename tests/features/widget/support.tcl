# What the tests of widgets share. Each test has Tk, and leaves no window or class behind.

testConstraint tk
preload {package require cloak::widget}
source [file join [file dirname [info script]] .. .. oo support.tcl]

fixture windows {name description body result} {
    lappend ::support::atStart(variables) {*}[info globals]
    uplevel #0 [list test $name $description -constraints tk -body $body -result $result -cleanup {
        foreach class [cloak::info class subclasses cloak::Widget::Base] {catch {$class destroy}}
        destroy {*}[winfo children .]
        option clear
        sweep
    }]
}

fixture codeOf {script} {
    catch {uplevel 1 $script} _ options
    dict get $options -errorcode
}

# The windows and the widgets' commands that exist.
fixture remains {} {
    concat [winfo children .] [lsearch -all -inline [info commands .?*] *] [info commands ::cloak::Widget::hull*]
}
