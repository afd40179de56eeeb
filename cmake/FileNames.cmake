# Tcl's conventions for the names of files, which let the builds for Tcl 8 and Tcl 9 share a folder:
# libcloak1.1.so and libtcl9cloak1.1.so; on Windows, cloak11.dll and tcl9cloak11.dll.

if(TCL_VERSION VERSION_LESS 9)
    set(CLOAK_NAME cloak)
else()
    set(CLOAK_NAME tcl9cloak)
endif()

set(CLOAK_FILE_VERSION ${PROJECT_VERSION})
if(WIN32)
    string(REPLACE . "" CLOAK_FILE_VERSION ${PROJECT_VERSION})
    set(CMAKE_SHARED_MODULE_PREFIX "")
    set(CMAKE_SHARED_LIBRARY_PREFIX "")
elseif(APPLE)
    set(CMAKE_SHARED_MODULE_SUFFIX .dylib)
endif()
