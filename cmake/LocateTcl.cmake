# Asks a Tcl shell where its headers and stub archive are. CMake's own FindTCL does not know Tcl 9.
#
# Reads TCLSH (default: the newest on the path) and TCL_SOURCE_DIR (only where no package has the
# private headers). Sets TCL_VERSION, TCL_SHELL, TCL_INCLUDE_DIR, TCL_STUB_LIBRARY and TCL_PACKAGE_PATH,
# and defines the targets Tcl::stub and Tcl::private, which adds the private headers.

set(TCL_SOURCE_DIR "" CACHE PATH "Tcl's source tree, if its private headers are not installed")
if(NOT TCLSH)
    unset(TCLSH CACHE)
    find_program(TCLSH NAMES tclsh9.1 tclsh9.0 tclsh8.7 tclsh8.6 tclsh DOC "The Tcl shell to build for")
    if(NOT TCLSH)
        message(FATAL_ERROR "No Tcl shell is on the path. Name one with -DTCLSH=/path/to/tclsh, "
            "or on Debian: apt-get install tcl-dev")
    endif()
endif()

execute_process(COMMAND "${TCLSH}" "${CMAKE_CURRENT_LIST_DIR}/describe-tcl.tcl"
    OUTPUT_VARIABLE description ERROR_VARIABLE complaint RESULT_VARIABLE status
    OUTPUT_STRIP_TRAILING_WHITESPACE)
if(NOT status EQUAL 0 OR NOT description MATCHES "^([0-9.]+)\n([^\n]+)\n([^\n]+)\n([^\n]+)\n([^\n]+)$")
    message(FATAL_ERROR "TCLSH=${TCLSH} did not run as a shell of Tcl 8.6 or later: ${status} ${complaint}")
endif()
set(TCL_VERSION "${CMAKE_MATCH_1}")
set(TCL_SHELL "${CMAKE_MATCH_2}")
set(include_dirs "${CMAKE_MATCH_3}")
set(library_dirs "${CMAKE_MATCH_4}")
set(TCL_PACKAGE_PATH "${CMAKE_MATCH_5}")
set(install_hint "On Debian: apt-get install tcl${TCL_VERSION}-dev. On Fedora: dnf install tcl-devel.")

# Sets `result` to the first of the given folders that holds every file in the list `files`.
function(first_folder_with result files)
    foreach(folder IN LISTS ARGN)
        set(missing ${files})
        foreach(file IN LISTS files)
            if(EXISTS "${folder}/${file}")
                list(REMOVE_ITEM missing ${file})
            endif()
        endforeach()
        if(NOT missing)
            set(${result} "${folder}" PARENT_SCOPE)
            return()
        endif()
    endforeach()
    set(${result} "" PARENT_SCOPE)
endfunction()

first_folder_with(TCL_INCLUDE_DIR tcl.h ${include_dirs})
find_library(TCL_STUB_LIBRARY NAMES tclstub${TCL_VERSION} tclstub NAMES_PER_DIR
    PATHS ${library_dirs} NO_DEFAULT_PATH NO_CACHE)
if(TCL_INCLUDE_DIR)
    file(STRINGS "${TCL_INCLUDE_DIR}/tcl.h" same_version REGEX "define[ \t]+TCL_VERSION[ \t]+\"${TCL_VERSION}\"")
endif()
if(NOT same_version OR NOT TCL_STUB_LIBRARY)
    message(FATAL_ERROR "tcl.h or the stub archive of Tcl ${TCL_VERSION} (${TCL_SHELL}) is missing. ${install_hint}")
endif()

# A Tcl that was built from source remembers where, in its tclConfig.sh.
set(private_roots ${TCL_SOURCE_DIR} "${TCL_INCLUDE_DIR}/tcl-private" "${TCL_INCLUDE_DIR}/..")
first_folder_with(config_dir tclConfig.sh ${library_dirs})
if(config_dir)
    file(STRINGS "${config_dir}/tclConfig.sh" recorded_source REGEX "^TCL_SRC_DIR=")
    string(REGEX REPLACE "^TCL_SRC_DIR='(.*)'$" "\\1" recorded_source "${recorded_source}")
    list(APPEND private_roots ${recorded_source})
endif()
first_folder_with(private_root "generic/tclInt.h;generic/tclCompile.h;unix/tclUnixPort.h" ${private_roots})
if(NOT private_root)
    message(FATAL_ERROR "The private headers of Tcl ${TCL_VERSION} (tclInt.h and tclCompile.h) are missing. "
        "${install_hint} Elsewhere, unpack the sources of this Tcl and add -DTCL_SOURCE_DIR=/path/to/them.")
endif()
message(STATUS "Building for Tcl ${TCL_VERSION}: ${TCL_SHELL}")

# The include folders of imported targets are system folders, so Tcl's headers raise no warnings.
add_library(Tcl::stub STATIC IMPORTED)
set_target_properties(Tcl::stub PROPERTIES IMPORTED_LOCATION "${TCL_STUB_LIBRARY}")
target_include_directories(Tcl::stub INTERFACE "${TCL_INCLUDE_DIR}")
target_compile_definitions(Tcl::stub INTERFACE USE_TCL_STUBS TCL_THREADS=1)

add_library(Tcl::private INTERFACE IMPORTED)
target_include_directories(Tcl::private INTERFACE "${private_root}/generic" "${private_root}/unix")
target_compile_definitions(Tcl::private INTERFACE HAVE_UNISTD_H)
target_link_libraries(Tcl::private INTERFACE Tcl::stub)
