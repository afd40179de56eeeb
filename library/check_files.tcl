# Checking a folder, first step: finding a project's Tcl files, and reading them however they were saved.

namespace eval ::cloak::Check {}

# Whether one of PATTERNS matches the name of PATH, or its path from ROOT on, or the whole.
proc ::cloak::Check::IsExcluded {path root patterns} {
    set within [file join {} {*}[lrange [file split $path] [llength [file split $root]] end]]
    foreach pattern $patterns {
        set pattern [string trimright [regsub {^\./} $pattern {}] /]
        foreach name [list [file tail $path] $within $path [file normalize $path]] {
            if {[string match $pattern $name]} {return 1}
        }
    }
    return 0
}

proc ::cloak::Check::BytesOf {path args} {
    set channel [open $path rb]
    try {read $channel {*}$args} finally {close $channel}
}

# A script may name its shell in its first line, or have sh start that.
proc ::cloak::Check::IsTcl {path} {
    if {[string tolower [file extension $path]] in {.tcl .tm .itcl .itk}} {return 1}
    set shell {(?:tclsh|wish|tclkit|itclsh|itkwish|expect|cloak)[\d.]*\M}
    expr {![catch {BytesOf $path 1024} start] &&
        [regexp "^(?:\xef\xbb\xbf)?#!(?:\[^\r\n\]*|\[^\r\n\]*(?:\[\r\n\]+#\[^\r\n\]*)+\\\\\\s+exec +\[^\r\n\]*)\\m$shell" $start]}
}

# Hidden folders, such as .git, are passed over, and so are links to folders, which may lead in a circle.
proc ::cloak::Check::FilesBelow {folder root excluded} {
    set files {}
    foreach path [lsort [glob -nocomplain -directory $folder *]] {
        if {[IsExcluded $path $root $excluded]} continue
        if {[file isfile $path]} {
            if {[IsTcl $path]} {lappend files $path}
        } elseif {[file type $path] eq "directory"} {
            lappend files {*}[FilesBelow $path $root $excluded]
        }
    }
    return $files
}

# Each file once, whatever links lead to it.
proc ::cloak::Check::FilesIn {paths excluded} {
    set byTarget {}
    foreach path $paths {
        foreach file [expr {[file isdirectory $path] ? [FilesBelow $path $path $excluded] : [list $path]}] {
            set target [file dirname [file normalize [file join $file follow-links]]]
            if {![dict exists $byTarget $target]} {dict set byTarget $target [file normalize $file]}
        }
    }
    dict values $byTarget
}

# ORDER is "s" for little-endian and "S" for big.
proc ::cloak::Check::FromUtf16 {bytes order} {
    binary scan $bytes $order* units
    set native [binary format t* $units]
    if {[package vsatisfies [package provide Tcl] 9-]} {return [encoding convertfrom -profile replace utf-16 $native]}
    encoding convertfrom unicode $native
}

proc ::cloak::Check::Decoded {bytes} {
    switch -glob -- [binary encode hex [string range $bytes 0 1]] {
        fffe - ??00 {return [FromUtf16 $bytes s]}
        feff - 00?? {return [FromUtf16 $bytes S]}
    }
    # As for "source", whatever follows this character is data.
    if {[set end [string first \x1a $bytes]] >= 0} {set bytes [string range $bytes 0 $end-1]}
    if {![catch {encoding convertfrom utf-8 $bytes} text] && [encoding convertto utf-8 $text] eq $bytes} {return $text}
    encoding convertfrom iso8859-1 [regsub {^\xef\xbb\xbf} $bytes {}]
}

proc ::cloak::Check::TextOf {path} {
    string map {\r\n \n \r \n} [string trimleft [Decoded [BytesOf $path]] \ufeff]
}
