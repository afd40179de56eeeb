# The launcher is one file, put together from the scripts in launcher/.
file(GLOB launcher_parts CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/launcher/*.tcl")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${launcher_parts})

# Writes a launcher that finds the package at `package_dir`, given relative to the launcher's own folder.
function(cloak_write_launcher path package_dir)
    set(CLOAK_PACKAGE_FROM_LAUNCHER "${package_dir}")
    set(CLOAK_LAUNCHER_SCRIPT "")
    foreach(part IN LISTS launcher_parts)
        file(READ "${part}" text)
        string(CONFIGURE "${text}" text @ONLY)
        string(APPEND CLOAK_LAUNCHER_SCRIPT "${text}\n")
    endforeach()
    configure_file("${PROJECT_SOURCE_DIR}/launcher/cloak.in" "${path}" @ONLY FILE_PERMISSIONS
        OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
endfunction()
