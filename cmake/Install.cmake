# What an install holds. Every file is either the same for all Tcls or has the Tcl in its name, so builds
# for Tcl 8 and Tcl 9 can share a prefix. Only cloakConfig.sh records the prefix.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(CLOAK_PACKAGE_PARENT "" CACHE STRING
    "Folder that receives cloak${PROJECT_VERSION}/ (default: one under the prefix that this Tcl searches)")
set(parent "${CLOAK_PACKAGE_PARENT}")
if(NOT parent)
    set(parent "${CMAKE_INSTALL_LIBDIR}")
    # Debian's Tcl searches /usr/local/lib/tcltk, and not /usr/local/lib.
    foreach(folder IN LISTS TCL_PACKAGE_PATH)
        string(FIND "${folder}" "${CMAKE_INSTALL_PREFIX}/lib" position)
        if(position EQUAL 0 AND NOT CMAKE_INSTALL_FULL_LIBDIR IN_LIST TCL_PACKAGE_PATH)
            file(RELATIVE_PATH parent "${CMAKE_INSTALL_PREFIX}" "${folder}")
            break()
        endif()
    endforeach()
endif()
set(package_dir "${parent}/cloak${PROJECT_VERSION}")
set(include_dir "${CMAKE_INSTALL_INCLUDEDIR}")
set(cmake_dir "${CMAKE_INSTALL_LIBDIR}/cmake/cloak")
set(staging "${PROJECT_BINARY_DIR}/generated/install")

# Sets `result` to the path from one install folder to another.
function(path_between result from to)
    cmake_path(ABSOLUTE_PATH from BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}")
    cmake_path(ABSOLUTE_PATH to BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}")
    file(RELATIVE_PATH path "${from}" "${to}")
    set(${result} "${path}" PARENT_SCOPE)
endfunction()

foreach(target cloak cloak_itcl cloak_static cloak_stub)
    if(TARGET ${target})
        install(TARGETS ${target} DESTINATION "${package_dir}")
    endif()
endforeach()
install(FILES "${PROJECT_BINARY_DIR}/pkgIndex.tcl" DESTINATION "${package_dir}")
install(DIRECTORY "${PROJECT_BINARY_DIR}/as-itcl/itcl" DESTINATION "${package_dir}/as-itcl")
if(TARGET cloak_as_itcl)
    install(TARGETS cloak_as_itcl DESTINATION "${package_dir}/as-itcl")
endif()
file(GLOB headers CONFIGURE_DEPENDS generic/include/*.h generic/include/*.hpp)
install(FILES ${headers} DESTINATION "${include_dir}")
# In a folder of their own, since the native Itcl has headers of these names.
install(FILES embed/itcl.h embed/itk.h DESTINATION "${include_dir}/cloak-itcl")

# As with tclsh, the name without a version belongs to the last one installed.
path_between(package_from_launcher "${CMAKE_INSTALL_BINDIR}" "${package_dir}")
cloak_write_launcher("${staging}" "${package_from_launcher}")
if(WIN32)
    install(FILES "${staging}/cloak.cmd" "${staging}/cloak.tcl" DESTINATION "${CMAKE_INSTALL_BINDIR}")
else()
    install(PROGRAMS "${staging}/cloak" DESTINATION "${CMAKE_INSTALL_BINDIR}" RENAME cloak${TCL_VERSION})
    install(PROGRAMS "${staging}/cloak" DESTINATION "${CMAKE_INSTALL_BINDIR}")
endif()

path_between(package_from_cmake "${cmake_dir}" "${package_dir}")
path_between(include_from_cmake "${cmake_dir}" "${include_dir}")
configure_file(cmake/cloak-tcl.cmake.in "${staging}/cloak-tcl${TCL_VERSION}.cmake" @ONLY)
write_basic_package_version_file("${staging}/cloakConfigVersion.cmake" COMPATIBILITY SameMajorVersion)
install(FILES cmake/cloakConfig.cmake "${staging}/cloakConfigVersion.cmake"
    "${staging}/cloak-tcl${TCL_VERSION}.cmake" DESTINATION "${cmake_dir}")

configure_file(cmake/FinishInstall.cmake.in "${staging}/FinishInstall.cmake" @ONLY)
install(SCRIPT "${staging}/FinishInstall.cmake")
