# The extensions that the tests load, each in tests/capi under the build folder.

function(add_test_extension name)
    add_library(${name} MODULE ${ARGN})
    target_link_libraries(${name} PRIVATE cloak::stub)
endfunction()

add_test_extension(portable portable.c)
target_compile_definitions(portable PRIVATE "OO_HEADER=<cloakTclOO.h>")
add_test_extension(probe probe.c)
add_test_extension(bound bound.cpp)
# The speed of a test's own code does not matter, and templates are slow to optimise.
target_compile_options(bound PRIVATE $<IF:$<BOOL:${MSVC}>,/Od,-O0>)

add_library(embedder MODULE embedder.c)
target_link_libraries(embedder PRIVATE cloak_itcl Tcl::stub)

add_library(internals MODULE internals.c)
target_link_libraries(internals PRIVATE Tcl::private)

# The same source again, for Tcl's own TclOO.
add_library(portable_native MODULE portable.c)
target_link_libraries(portable_native PRIVATE Tcl::stub)
target_compile_definitions(portable_native PRIVATE "OO_HEADER=<tclOO.h>" USE_TCLOO_STUBS)

add_library(outsider MODULE outsider.c)
target_link_libraries(outsider PRIVATE Tcl::stub)
target_compile_definitions(outsider PRIVATE USE_TCLOO_STUBS)
