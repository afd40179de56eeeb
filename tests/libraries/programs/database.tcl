# TDBC, whose C code needs Tcl's own TclOO, beside objects of the program's own.

if {[namespace which cloak::native] eq ""} {
    interp alias {} native {} uplevel 0
} else {
    interp alias {} native {} cloak::native
}

oo::class create Book {
    variable title year
    constructor {row} {dict with row {}}
    method describe {} {return "$title ($year)"}
}

native {
    package require tdbc::sqlite3
    tdbc::sqlite3::connection create db :memory:
    db allrows {CREATE TABLE books (title TEXT, year INTEGER)}
    db transaction {
        foreach {title year} {Emma 1815 Ulysses 1922 Dracula 1897} {
            db allrows {INSERT INTO books VALUES (:title, :year)}
        }
    }
    set books [lmap row [db allrows {SELECT * FROM books ORDER BY year}] {Book new $row}]
}
puts [lmap book $books {$book describe}]

# The connection goes on working outside, and from the methods of the other engine.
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
