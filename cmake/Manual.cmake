# Turns doc/man/*.man into manual pages, each installed under the name and section of its manpage_begin.

file(GLOB manual_sources CONFIGURE_DEPENDS doc/man/*.man)
file(GLOB manual_includes CONFIGURE_DEPENDS doc/man/*.inc)
find_program(DTPLITE dtplite DOC "Tcllib's document processor")
if(NOT DTPLITE)
    message(STATUS "No dtplite, so no manual pages. On Debian: apt-get install tcllib")
    return()
endif()

set(pages "")
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/generated/man")
foreach(source IN LISTS manual_sources)
    file(READ "${source}" text)
    if(NOT text MATCHES "\\[manpage_begin +([^ ]+) +([13n]) ")
        message(FATAL_ERROR "${source} has no [manpage_begin NAME SECTION VERSION] with section 1, 3 or n")
    endif()
    get_filename_component(stem "${source}" NAME_WLE)
    set(page "${PROJECT_BINARY_DIR}/generated/man/${stem}.${CMAKE_MATCH_2}")
    add_custom_command(OUTPUT "${page}" COMMAND "${DTPLITE}" -o "${page}" nroff "${source}"
        DEPENDS "${source}" ${manual_includes} VERBATIM)
    install(FILES "${page}" DESTINATION "${CMAKE_INSTALL_MANDIR}/man${CMAKE_MATCH_2}"
        RENAME "${CMAKE_MATCH_1}.${CMAKE_MATCH_2}")
    list(APPEND pages "${page}")
endforeach()
add_custom_target(manual ALL DEPENDS ${pages})
