# Writes a launcher that finds the package at `package_dir`, given relative to the launcher's own folder.
function(cloak_write_launcher path package_dir)
    set(CLOAK_PACKAGE_FROM_LAUNCHER "${package_dir}")
    configure_file("${PROJECT_SOURCE_DIR}/launcher/cloak.in" "${path}" @ONLY FILE_PERMISSIONS
        OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
endfunction()
