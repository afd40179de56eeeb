# Finds a Tcl's headers and stub archive, starting from its shell. CMake's own FindTCL does not know Tcl 9.
#
# Reads TCLSH (default: the newest on the path) and TCL_SOURCE_DIR (only where no package has the
# private headers). Sets TCL_VERSION, TCL_SHELL, TCL_INCLUDE_DIR, TCL_STUB_LIBRARY and TCL_PACKAGE_PATH,
# and defines the targets Tcl::stub and Tcl::private, which adds the private headers.

set(TCL_SOURCE_DIR "" CACHE PATH "Tcl's source tree, if its private headers are not installed")
if(NOT TCLSH)
    unset(TCLSH CACHE)
    find_program(TCLSH NAMES tclsh9.1 tclsh91 tclsh9.0 tclsh90 tclsh8.7 tclsh87 tclsh8.6 tclsh86 tclsh86t tclsh
        DOC "The Tcl shell to build for")
    if(NOT TCLSH)
        message(FATAL_ERROR "No Tcl shell is on the path. Name one with -DTCLSH=/path/to/tclsh, "
            "or on Debian: apt-get install tcl-dev")
    endif()
endif()

# Sets `result` to the first of the given folders that holds `file`.
function(first_folder_with result file)
    set(${result} "" PARENT_SCOPE)
    foreach(folder IN LISTS ARGN)
        if(EXISTS "${folder}/${file}")
            set(${result} "${folder}" PARENT_SCOPE)
            return()
        endif()
    endforeach()
endfunction()

# Sets `result` to the patch level that tcl.h in `folder` declares, or to nothing if there is no such file.
function(patch_level_in result folder)
    set(level "")
    if(folder AND EXISTS "${folder}/tcl.h")
        file(STRINGS "${folder}/tcl.h" line REGEX "define[ \t]+TCL_PATCH_LEVEL[ \t]" LIMIT_COUNT 1)
        string(REGEX MATCH "[0-9][0-9.ab]+" level "${line}")
    endif()
    set(${result} "${level}" PARENT_SCOPE)
endfunction()

if(CMAKE_CROSSCOMPILING)
    # A shell for another machine cannot be asked, so it must lie in the bin folder of an installation.
    get_filename_component(TCL_SHELL "${TCLSH}" ABSOLUTE)
    get_filename_component(home "${TCL_SHELL}/../.." ABSOLUTE)
    file(GLOB include_dirs "${home}/include/tcl[89].?")
    list(APPEND include_dirs "${home}/include")
    set(library_dirs "${home}/lib" "${home}/lib/${CMAKE_LIBRARY_ARCHITECTURE}")
    set(TCL_PACKAGE_PATH "${home}/lib")
    first_folder_with(TCL_INCLUDE_DIR tcl.h ${include_dirs})
    patch_level_in(TCL_PATCH_LEVEL "${TCL_INCLUDE_DIR}")
    if(NOT TCL_PATCH_LEVEL)
        message(FATAL_ERROR "TCLSH=${TCLSH} is not in an installation of Tcl: ${home}/include has no tcl.h")
    endif()
else()
    execute_process(COMMAND "${TCLSH}" "${CMAKE_CURRENT_LIST_DIR}/describe-tcl.tcl"
        OUTPUT_VARIABLE description ERROR_VARIABLE complaint RESULT_VARIABLE status
        OUTPUT_STRIP_TRAILING_WHITESPACE)
    if(NOT status EQUAL 0 OR NOT description MATCHES "^([0-9.ab]+)\n([^\n]+)\n([^\n]+)\n([^\n]+)\n([^\n]+)$")
        message(FATAL_ERROR "TCLSH=${TCLSH} did not run as a shell of Tcl 8.6 or later: ${status} ${complaint}")
    endif()
    set(TCL_PATCH_LEVEL "${CMAKE_MATCH_1}")
    set(TCL_SHELL "${CMAKE_MATCH_2}")
    set(include_dirs "${CMAKE_MATCH_3}")
    set(library_dirs "${CMAKE_MATCH_4}")
    set(TCL_PACKAGE_PATH "${CMAKE_MATCH_5}")
    first_folder_with(TCL_INCLUDE_DIR tcl.h ${include_dirs})
