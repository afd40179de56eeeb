# A tree-walking interpreter for a small prefix language: a class for each kind of node, and a scope
# object for each call.

$metaclass create Scope {
    variable values functions
    constructor {known} {set values {}; set functions $known}
    method get {name} {dict get $values $name}
    method put {name value} {dict set values $name $value; return $value}
    method define {name function} {dict set functions $name $function; return 0}
    method function {name} {dict get $functions $name}
    method child {} {Scope new $functions}
}

$metaclass create Node {
    variable children
    constructor {} {set children {}}
    destructor {foreach child $children {$child destroy}}
    method Adopt {source} {lindex [lappend children [parse $source]] end}
    method holds {scope} {expr {[my evaluate $scope] != 0}}
}

$metaclass create Number {
    superclass Node
    variable value
    constructor {number} {next; set value $number}
    method evaluate {scope} {return $value}
}

$metaclass create Reference {
    superclass Node
    variable name
    constructor {word} {next; set name $word}
    method evaluate {scope} {$scope get $name}
}

$metaclass create Assignment {
    superclass Node
    variable name value
    constructor {word source} {next; set name $word; set value [my Adopt $source]}
    method evaluate {scope} {$scope put $name [$value evaluate $scope]}
}

$metaclass create Unary {
    superclass Node
    variable operand
    constructor {source} {next; set operand [my Adopt $source]}
    method evaluate {scope} {my Apply [$operand evaluate $scope]}
}
$metaclass create Negation {superclass Unary; method Apply {a} {expr {-$a}}}
$metaclass create Not {superclass Unary; method Apply {a} {expr {!$a}}}

$metaclass create Binary {
    superclass Node
    variable left right
    constructor {first second} {next; set left [my Adopt $first]; set right [my Adopt $second]}
    method evaluate {scope} {my Apply [$left evaluate $scope] [$right evaluate $scope]}
}
$metaclass create Sum {superclass Binary; method Apply {a b} {expr {$a + $b}}}
$metaclass create Difference {superclass Binary; method Apply {a b} {expr {$a - $b}}}
$metaclass create Product {superclass Binary; method Apply {a b} {expr {$a * $b}}}
$metaclass create Remainder {superclass Binary; method Apply {a b} {expr {$a % $b}}}
$metaclass create Less {superclass Binary; method Apply {a b} {expr {$a < $b}}}
$metaclass create Equal {superclass Binary; method Apply {a b} {expr {$a == $b}}}

$metaclass create And {
    superclass Binary
    variable left right
    method evaluate {scope} {expr {[$left holds $scope] && [$right holds $scope]}}
}

$metaclass create While {
    superclass Binary
    variable left right
    method evaluate {scope} {
        while {[$left holds $scope]} {$right evaluate $scope}
        return 0
    }
}

$metaclass create If {
    superclass Binary
    variable left right test
    constructor {condition yes no} {next $yes $no; set test [my Adopt $condition]}
    method evaluate {scope} {
        if {[$test holds $scope]} {$left evaluate $scope} else {$right evaluate $scope}
    }
}

$metaclass create Sequence {
    superclass Node
    variable children
    constructor {args} {next; foreach source $args {my Adopt $source}}
    method evaluate {scope} {
        foreach child $children {set value [$child evaluate $scope]}
        return $value
    }
}

$metaclass create Function {
    superclass Node
    variable name parameters body
    constructor {word names source} {next; set name $word; set parameters $names; set body [my Adopt $source]}
    method evaluate {scope} {$scope define $name [self]}
    method invoke {caller values} {
        set scope [$caller child]
        foreach parameter $parameters value $values {$scope put $parameter $value}
        set result [$body evaluate $scope]
        $scope destroy
        return $result
    }
}

$metaclass create Call {
    superclass Sequence
    variable name children
    constructor {word args} {next {*}$args; set name $word}
    method evaluate {scope} {
        [$scope function $name] invoke $scope [lmap child $children {$child evaluate $scope}]
    }
}

set spelling {@NEW new @DESTROY {$scope destroy; $tree destroy}}
