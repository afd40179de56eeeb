# The program of interpreter-oo.tcl in [incr Tcl].

itcl::class Scope {
    private variable values {}
    private variable functions
    constructor {known} {set functions $known}
    method get {name} {dict get $values $name}
    method put {name value} {dict set values $name $value; return $value}
    method define {name function} {dict set functions $name $function; return 0}
    method function {name} {dict get $functions $name}
    method child {} {Scope ::#auto $functions}
}

itcl::class Node {
    protected variable children {}
    destructor {foreach child $children {itcl::delete object $child}}
    protected method adopt {source} {lindex [lappend children [parse $source]] end}
    method evaluate {scope}
    method holds {scope} {expr {[evaluate $scope] != 0}}
}

itcl::class Number {
    inherit Node
    private variable value
    constructor {number} {set value $number}
    method evaluate {scope} {return $value}
}

itcl::class Reference {
    inherit Node
    private variable name
    constructor {word} {set name $word}
    method evaluate {scope} {$scope get $name}
}

itcl::class Assignment {
    inherit Node
    private variable name
    private variable value
    constructor {word source} {set name $word; set value [adopt $source]}
    method evaluate {scope} {$scope put $name [$value evaluate $scope]}
}

itcl::class Unary {
    inherit Node
    private variable operand
    constructor {source} {set operand [adopt $source]}
    protected method operate {a}
    method evaluate {scope} {operate [$operand evaluate $scope]}
}

itcl::class Binary {
    inherit Node
    protected variable left
    protected variable right
    constructor {first second} {set left [adopt $first]; set right [adopt $second]}
    protected method operate {a b}
    method evaluate {scope} {operate [$left evaluate $scope] [$right evaluate $scope]}
}

# Constructors are not inherited, so each operator hands its arguments on.
foreach {class formula} {Negation {-$a} Not {!$a}} {
    itcl::class $class "
        inherit Unary
        constructor {source} {Unary::constructor \$source} {}
        protected method operate {a} {expr {$formula}}"
}
foreach {class operator} {Sum + Difference - Product * Remainder % Less < Equal ==} {
    itcl::class $class "
        inherit Binary
        constructor {first second} {Binary::constructor \$first \$second} {}
        protected method operate {a b} {expr {\$a $operator \$b}}"
}

itcl::class And {
    inherit Binary
    constructor {first second} {Binary::constructor $first $second} {}
    method evaluate {scope} {expr {[$left holds $scope] && [$right holds $scope]}}
}

itcl::class While {
    inherit Binary
    constructor {first second} {Binary::constructor $first $second} {}
    method evaluate {scope} {
        while {[$left holds $scope]} {$right evaluate $scope}
        return 0
    }
}

itcl::class If {
    inherit Binary
    private variable test
    constructor {condition yes no} {Binary::constructor $yes $no} {set test [adopt $condition]}
    method evaluate {scope} {
        if {[$test holds $scope]} {$left evaluate $scope} else {$right evaluate $scope}
    }
}

itcl::class Sequence {
    inherit Node
    constructor {args} {foreach source $args {adopt $source}}
    method evaluate {scope} {
        foreach child $children {set value [$child evaluate $scope]}
        return $value
    }
}

itcl::class Function {
    inherit Node
    private variable name
    private variable parameters
    private variable body
    constructor {word names source} {set name $word; set parameters $names; set body [adopt $source]}
    method evaluate {scope} {$scope define $name $this}
    method invoke {caller values} {
        set scope [$caller child]
        foreach parameter $parameters value $values {$scope put $parameter $value}
        set result [$body evaluate $scope]
        itcl::delete object $scope
        return $result
    }
}

itcl::class Call {
    inherit Sequence
    private variable name
    constructor {word args} {Sequence::constructor {*}$args} {set name $word}
    method evaluate {scope} {
        [$scope function $name] invoke $scope [lmap child $children {$child evaluate $scope}]
    }
}

set spelling {@NEW ::#auto @DESTROY {itcl::delete object $scope $tree}}
