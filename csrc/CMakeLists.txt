# The solver as a static C library, with no Python in it. Link with the target setpart::setpart.
cmake_minimum_required(VERSION 3.21)

# Every .c file below this folder is compiled, and a build folder holds some of CMake's own.
cmake_path(IS_PREFIX CMAKE_CURRENT_SOURCE_DIR "${CMAKE_BINARY_DIR}" NORMALIZE builds_in_source)
if(builds_in_source)
    message(FATAL_ERROR "Choose a build folder outside csrc, as in: cmake -S csrc -B build/cmake")
endif()

file(STRINGS include/setpart.h version_line REGEX "^#define SETPART_VERSION ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(setpart VERSION ${version} LANGUAGES C
        DESCRIPTION "An exact solver for weighted set partitioning, covering and packing")

option(SETPART_INSTALL "Install the library, its header and its package files"
       ${PROJECT_IS_TOP_LEVEL})
if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(setpart STATIC ${sources})
add_library(setpart::setpart ALIAS setpart)

# It can go into a shared library, and then adds nothing to that library's exports.
set_target_properties(setpart PROPERTIES
    C_STANDARD 11
    C_STANDARD_REQUIRED ON
    C_EXTENSIONS OFF
    POSITION_INDEPENDENT_CODE ON
    C_VISIBILITY_PRESET hidden)

include(GNUInstallDirs)
target_include_directories(setpart
    PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
    PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})

# As in setup.py, fused multiply-add is off so that every CPU gives the same answer.
if(MSVC)
    target_compile_options(setpart PRIVATE /fp:precise)
else()
    target_compile_options(setpart PRIVATE -ffp-contract=off -fno-math-errno)
endif()

set(system_libraries "")
if(NOT WIN32)
    set(system_libraries -pthread -lm)
    target_compile_options(setpart PRIVATE -pthread)
    target_link_libraries(setpart PRIVATE ${system_libraries})
endif()

if(SETPART_INSTALL)
    include(cmake/install.cmake)
endif()
