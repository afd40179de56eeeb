# Commands from standard input, as tclsh takes them: an error is printed and the next command runs.
namespace eval ::cloakLauncher {
    variable pending ""

    proc readCommands {} {
        set ::tcl_interactive [expr {"stdin" in [chan names] && [isTerminal stdin]}]
        info script ""
        sourceStartupFile
        prompt
        while {[package provide Tk] eq ""} {
            if {![readLine]} return
        }
        awaitLine
    }

    # Tcl reads the console of Windows in UTF-16.
    proc isTerminal {channel} {
        expr {[dict exists [chan configure $channel] -mode] || [chan configure $channel -encoding] in {unicode utf-16}}
    }

    proc sourceStartupFile {} {
        if {![info exists ::env(HOME)]} return
        set name [expr {[package provide Tk] eq "" ? "tclshrc" : "wishrc"}]
        set file [file join $::env(HOME) [expr {$::tcl_platform(platform) eq "windows" ? "$name.tcl" : ".$name"}]]
        if {[file readable $file] && [catch {uplevel #0 [list source $file]} message]} {say stderr $message}
    }

    # Beside Tk, lines are events. A command that enters the event loop must not be overtaken by the next.
    proc awaitLine {} {
        if {"stdin" ni [chan names]} return
        chan event stdin readable [namespace code {
            chan event stdin readable {}
            if {[readLine]} awaitLine elseif {$::tcl_interactive} exit
        }]
    }

    # Returns whether there may be more.
    proc readLine {} {
        variable pending
        if {"stdin" ni [chan names]} {return 0}
        if {[catch {gets stdin line} length]} {
            say stderr $length
            return 0
        }
        if {$length < 0} {return [chan blocked stdin]}
        if {[info complete [append pending $line \n]]} {
            set command [string range $pending 0 end-1]
            set pending ""
            evaluate $command
        }
        prompt
        return 1
    }

    proc evaluate {command} {
        if {$::tcl_interactive} {catch {uplevel #0 [list ::history add $command]}}
        switch -- [catch {uplevel #0 $command} result] {
            0 - 2 {if {$::tcl_interactive && $result ne ""} {say stdout $result}}
            3 {say stderr {invoked "break" outside of a loop}}
            4 {say stderr {invoked "continue" outside of a loop}}
            default {say stderr $result}
        }
    }

    proc prompt {} {
        variable pending
        if {!$::tcl_interactive || "stdout" ni [chan names]} return
        set custom [expr {$pending eq "" ? "::tcl_prompt1" : "::tcl_prompt2"}]
        if {[info exists $custom]} {
            if {![catch {uplevel #0 [set $custom]} message]} {return [flush stdout]}
            say stderr $message
        }
        if {$pending eq ""} {puts -nonewline "% "}
        flush stdout
    }

    # The program may have closed the channel, or printed what its encoding cannot hold.
    proc say {channel text} {
        catch {puts $channel $text}
    }
}
