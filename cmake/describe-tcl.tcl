# Prints five lines for LocateTcl.cmake: this Tcl's patch level; its shell; and, as CMake lists, the folders
# that may hold its headers, those that may hold its stub archive, and those it searches for packages.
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

set includeDirs [list [moved includedir] $home/generic $home/include/tcl$version $home/include $home/Headers \
        [tcl::pkgconfig get includedir,runtime]]
set libraryDirs [list [moved libdir] [file dirname $shell] $home/lib [tcl::pkgconfig get libdir,runtime]]
set packageDirs [list {*}[expr {[info exists tcl_pkgPath] ? $tcl_pkgPath : ""}] $home/lib]
chan configure stdout -translation lf -encoding utf-8
puts [info patchlevel]\n$shell
foreach folders [list $includeDirs $libraryDirs $packageDirs] {puts [join $folders ";"]}
