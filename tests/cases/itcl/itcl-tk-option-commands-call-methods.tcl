# In Itk 4, a component's option commands can call the methods and procs of the class that adds it.
package require Tk
package require Itcl
package require Itk
wm withdraw .
itcl::class Pad {
    inherit itk::Widget
    private method first {} {return -text}
    proc second {} {return -font}
    constructor {} {itk_component add title {label $itk_interior.title} {keep [first] [second]}}
}
Pad .p
puts [lmap option {-text -font -relief} {catch {.p cget $option}}]
exit
