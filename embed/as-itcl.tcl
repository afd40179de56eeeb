# Makes "package require Itcl" and "package require Itk" load cloak. This is as-itcl/itcl/pkgIndex.tcl in cloak's folder:
# one level too deep for Tcl to find, unless as-itcl is in TCLLIBPATH.
if {![package vsatisfies [package provide Tcl] 8.6-]} return

apply {{dir} {
    # A safe interpreter cannot look outside its path, so cloak's own folder must be on that too.
    if {![interp issafe]} {
        set dir [file join {*}[lrange [file split [file normalize [file join $dir pkgIndex.tcl]]] 0 end-3]]
        source [file join $dir pkgIndex.tcl]
    }
    if {![llength [package versions cloak]]} return

    # Tcl reads the indexes in TCLLIBPATH last, so the native versions are known by now, and are taken over too.
    foreach {names releases} {{Itcl itcl} {4.3.2 3.4.3} {Itk itk} {4.1.0 3.4.2}} {
        foreach name $names {
            foreach release [concat $releases [package versions $name]] {
                package ifneeded $name $release [list apply {{name release} {
                    package require cloak::itcl
                    ::itcl::internal::SuitRequest [list package require -exact $name $release] enter
                }} $name $release]
            }
        }
    }
}} $dir
