dnl The front that Tcl's packagers expect. It turns their options into a CMake build in ./cmake-build.
AC_INIT([cloak], m4_esyscmd_s([sed -n 's/^project(cloak VERSION \([0-9.]*\).*/\1/p' CMakeLists.txt]))
AC_CONFIG_SRCDIR([pkgIndex.tcl.in])

AC_ARG_WITH([tcl], AS_HELP_STRING([--with-tcl=DIR], [build for the Tcl whose tclConfig.sh is in DIR]))
AC_ARG_WITH([tclsh], AS_HELP_STRING([--with-tclsh=PATH], [build for this shell (default: the newest on the path)]))
AC_ARG_ENABLE([symbols], AS_HELP_STRING([--enable-symbols], [build for debugging, with assertions]))
AC_ARG_ENABLE([static], AS_HELP_STRING([--disable-static], [leave out the static library]), [], [enable_static=yes])
AC_ARG_VAR([CC], [C compiler])
AC_ARG_VAR([CFLAGS], [C compiler flags])
AC_ARG_VAR([CXX], [C++ compiler])
AC_ARG_VAR([CXXFLAGS], [C++ compiler flags])
AC_ARG_VAR([CPPFLAGS], [preprocessor flags])
AC_ARG_VAR([LDFLAGS], [linker flags])
AC_ARG_VAR([CMAKE_ARGS], [more options for cmake])

AC_PATH_PROG([CMAKE], [cmake])
AS_IF([test -z "$CMAKE"], [AC_MSG_ERROR([cmake is needed. On Debian: apt-get install cmake])])

AS_IF([test -z "$with_tclsh" && test -n "$with_tcl" && test "$with_tcl" != yes], [
    with_tcl=${with_tcl%/tclConfig.sh}
    for config in "$with_tcl" "$with_tcl/lib" "$with_tcl/unix" ""; do
        test -f "$config/tclConfig.sh" && break
    done
    AS_IF([test -z "$config"], [AC_MSG_ERROR([there is no tclConfig.sh in $with_tcl])])
    config=$(cd "$config" && pwd)
    # Debian's lib/tcl9.0/tclConfig.sh only reads another, by a path that is wrong once it has moved.
    if (. "$config/tclConfig.sh") 2>/dev/null; then . "$config/tclConfig.sh"; else TCL_VERSION=${config##*/tcl}; fi
    # A build tree holds its own shell, and a moved installation no longer is where it says.
    for with_tclsh in "$config/tclsh" "$config/../bin/tclsh$TCL_VERSION" "$config/../../bin/tclsh$TCL_VERSION" \
        "$config/../../../bin/tclsh$TCL_VERSION" "$TCL_EXEC_PREFIX/bin/tclsh$TCL_VERSION" ""; do
        test -x "$with_tclsh" && break
    done
    AS_IF([test -z "$with_tclsh"],
        [AC_MSG_ERROR([found no shell for the Tcl in $with_tcl; name it with --with-tclsh])])
])

AS_CASE([$enable_symbols], [""|no], [build_type=Release], [build_type=Debug])
test "$prefix" = NONE && prefix=$ac_default_prefix
test "$exec_prefix" = NONE && exec_prefix=$prefix

# The value of a folder option, relative to the prefix if it lies within.
folder() {
    eval "folder=\"$[]1\""
    eval "folder=\"$folder\""
    printf '%s\n' "${folder#"$prefix"/}"
}

rm -f cmake-build/CMakeCache.txt
CFLAGS="$CPPFLAGS $CFLAGS" CXXFLAGS="$CPPFLAGS $CXXFLAGS" "$CMAKE" -S "$srcdir" -B cmake-build \
    -G "Unix Makefiles" -DTCLSH="$with_tclsh" -DCMAKE_BUILD_TYPE=$build_type -DCLOAK_UNITY=ON \
    -DCLOAK_STATIC="$enable_static" -DCMAKE_INSTALL_PREFIX="$prefix" \
    -DCMAKE_INSTALL_BINDIR:PATH="$(folder "$bindir")" -DCMAKE_INSTALL_LIBDIR:PATH="$(folder "$libdir")" \
    -DCMAKE_INSTALL_INCLUDEDIR:PATH="$(folder "$includedir")" -DCMAKE_INSTALL_MANDIR:PATH="$(folder "$mandir")" \
    $CMAKE_ARGS || AC_MSG_ERROR([cmake failed, for the reason above])

AC_SUBST([TCLSH], [$(sed -n 's/^TCLSH:[[A-Z]]*=//p' cmake-build/CMakeCache.txt)])
AC_CONFIG_FILES([Makefile])
AC_OUTPUT
