# Loads the extensions of this folder, which are built beside the package that TCLLIBPATH names.

# NAME is portable, portable_native, probe, bound or internals. Empty if there is no such build.
proc extensionFile {name} {
    foreach folder $::auto_path {
        set file [file join $folder tests capi lib$name[info sharedlibextension]]
        if {[file exists $file]} {return $file}
    }
}
