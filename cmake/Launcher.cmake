# The launcher is one file, put together from the scripts in launcher/.
file(GLOB launcher_parts CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/launcher/*.tcl")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${launcher_parts})

# Writes into `folder` a launcher that finds the package at `package_dir`, given relative to its own folder.
# On Windows that is cloak.tcl, and a cloak.cmd that only starts it.
function(cloak_write_launcher folder package_dir)
    set(CLOAK_PACKAGE_FROM_LAUNCHER "${package_dir}")
    set(CLOAK_LAUNCHER_SCRIPT "")
    foreach(part IN LISTS launcher_parts)
        file(READ "${part}" text)
        string(CONFIGURE "${text}" text @ONLY)
        string(APPEND CLOAK_LAUNCHER_SCRIPT "${text}\n")
    endforeach()
    set(path "${folder}/cloak")
    if(WIN32)
        set(path "${folder}/cloak.tcl")
        set(shell tclsh)
        if(NOT CMAKE_CROSSCOMPILING)
            file(TO_NATIVE_PATH "${TCL_SHELL}" shell)
        endif()
        set(TCL_SHELL tclsh)
        configure_file("${PROJECT_SOURCE_DIR}/launcher/cloak.cmd.in" "${folder}/cloak.cmd" @ONLY NEWLINE_STYLE CRLF)
    endif()
    configure_file("${PROJECT_SOURCE_DIR}/launcher/cloak.in" "${path}" @ONLY FILE_PERMISSIONS
        OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
endfunction()
