# The command line of the differential tests. The exit status is 1 if anything was found.

set usage {usage: TCLLIBPATH=BUILD CLOAK_TCLSH9=TCLSH9 tclsh tests/differential/run.tcl ?OPTION VALUE ...?

  -language NAME     oo, itcl, or late: TclOO programs that load cloak::oo midway (oo)
  -from SEED         the first seed (1)
  -count N           how many seeds (1000)
  -findings N        stop after this many findings (5)
  -timeout SECONDS   time allowed for one program (30)
  -subject TCLSH     the subject's shell (this one)
  -oracle TCLSH      the oracle's shell (CLOAK_TCLSH9, or this one if it is Tcl 9)
  -native 0|1        the subject is the native system too (0)
  -setup SCRIPT      run in the subject before the first program
  -oraclesetup SCRIPT
                     the same for the oracle
  -show SEED         print one program with the oracle's events, and compare nothing}

source [file join [file dirname [info script]] driver.tcl]

proc refuse {message} {
    puts stderr $message
    exit 2
}

proc checkedOptions {words} {
    if {[llength $words] % 2} {refuse $::usage}
    foreach {option value} $words {
        if {$option ne "-show" && ![dict exists $differential::defaults $option]} {refuse $::usage}
        if {$option in {-from -count -findings -timeout -show} && ![regexp {^[1-9]\d*$} $value]} {
            refuse "$option takes a positive integer"
        }
        if {$option eq "-language" && $value ni {oo itcl late}} {refuse "-language takes oo, itcl or late"}
        if {$option eq "-native" && $value ni {0 1}} {refuse "-native takes 0 or 1"}
    }
    dict merge $differential::defaults $words
}

proc show {options} {
    set program [differential::generate [dict get $options -language] [dict get $options -show]]
    differential::start [dict replace $options -native 1]
    process::send oracle $program
    lassign [process::receive oracle] ending trace
    differential::stop
    foreach step $program events [lrange $trace 0 end-1] {
        puts "$step\n#   [wire::encode $events]"
    }
    if {$ending ne "trace"} {puts "# the oracle ends in a $ending"}
}

proc compare {options} {
    set started [clock milliseconds]
    set report [differential::run {*}$options]
    set seconds [expr {([clock milliseconds] - $started) / 1000.0}]
    dict with report {}
    foreach finding $findings {puts [differential::describe $finding]\n}
    dict for {reason count} $excluded {puts "$count excluded: $reason"}
    puts [format "%d agreed, %d findings, in %.1f s" $compared [llength $findings] $seconds]
    exit [expr {[llength $findings] > 0}]
}

set options [checkedOptions $argv]
try {
    if {[dict exists $options -show]} {show $options} else {compare $options}
} trap {DIFFERENTIAL SETUP} message - trap {POSIX ENOENT} message {
    refuse $message
}
