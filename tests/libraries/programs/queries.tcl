# Objects keep values that look like numbers and bytes, and SQLite stores each by the type that it has by then.
package require sqlite3
sqlite3 db :memory:
db eval {create table kept(route, value)}

oo::class create Holder {
    variable value
    constructor {{first {}}} {set value $first}
    method plainly {given} {set value $given}
    method unlessEmpty {given} {if {$given != ""} {set value $given}}
    method unlessSame {given} {if {$given ne $value} {set value $given}}
    method joined {given} {set value $given[my Nothing]}
    method cut {given} {set value [string range $given 0 3]}
    method viaMy {given} {my plainly $given}
    method constant {given} {set value 0}
    forward forwarded my plainly
    method Nothing {} {}
    method save {route} {db eval {insert into kept values($route, $value)}}
}
oo::class create Heir {
    superclass Holder
    method plainly {given} {next $given}
}

# Scripts, so that each use gets a new value in its own form.
set makers {
    {string cat 0 2134} {string cat 1e 3} {string cat 0x 10} {string cat 1. 50} {expr {6 * 7}} {expr {1 / 4.0}}
    {binary format a* [string cat bytes 1]} {list 1 2} {lindex [split 007,1 ,] 0} {string cat tr ue}
}
# This gives the constant a number's type, wherever it is written.
proc count {} {set n 0; incr n}
count

foreach class {Holder Heir} {
    foreach route {plainly unlessEmpty unlessSame joined cut viaMy constant forwarded} {
        set holder [$class new]
        foreach maker [concat $makers $makers] {
            $holder $route [eval $maker]
            $holder save $route
        }
    }
    foreach maker $makers {[$class new [eval $maker]] save constructor}
}
db eval {select route, typeof(value) as type, quote(value) as quoted from kept} {puts "$route: $type $quoted"}
puts [db eval {select distinct quote(value) from kept where route = 'unlessEmpty' limit 4}]
