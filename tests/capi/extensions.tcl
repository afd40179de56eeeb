# Loads the extensions of this folder, which are built beside the package that TCLLIBPATH names.

# NAME is one of those in CMakeLists.txt. Empty if there is no such build.
proc ::extensionFile {name} {
    set prefix [expr {$::tcl_platform(platform) eq "windows" ? "" : "lib"}]
    foreach folder $::auto_path {
        foreach part {capi lookup} {
            set file [file join $folder tests $part $prefix$name[info sharedlibextension]]
            if {[file exists $file]} {return $file}
        }
    }
}

# Whether memory has been lost so far. Only a Tcl that is itself sanitized can tell; see tools/build-tcl.
proc ::hasLeaked {} {
    if {![info exists ::env(CLOAK_WATCHED)]} {return 0}
    load [extensionFile internals] Internals
    internals::leaks
}
