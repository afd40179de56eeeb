# What drives the classes of simulation-oo.tcl or simulation-itcl.tcl. Their `spelling` is written into the
# bodies, so that making and destroying objects costs no call of ours.

proc simulate {jobs gap paces} [string map $spelling {
    set clock [Clock @NEW]
    set sink [Sink @NEW $clock]
    set line [list [Source @NEW $clock] {*}[lmap pace $paces {Station @NEW $clock $pace}]]
    foreach part $line successor [list {*}[lrange $line 1 end] $sink] {
        $part listen done [list $successor accept]
        $part listen started [list $sink noteStart]
    }
    [lindex $line 0] start $jobs $gap
    $clock run
    set report [$sink report]
    @DESTROY
    return $report
}]
