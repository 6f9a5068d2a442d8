# Installs the library and its header, with the files that find_package and pkg-config look for.
include(CMakePackageConfigHelpers)

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/setpart")
install(TARGETS setpart EXPORT setpart)
install(FILES include/setpart.h TYPE INCLUDE)
install(EXPORT setpart NAMESPACE setpart:: FILE setpartConfig.cmake DESTINATION "${package_folder}")

# The interface only grows, so a later release serves a program that asks for an earlier one.
write_basic_package_version_file(setpartConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/setpartConfigVersion.cmake"
        DESTINATION "${package_folder}")

# Paths start from the .pc file, so they hold under `cmake --install --prefix`, and after a move.
file(RELATIVE_PATH headers_from_library
     "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
list(JOIN system_libraries " " system_flags)
configure_file(cmake/setpart.pc.in setpart.pc @ONLY)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/setpart.pc"
        DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
