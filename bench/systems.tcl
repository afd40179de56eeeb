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
    byhand  {label "By hand"        package cloak         language byhand}
    owning  {label cloak::own       package cloak         language owning}
}

# Each of ours, with the native system that its floors are stated against, and then any that it must
# merely beat.
set rivals {
    oo      tcloo
    cloak   tcloo
    compact tcloo
    itcl    {itcl4 itcl3}
    widget  snit
    owning  byhand
}

# The ratio that each row must hold: the native figure over ours. The first pattern to match counts, and on other
# rows it is 1. The floors of single rows are for instructions and bytes, which repeat; the mean is of times.
set floors {
    .                  {oo   cloak compact itcl widget owning}
    memory             {1.2  1.2   3.7     14}
    empty-call         {2.1  2.1   2.1     4.4}
    getter             {2.3  2.3   2.3     4.5}
    eight-variables    {3.1  3.1   3.1     3}
    self-call          {1.9  1.9   1.9     4.8}
    private-call       {2.8  2.8   2.8     4.7}
    super-chain        {1.2  1.2   1.2     3.7}
    many-receivers     {1.45 1.45  1.45    1.9}
    create-destroy     {1.8  1.8   2.5     10}
    population-*k      {2    2     4.5     10}
    tree               {2    2     3.1     9}
    mean               {2.2  2.2   2.8     7.5}
    interpreter        {1.65 1.65  1.75    4.5}
    solver             {1.4  1.4   1.4     3.4}
    simulation         {1.4  1.4   1.4     3.4}
    chained-depth-*    {0.9  0.9   0.9     7}
    tcllib-parser      {1.38}
    tcllib-exact       {1.1}
    tcllib-queue       {1.5}
    tcllib-disjointset {1.3}
    idiom-isa-object   {0.3}
    idiom-info-class   {0.3}
    idiom-info-ns      {0.7}
    idioms-mean        {1.45}
    iwidgets-create    {-    -     -       2}
    iwidgets-configure {-    -     -       1.3}
    iwidgets-destroy   {-    -     -       1.3}
    iwidgets-memory    {-    -     -       2}
    widget-create      {-    -     -       -    2}
    widget-destroy     {-    -     -       -    2}
    widget-configure   {-    -     -       -    2}
    own-part           {-    -     -       -    -      0.77}
    own-timer          {-    -     -       -    -      0.4}
    own-unheard        {-    -     -       -    -      0.8}
}

# One row's ratio of times swings, and so need hold only this share of its floor.
set timeAllowance 0.75

# Nanoseconds that ours may take, where there is not always a native figure to compare.
set ceilings {package-require 2000000}
