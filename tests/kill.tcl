# Ends a process at once, on any system.
proc ::killProcess {id} {
    if {$::tcl_platform(platform) eq "windows"} {
        exec taskkill /F /PID $id
    } else {
        exec sh -c {kill -KILL "$1"} sh $id
    }
}
