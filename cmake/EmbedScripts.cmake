# cmake -DSCRIPTS=a.tcl;b-c.tcl -DHEADER=out.h -P EmbedScripts.cmake
# Writes a header that holds each script's text as cloak::scripts::a, cloak::scripts::b_c and so on.

set(header "// Generated from the library folder.\n#pragma once\n\n#include <string_view>\n\nnamespace cloak::scripts {\n")
foreach(script IN LISTS SCRIPTS)
    get_filename_component(name "${script}" NAME_WLE)
    string(MAKE_C_IDENTIFIER "${name}" name)
    file(READ "${script}" text)
    string(APPEND header "\ninline constexpr std::string_view ${name} = R\"cloak_script(${text})cloak_script\";\n")
endforeach()
file(WRITE "${HEADER}" "${header}\n} // namespace cloak::scripts\n")
