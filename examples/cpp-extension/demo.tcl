package require account

cloak::class create Savings {
    superclass Account
    method deposit {amount} {next [expr {$amount + $amount / 10}]}
    method statement {} {return "[my configure -owner]: [my entries]"}
}

Savings create savings Rainy-day
Account create current Everyday
savings deposit 100
savings transfer current 30
puts [savings statement]
puts [current configure]

cloak::copy current spare
current transfer savings 30
puts "empty: [current empty], and its copy: [spare empty]"

foreach mistake {{current deposit} {current deposit lots} {current transfer savings 1}} {
    catch $mistake message
    puts $message
}
