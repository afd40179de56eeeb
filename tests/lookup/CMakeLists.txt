add_library(neighbour MODULE neighbour.c)
target_link_libraries(neighbour PRIVATE Tcl::private)
