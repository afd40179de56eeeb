# The floor: a plain proc that ignores its method word.

proc point {method} {}
proc newPoint {x y z} {return point}
