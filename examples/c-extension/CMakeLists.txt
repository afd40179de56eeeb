# cmake -S . -B build -DCMAKE_PREFIX_PATH=<where cloak is installed> && cmake --build build
# TCLLIBPATH=build cloak demo.tcl
cmake_minimum_required(VERSION 3.22)
project(stack LANGUAGES C)
find_package(cloak 1.0 REQUIRED)

add_library(stack MODULE stack.c)
target_link_libraries(stack PRIVATE cloak::stub)
target_compile_features(stack PRIVATE c_std_99)
file(GENERATE OUTPUT pkgIndex.tcl CONTENT
    "package ifneeded stack 1.0 [list load [file join $dir $<TARGET_FILE_NAME:stack>] Stack]\n")
