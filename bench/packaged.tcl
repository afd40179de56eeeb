# Workloads that run other people's programs, unmodified, as Debian packages them.

group packaged

# A parser that Tcllib has generated, on a sum of 150 terms.
workload tcllib-parser usesOoNames {
    package require pt::pgen
    apply [list {} [pt::pgen peg {
        PEG sums (Sum)
            Sum <- Product (('+' / '-') Product)* ;
            Product <- Atom (('*' / '/') Atom)* ;
            Atom <- Name / Number / '(' Sum ')' ;
            leaf: Number <- [0-9]+ ;
            leaf: Name <- [a-z]+ ;
        END;
    } oo -class Sums -name sums -package sums]]
    loop {
        for {set k 0} {$k < 150} {incr k} {lappend terms "($k+width)*[expr {$k * 37}]/(x-1)"}
        set text [join $terms +]
    } {
        set parser [Sums new]
        set r [$parser parset $text]
        $parser destroy
    } {expect [list [lindex $r 2] [llength $r]] [list [expr {[string length $text] - 1}] 153]}
}

workload tcllib-exact usesOoNames {
    package require math::exact
    loop {} {
        set number [[math::exact::exactexpr {exp(sqrt(2)) + log(3)}] ref]
        set r [$number asFloat 100]
        $number unref
    } {expect [string range $r 0 15] 5.21186266745103}
}

workload tcllib-queue usesOoNames {
    package require struct::queue
    struct::queue::SwitchTo tcl
    loop {struct::queue jobs} {
        set r 0
        jobs put 1
        while {[jobs size] > 0} {
            incr r [set job [jobs get]]
            if {$job < 256} {jobs put [expr {2 * $job}] [expr {2 * $job + 1}]}
        }
    } {expect $r 130816}
}

workload tcllib-disjointset usesOoNames {
    package require struct::disjointset
    loop {} {
        struct::disjointset sets
        for {set k 0} {$k < 500} {incr k} {sets add-element $k}
        for {set k 7} {$k < 500} {incr k} {sets merge $k [expr {$k - 7}]}
        set r [list [sets num-partitions] [sets equal 3 493] [sets equal 3 494]]
        sets destroy
    } {expect $r {7 1 0}}
}

# Its simulator without the windows, and without the settings that they would have made.
proc loadSimulator {} {
    namespace eval :: {
        set ROOT_DIRNAME [set INSTALLATION_DIR /usr/share/mcu8051ide]
        set LIB_DIRNAME $ROOT_DIRNAME/lib
        lassign {0 0 0} DEBUG GUI_AVAILABLE MICROSOFT_WINDOWS
        proc mc {args} {format {*}$args}
        namespace import itcl::class itcl::delete
        foreach file {
            lib/ihextools simulator/engine/engine_core pale/pale simulator/engine/engine_text_based_interface
            dialogues/selectmcu lib/Math compiler/assembler compiler/compilerconsts
        } {source $LIB_DIRNAME/$file.tcl}
    }
    namespace eval ::Simulator {
        variable undefined_value 0 reverse_run_steps 100 ignore_invalid_ins 0 ignore_read_from_wr_only 1
    }
    itcl::class Chip {inherit SimulatorEngineCLI::SimEngineWrapper; method Simulator_sync_reg {address} {}}
    set chip [Chip ::chip]
    $chip configure -P_option_mcu_type AT89C2051 -procData [SelectMCU::get_processor_details AT89C2051]
    $chip simulator_initialize_mcu
    return $chip
}

# 400 instructions of an 8051 program that adds up its counter.
workload mcu8051ide itcl::class {
    if {![file exists /usr/share/mcu8051ide] || [catch {package require tdom}]} return
    loop {
        set chip [loadSimulator]
        # INC R0; MOV A,R0; ADD A,30h; MOV 30h,A; SJMP back
        foreach byte {8 232 37 48 245 48 128 248} {$chip setCodeDEC [expr {[incr address] - 1}] $byte}
    } {
        $chip master_reset 0
        $chip clear_changed_registers
        for {set k 0} {$k < 400} {incr k} {$chip step}
    } {expect [$chip getDataDEC 48] [expr {80 * 81 / 2 % 256}]}
}
