# The ratios of the programs and the core workloads as an SVG bar chart: a panel for each of cloak's
# systems, each on its own scale, with a dashed line where the native system stands.

namespace eval chart {
    variable labelWidth 130
    variable panelWidth 230
    variable longestBar 170
    variable rowHeight 20
    variable top 56

    proc text {x y content {attributes ""}} {
        return "<text x=\"$x\" y=\"$y\"$attributes>$content</text>"
    }

    proc rowY {row} {
        variable top
        variable rowHeight
        expr {$top + $row * $rowHeight}
    }

    proc panel {left title ratios} {
        variable longestBar
        set scale [expr {$longestBar / [tcl::mathfunc::max 1.0 {*}[concat {*}$ratios]]}]
        set parts [list [text $left [expr {[rowY 0] - 10}] $title { font-weight="bold"}]]
        set row 0
        foreach ratio $ratios {
            set y [rowY $row]
            incr row
            if {$ratio eq ""} continue
            set length [expr {round($ratio * $scale)}]
            lappend parts "<rect x=\"$left\" y=\"$y\" width=\"$length\" height=\"14\" fill=\"#4c8bc9\"/>" \
                [text [expr {$left + max($length, round($scale)) + 5}] [expr {$y + 11}] [format %.1fx $ratio]]
        }
        set x [expr {$left + round($scale)}]
        lappend parts "<path d=\"M$x [expr {[rowY 0] - 4}]V[rowY $row]\" stroke=\"#222\" stroke-dasharray=\"3 3\"/>"
    }

    proc draw {title names panels} {
        variable labelWidth
        variable panelWidth
        set width [expr {$labelWidth + $panelWidth * max([dict size $panels], 2)}]
        set height [rowY [expr {[llength $names] + 1}]]
        set parts [list "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"$width\" height=\"$height\"\
            font-family=\"sans-serif\" font-size=\"12\" fill=\"#222\">" \
            {<rect width="100%" height="100%" fill="white"/>} [text 10 20 $title { font-size="14"}]]
        set row -1
        foreach name $names {
            lappend parts [text [expr {$labelWidth - 8}] [expr {[rowY [incr row]] + 11}] $name { text-anchor="end"}]
        }
        set column -1
        dict for {heading ratios} $panels {
            lappend parts {*}[panel [expr {$labelWidth + [incr column] * $panelWidth}] $heading $ratios]
        }
        join [lappend parts </svg>] \n
    }
}

proc chart {results chosen} {
    set names [lmap name [list {*}[workloadsIn packaged] {*}[workloadsIn core] mean {*}[workloadsIn programs]] {
        expr {[dict exists $results $name] || $name in [meansIn $results] ? $name : [continue]}
    }]
    set panels {}
    foreach system [ours $chosen] {
        dict set panels "[label $system] against [label [rivalOf $system]]" \
            [lmap name $names {ratio $results $name $system}]
    }
    chart::draw "Times faster, or smaller, on Tcl [info patchlevel]. Dashed: the native system." $names $panels
}
