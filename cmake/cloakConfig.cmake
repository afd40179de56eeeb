# find_package(cloak) gives the target cloak::stub, which carries all that an extension needs of cloak
# and of Tcl: headers, stub archives and definitions. It also sets cloak_TCLSH, cloak_TCL_VERSION and
# cloak_PACKAGE_DIR.
#
# Where builds for several Tcls share the prefix, TCLSH or cloak_TCL_VERSION chooses one; the default is the newest.

file(GLOB _cloak_builds "${CMAKE_CURRENT_LIST_DIR}/cloak-tcl*.cmake")
list(SORT _cloak_builds COMPARE NATURAL)
list(POP_BACK _cloak_builds _cloak_build)
if(cloak_TCL_VERSION AND NOT TCLSH)
    set(_cloak_build "${CMAKE_CURRENT_LIST_DIR}/cloak-tcl${cloak_TCL_VERSION}.cmake")
elseif(TCLSH)
    file(WRITE "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/tclversion.tcl" "puts -nonewline [info tclversion]")
    execute_process(COMMAND "${TCLSH}" "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/tclversion.tcl"
        OUTPUT_VARIABLE _cloak_wanted)
    set(_cloak_build "${CMAKE_CURRENT_LIST_DIR}/cloak-tcl${_cloak_wanted}.cmake")
endif()

if(EXISTS "${_cloak_build}")
    include("${_cloak_build}")
else()
    set(cloak_FOUND FALSE)
    set(cloak_NOT_FOUND_MESSAGE "This copy of cloak was not built for that Tcl: ${TCLSH}${cloak_TCL_VERSION}")
endif()
