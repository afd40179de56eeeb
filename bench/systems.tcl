# The systems that are timed, and which of them race each other.

# `language` names the files in classes/ and programs/. For TclOO's language, `metaclass` makes the
# classes and `home` is the namespace of define and its kin.
set systems {
    proc    {label "Empty proc"     package {}            language procs}
    tcloo   {label TclOO            package {}            language oo metaclass oo::class home oo}
    oo      {label cloak::oo        package cloak::oo     language oo metaclass oo::class home oo}
    cloak   {label cloak::class     package cloak         language oo metaclass cloak::class home cloak}
    compact {label cloak::compact   package cloak         language oo metaclass cloak::compact home cloak}
    itcl4   {label "Itcl 4"         package {itcl 4}      language itcl}
    itcl3   {label "Itcl 3.4"       package {Itcl 3.4}    language itcl}
    itcl    {label cloak::itcl      package cloak::itcl   language itcl}
    nx      {label NSF              package nx            language nx}
    tk      {label "Tk alone"       package Tk            language tk}
    snit    {label Snit             package snit          language snit}
    widget  {label cloak::widget    package cloak::widget language widget}
}

# Each of ours, with the native system that its targets are stated against, and then any that it must
# merely beat.
set rivals {
    oo      tcloo
    cloak   tcloo
    compact tcloo
    itcl    {itcl4 itcl3}
    widget  snit
}

# The ratio to reach: the native figure over ours. The first pattern to match counts, and on other rows it is 1.
set targets {
    .                 {oo   cloak compact itcl widget}
    memory            {1.2  1.2   4       14}
    empty-call        {1.4  1.4   1.4     3.8}
    getter            {2    2     2       5}
    eight-variables   {3    3     3       3.5}
    self-call         {1.8  1.8   1.8     6}
    private-call      {2.5  2.5   2.5     6}
    super-chain       {1.15 1.15  1.15    4.5}
    many-receivers    {1.5  1.5   1.7     2.5}
    create-destroy    {1.4  1.4   2.3     10}
    population-10k    {1.4  1.4   3.5     12}
    population-100k   {2.2  2.2   6       16}
    tree              {1.4  1.4   3       15}
    mean              {2    2     2.8     7}
    interpreter       {1.5  1.5   1.5     3}
    solver            {1.5  1.5   1.5     3}
    simulation        {1.5  1.5   1.5     3}
    tcllib-parser     {1.9}
    tcllib-exact      {1.25}
    idiom-isa-object  {0.4}
    idiom-info-class  {0.4}
    idiom-info-ns     {0.9}
    idiom-copy        {3}
    idiom-*           {1.25}
    idioms-mean       {1.8}
    iwidgets-create   {-    -     -       2}
    iwidgets-configure {-   -     -       1.3}
    iwidgets-destroy  {-    -     -       1.5}
    iwidgets-memory   {-    -     -       2}
    widget-create     {-    -     -       -    2}
    widget-destroy    {-    -     -       -    2}
    widget-configure  {-    -     -       -    2}
}

# Nanoseconds that ours may take, where there is not always a native figure to compare.
set ceilings {package-require 2000000}
