# Prints four lines for LocateTcl.cmake: this Tcl's version, its shell, the folders that may hold its
# headers and those that may hold its stub archive, both as CMake lists with the likeliest first.
package require Tcl 8.6-

set version [info tclversion]
set shell [file dirname [file normalize [file join [info nameofexecutable] follow-links]]]
set home [file dirname [file dirname $shell]]

# Where a configured folder is now, if the installation was moved as a whole.
proc moved {key} {
    set prefix [file dirname [tcl::pkgconfig get bindir,runtime]]
    set folder [tcl::pkgconfig get $key,runtime]
    if {[string first $prefix/ $folder] != 0} {return $folder}
    return $::home[string range $folder [string length $prefix] end]
}

set includeDirs [list [moved includedir] $home/generic $home/include/tcl$version $home/include \
        [tcl::pkgconfig get includedir,runtime]]
set libraryDirs [list [moved libdir] [file dirname $shell] $home/lib [tcl::pkgconfig get libdir,runtime]]
puts [join [list $version $shell [join $includeDirs ";"] [join $libraryDirs ";"]] \n]
