# Starts an installed program, gives it its main job through Tk's "send", and prints the outcome and whose Itcl it has.
#
#   wish drive.tcl redet|skycat FOLDER     FOLDER is empty, and becomes the program's home

lassign $argv program env(HOME)
wm withdraw .

proc write {name bytes} {
    set channel [open [set path [file join $::env(HOME) $name]] wb]
    puts -nonewline $channel $bytes
    close $channel
    return $path
}

# A FITS image of 16 by 12 pixels, whose values count up from 0.
proc picture {} {
    foreach {key value} {SIMPLE T BITPIX 8 NAXIS 2 NAXIS1 16 NAXIS2 12} {append header [format "%-8s= %20s%50s" $key $value ""]}
    for {set value 0} {$value < 16 * 12} {incr value} {lappend values $value}
    binary format A2880a2880 ${header}END [binary format c* $values]
}

# Runs COMMAND, and then JOB in its interpreter until that succeeds, for a minute at most.
proc drive {command job} {
    set others [winfo interps]
    set child [exec setsid {*}$command >@ stderr &]
    for {set tries 0} {$tries < 120} {incr tries} {
        after 500
        set outcome "no window appeared"
        foreach name [winfo interps] {
            if {$name in $others || [catch {send $name $job} outcome]} continue
            puts [list $outcome [send $name {expr {[package provide cloak::itcl] eq "" ? "native" : "cloak"}}]]
            exec kill -- -$child
            exit
        }
    }
    puts stderr "$command: $outcome"
    catch {exec kill -- -$child}
    exit 1
}

switch $program {
    redet {
        drive [list redet -p tcl [write words "lamp\nlimp\nlump\nloop\n"]] {
            if {[focus -lastfor .] ne $REG} {error "it has not finished starting"}
            $REG delete 0 end
            $REG insert 0 {l[ai]mp}
            ExecuteRegexp
            regexp -all -inline {\S+} [$OUT get 1.0 end]
        }
    }
    skycat {
        # With a list of catalogues of its own, it asks no server for one.
        file mkdir [file join $env(HOME) .skycat]
        write .skycat/skycat.cfg "serv_type: local\nlong_name: none\nshort_name: none\nurl: /dev/null\n"
        drive [list skycat -file [write picture.fits [picture]]] {
            set image [[.skycat1 component image] get_image]
            if {[$image isclear]} {error "the image has not been loaded"}
            [.skycat1 component image] scale 4 4
            list [$image width] [$image height] [lindex [$image get 16 12 image] 2] [$image scale]
        }
    }
}
