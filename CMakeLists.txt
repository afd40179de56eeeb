# Builds cloak for one Tcl, and leaves a package that TCLLIBPATH=<build folder> loads.
# doc/install.md describes the options.
cmake_minimum_required(VERSION 3.22)
project(cloak VERSION 1.1 LANGUAGES C CXX
    DESCRIPTION "Object system for Tcl that runs TclOO and [incr Tcl] programs")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Release, RelWithDebInfo, Debug or None" FORCE)
endif()
option(CLOAK_LTO "Use link-time optimisation in optimised builds" ON)
option(CLOAK_UNITY "Compile each source folder as one unit: quicker from scratch, slower after an edit" OFF)
option(CLOAK_STATIC "Also build a static library, for single-file kits" OFF)
option(CLOAK_OWN_RUNTIME "Link the C++ runtime in: loading the shared one takes longer than all the rest" ON)
option(CLOAK_TESTS "Build the extensions that the tests load" ON)
option(CLOAK_WERROR "Treat warnings as errors" OFF)
set(CLOAK_SANITIZE "" CACHE STRING "Sanitizers to build with: address,undefined or thread")
set(ROBIN_MAP_INCLUDE_DIR "" CACHE PATH "The folder that holds tsl/robin_map.h, if CMake does not find it")

include(cmake/LocateTcl.cmake)
include(cmake/FileNames.cmake)
include(cmake/CompilerFlags.cmake)
include(cmake/BuildInfo.cmake)
include(cmake/EmbedScripts.cmake)
include(cmake/Launcher.cmake)
if(ROBIN_MAP_INCLUDE_DIR)
    add_library(tsl::robin_map INTERFACE IMPORTED)
    target_include_directories(tsl::robin_map INTERFACE "${ROBIN_MAP_INCLUDE_DIR}")
else()
    find_package(tsl-robin-map QUIET)
endif()
if(NOT TARGET tsl::robin_map)
    message(FATAL_ERROR "The tsl::robin_map headers are missing. On Debian: apt-get install robin-map-dev. "
        "Elsewhere, name the folder that holds tsl/ with -DROBIN_MAP_INCLUDE_DIR.")
endif()

file(GLOB sources CONFIGURE_DEPENDS generic/*.cpp)
file(GLOB_RECURSE folder_sources CONFIGURE_DEPENDS generic/*/*.cpp)
foreach(source IN LISTS folder_sources)
    get_filename_component(folder "${source}" DIRECTORY)
    file(RELATIVE_PATH folder "${PROJECT_SOURCE_DIR}/generic" "${folder}")
    string(MAKE_C_IDENTIFIER "${folder}" group)
    set_source_files_properties("${source}" PROPERTIES UNITY_GROUP ${group})
endforeach()
list(APPEND sources ${folder_sources} ${CLOAK_SCRIPT_SOURCES} "${CLOAK_BUILD_INFO_SOURCE}")

function(add_engine target kind)
    add_library(${target} ${kind} ${sources})
    target_include_directories(${target} PRIVATE generic generic/include "${PROJECT_BINARY_DIR}/generated")
    target_compile_definitions(${target} PRIVATE "CLOAK_VERSION=\"${PROJECT_VERSION}\"")
    target_compile_options(${target} PRIVATE ${CLOAK_DIRECT_CALL_FLAGS})
    target_link_libraries(${target} PRIVATE Tcl::private tsl::robin_map)
    set_target_properties(${target} PROPERTIES
        OUTPUT_NAME ${CLOAK_NAME}${CLOAK_FILE_VERSION} UNITY_BUILD ${CLOAK_UNITY} UNITY_BUILD_MODE GROUP)
endfunction()

add_engine(cloak MODULE)
cloak_link_time_optimise(cloak)
cloak_link_runtime(cloak)
cloak_restrict_exports(cloak "${PROJECT_SOURCE_DIR}/cmake/exports.map")
# With several configurations, the package would otherwise be in a folder without its index.
set_target_properties(cloak PROPERTIES LIBRARY_OUTPUT_DIRECTORY "$<1:${PROJECT_BINARY_DIR}>")
configure_file(pkgIndex.tcl.in pkgIndex.tcl @ONLY)
configure_file(embed/as-itcl.tcl as-itcl/itcl/pkgIndex.tcl COPYONLY)
cloak_write_launcher(bin ..)

# For programs that embed Itcl. It loads the library above from its own folder.
add_library(cloak_itcl SHARED embed/itcl.c)
target_include_directories(cloak_itcl PUBLIC embed)
target_compile_definitions(cloak_itcl PRIVATE "CLOAK_LIBRARY_FILE=\"$<TARGET_FILE_NAME:cloak>\"")
target_link_libraries(cloak_itcl PRIVATE Tcl::stub ${CMAKE_DL_LIBS})
set_target_properties(cloak_itcl PROPERTIES OUTPUT_NAME ${CLOAK_NAME}itcl${CLOAK_FILE_VERSION})
cloak_restrict_exports(cloak_itcl "${PROJECT_SOURCE_DIR}/embed/exports.map")

# No link-time optimisation here: its object code suits only the compiler that wrote it.
if(CLOAK_STATIC)
    add_engine(cloak_static STATIC)
endif()

add_library(cloak_stub STATIC generic/capi/stub_lib.c)
add_library(cloak::stub ALIAS cloak_stub)
target_include_directories(cloak_stub PUBLIC generic/include)
target_compile_definitions(cloak_stub PUBLIC USE_CLOAK_STUBS)
target_link_libraries(cloak_stub PUBLIC Tcl::stub)
set_target_properties(cloak_stub PROPERTIES OUTPUT_NAME ${CLOAK_NAME}stub${CLOAK_FILE_VERSION})

if(CLOAK_TESTS)
    add_subdirectory(tests/capi)
    add_subdirectory(tests/lookup)
endif()

enable_testing()
add_test(NAME tcltest COMMAND "${TCL_SHELL}" "${PROJECT_SOURCE_DIR}/tests/all.tcl")
set_tests_properties(tcltest PROPERTIES ENVIRONMENT "TCLLIBPATH={${PROJECT_BINARY_DIR}}")

include(cmake/Install.cmake)
include(cmake/Manual.cmake)
include(cmake/DebianPackage.cmake)
