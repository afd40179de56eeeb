# A class of cloak's own language may take the place that an import has kept for it.
package require cloak::itcl
namespace eval kit {namespace export *}
set auto_index(::kit::Dial) {cloak::class create ::kit::Dial; cloak::class create ::kit::Knob}
set auto_index(::kit::Knob) $auto_index(::kit::Dial)
namespace import kit::*
puts [list [Dial create a] [Dial create b] [Knob create c]]
