# What was imported before it was loaded stays imported, and a command that exists is left alone.
package require Itcl
namespace eval kit {namespace export *; proc present {} {return mine}}
set auto_index(::kit::present) {proc ::kit::present {} {return indexed}}
set auto_index(::kit::Dial) {itcl::class ::kit::Dial {}; itcl::class ::kit::Knob {}}
set auto_index(::kit::Knob) $auto_index(::kit::Dial)
namespace eval app {
    namespace import ::kit::*
    puts [list [itcl::is class ::kit::Dial] [present]]
    puts [list [Dial a] [Dial b] [Knob c] [namespace origin Knob] [c info class]]
}
