# Any Tcl value as one line of a pipe.

namespace eval wire {
    proc configure {channel} {chan configure $channel -encoding utf-8 -translation lf -buffering line}
    proc encode {value} {string map {\\ \\\\ \n \\n} $value}
    proc decode {line} {string map {\\\\ \\ \\n \n} $line}
}