endif()
string(REGEX MATCH "^[0-9]+\\.[0-9]+" TCL_VERSION "${TCL_PATCH_LEVEL}")
string(REPLACE . "" undotted "${TCL_VERSION}")
set(install_hint "On Debian: apt-get install tcl${TCL_VERSION}-dev. On Fedora: dnf install tcl-devel.")

find_library(TCL_STUB_LIBRARY NAMES tclstub${TCL_VERSION} tclstub${undotted} tclstub NAMES_PER_DIR
    PATHS ${library_dirs} NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH NO_CACHE)
patch_level_in(header_level "${TCL_INCLUDE_DIR}")
if(NOT header_level MATCHES "^${TCL_VERSION}[.ab]" OR NOT TCL_STUB_LIBRARY)
    message(FATAL_ERROR "tcl.h or the stub archive of Tcl ${TCL_VERSION} (${TCL_SHELL}) is missing. ${install_hint}")
endif()

# Private headers of another patch level would describe other structures.
if(TCL_SOURCE_DIR)
    patch_level_in(source_level "${TCL_SOURCE_DIR}/generic")
    if(NOT source_level STREQUAL TCL_PATCH_LEVEL)
        message(FATAL_ERROR "TCL_SOURCE_DIR=${TCL_SOURCE_DIR} is not the source of Tcl ${TCL_PATCH_LEVEL} "
            "(${TCL_SHELL}): its generic/tcl.h says \"${source_level}\"")
    endif()
endif()
set(private_roots ${TCL_SOURCE_DIR} "${TCL_INCLUDE_DIR}/tcl-private" "${TCL_INCLUDE_DIR}/..")
# A Tcl that was built from source remembers where, in its tclConfig.sh.
first_folder_with(config_dir tclConfig.sh ${library_dirs})
if(config_dir)
    file(STRINGS "${config_dir}/tclConfig.sh" recorded_source REGEX "^TCL_SRC_DIR=")
    string(REGEX REPLACE "^TCL_SRC_DIR='(.*)'$" "\\1" recorded_source "${recorded_source}")
    patch_level_in(source_level "${recorded_source}/generic")
    if(source_level STREQUAL TCL_PATCH_LEVEL)
        list(APPEND private_roots "${recorded_source}")
    endif()
endif()

if(WIN32)
    set(port win tclWinPort.h)
else()
    set(port unix tclUnixPort.h)
endif()
list(POP_FRONT port port_folder)
set(candidates "")
foreach(root IN LISTS private_roots)
    list(APPEND candidates "${root}/generic" "${root}/${port_folder}")
endforeach()
# "make install-private-headers" and a macOS framework keep theirs in one flat folder.
list(APPEND candidates "${TCL_INCLUDE_DIR}" "${TCL_INCLUDE_DIR}/../PrivateHeaders")
set(private_dirs "")
foreach(header tclInt.h tclCompile.h ${port})
    first_folder_with(folder ${header} ${candidates})
    if(NOT folder)
        message(FATAL_ERROR "${header}, a private header of Tcl ${TCL_VERSION}, is missing. ${install_hint} "
            "Elsewhere, unpack the sources of Tcl ${TCL_PATCH_LEVEL} and add -DTCL_SOURCE_DIR=/path/to/them.")
    endif()
    list(APPEND private_dirs "${folder}")
endforeach()
message(STATUS "Building for Tcl ${TCL_PATCH_LEVEL}: ${TCL_SHELL}")

# The include folders of imported targets are system folders, so Tcl's headers raise no warnings.
add_library(Tcl::stub STATIC IMPORTED)
set_target_properties(Tcl::stub PROPERTIES IMPORTED_LOCATION "${TCL_STUB_LIBRARY}")
target_include_directories(Tcl::stub INTERFACE "${TCL_INCLUDE_DIR}")
target_compile_definitions(Tcl::stub INTERFACE USE_TCL_STUBS TCL_THREADS=1)

add_library(Tcl::private INTERFACE IMPORTED)
target_include_directories(Tcl::private INTERFACE ${private_dirs})
target_compile_definitions(Tcl::private INTERFACE $<IF:$<BOOL:${WIN32}>,NOMINMAX,HAVE_UNISTD_H>)
target_link_libraries(Tcl::private INTERFACE Tcl::stub)
