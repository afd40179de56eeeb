package require stack

Stack create plates
plates push red
plates push blue
cloak::copy plates spare
puts "[plates pop] [plates pop], and the copy still has [spare pop]"
catch {plates pop} message
puts $message

cloak::class create LoudStack {
    superclass Stack
    method push {item} {next [string toupper $item]}
}
LoudStack create loud
loud push hello
puts [loud pop]
