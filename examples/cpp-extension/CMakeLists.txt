# cmake -S . -B build -DCMAKE_PREFIX_PATH=<where cloak is installed> && cmake --build build
# TCLLIBPATH=build cloak demo.tcl
cmake_minimum_required(VERSION 3.22)
project(account LANGUAGES CXX)
find_package(cloak 1.0 REQUIRED)

add_library(account MODULE account.cpp)
target_link_libraries(account PRIVATE cloak::stub)
target_compile_features(account PRIVATE cxx_std_17)
file(GENERATE OUTPUT pkgIndex.tcl CONTENT
    "package ifneeded account 1.0 [list load [file join $dir $<TARGET_FILE_NAME:account>] Account]\n")
