# cpack builds tcl-cloak_VERSION_ARCH.deb, which installs under /usr whatever the configured prefix.

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME tcl-cloak)
set(CPACK_PACKAGE_VERSION ${PROJECT_VERSION})
set(CPACK_PACKAGE_CONTACT "The cloak project" CACHE STRING "The Maintainer field of the .deb")
set(CPACK_PACKAGE_DESCRIPTION "Classes with private and protected members, for Tcl ${TCL_VERSION}.")
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
# With DESTDIR, cloakConfig.sh records /usr and not the staging folder.
set(CPACK_SET_DESTDIR ON)
set(CPACK_INSTALL_PREFIX /usr)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION interpreters)
set(CPACK_DEBIAN_PACKAGE_DEPENDS tcl${TCL_VERSION})
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
include(CPack)

cmake_path(ABSOLUTE_PATH package_dir BASE_DIRECTORY /usr OUTPUT_VARIABLE packaged_dir)
add_custom_target(package-as-itcl VERBATIM
    COMMAND "${PROJECT_SOURCE_DIR}/tools/deb-as-itcl" ${PROJECT_VERSION} "${packaged_dir}" "${CPACK_PACKAGE_CONTACT}")
