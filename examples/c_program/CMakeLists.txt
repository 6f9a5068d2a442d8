cmake_minimum_required(VERSION 3.21)
project(shifts LANGUAGES C)

set(SETPART_SOURCE "" CACHE PATH "setpart's csrc folder; if empty, an installed setpart is used")
if(SETPART_SOURCE)
    add_subdirectory("${SETPART_SOURCE}" setpart)
else()
    find_package(setpart 0.1 REQUIRED)
endif()

add_executable(shifts shifts.c)
target_link_libraries(shifts PRIVATE setpart::setpart)
