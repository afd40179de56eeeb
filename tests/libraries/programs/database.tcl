# TDBC, whose C code needs Tcl's own TclOO, beside objects of the program's own.
# The argument is the driver: sqlite3, or odbc on SQLite.

oo::class create Book {
    variable title year
    constructor {row} {dict with row {}}
    method describe {} {return "$title ($year)"}
}

set driver [lindex $argv 0]
package require tdbc::$driver
tdbc::${driver}::connection create db [dict get {sqlite3 :memory: odbc {DRIVER=SQLite3;DATABASE=:memory:}} $driver]
db allrows {CREATE TABLE books (title TEXT, year INTEGER)}
db transaction {
    foreach {title year} {Emma 1815 Ulysses 1922 Dracula 1897} {
        db allrows {INSERT INTO books VALUES (:title, :year)}
    }
}
set books [lmap row [db allrows {SELECT * FROM books ORDER BY year}] {Book new $row}]
puts [lmap book $books {$book describe}]

# The connection also works from the methods of the other engine.
oo::class create Shelf {
    method since {year} {
        set found {}
        db foreach row {SELECT * FROM books WHERE year >= :year ORDER BY title} {
            lappend found [[Book new $row] describe]
        }
        return $found
    }
}
puts [list [catch {db allrows {SELECT * FROM nowhere}} message] $message]
set recent [[Shelf new] since 1850]
db close
puts $recent
