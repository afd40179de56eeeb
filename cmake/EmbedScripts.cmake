# Sets CLOAK_SCRIPT_SOURCES: a source file for each script of library/, so that an edit compiles only that one.
# The header scripts.h declares them, as cloak::scripts::own and so on.

set(generated "${PROJECT_BINARY_DIR}/generated")
set(declarations "")
file(GLOB scripts CONFIGURE_DEPENDS library/*.tcl)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${scripts})
foreach(script IN LISTS scripts)
    get_filename_component(name "${script}" NAME_WLE)
    file(READ "${script}" text)
    configure_file(cmake/script.cpp.in "${generated}/${name}_script.cpp" @ONLY)
    list(APPEND CLOAK_SCRIPT_SOURCES "${generated}/${name}_script.cpp")
    string(APPEND declarations "extern const LibraryScript ${name};\n")
endforeach()
configure_file(cmake/scripts.h.in "${generated}/scripts.h" @ONLY)
