# Writes CLOAK_BUILD_INFO_SOURCE, which describes the build in the form of tcl::build-info: 1.1+<commit>.gcc-1202[.debug]
# A source archive has no git history; it names its commit in manifest.uuid, as Tcl's own do.

set(commit "")
if(EXISTS "${PROJECT_SOURCE_DIR}/manifest.uuid")
    file(STRINGS "${PROJECT_SOURCE_DIR}/manifest.uuid" commit LIMIT_COUNT 1)
elseif(EXISTS "${PROJECT_SOURCE_DIR}/.git")
    execute_process(COMMAND git rev-parse HEAD WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
        OUTPUT_VARIABLE commit OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
    if(EXISTS "${PROJECT_SOURCE_DIR}/.git/logs/HEAD")
        set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS .git/logs/HEAD)
    endif()
endif()
if(NOT commit MATCHES "^[0-9a-f]+$")
    set(commit unknown)
endif()

string(TOLOWER "${CMAKE_CXX_COMPILER_ID}" compiler)
string(REPLACE gnu gcc compiler "${compiler}")
string(REGEX MATCH "^([0-9]+)\\.([0-9]+)" release "${CMAKE_CXX_COMPILER_VERSION}")
math(EXPR release "${CMAKE_MATCH_1} * 100 + ${CMAKE_MATCH_2}")

set(CLOAK_BUILD_INFO "${PROJECT_VERSION}+${commit}.${compiler}-${release}")
if(CLOAK_SANITIZE OR NOT CMAKE_BUILD_TYPE MATCHES "Rel")
    string(APPEND CLOAK_BUILD_INFO .debug)
endif()
set(CLOAK_BUILD_INFO_SOURCE "${PROJECT_BINARY_DIR}/generated/build_info.cpp")
file(CONFIGURE OUTPUT "${CLOAK_BUILD_INFO_SOURCE}"
    CONTENT "#include \"build_info.h\"\n\nconst std::string_view cloak::buildInfo = \"@CLOAK_BUILD_INFO@\";\n")
