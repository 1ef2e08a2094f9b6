# What `cmake --install` installs, and the Debian package of it.

include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/tutti)
set(static_dependencies tbb hwloc z lzma bz2 zstd dl pthread stdc++ m)

set_target_properties(tutti_shared PROPERTIES EXPORT_NAME tutti)
set_target_properties(tutti PROPERTIES EXPORT_NAME static)
target_link_libraries(tutti INTERFACE "$<INSTALL_INTERFACE:${static_dependencies}>")
install(TARGETS tutti_cli)
if(TARGET tutti_mpi)
  install(TARGETS tutti_mpi COMPONENT mpi)
endif()
install(TARGETS tutti tutti_shared EXPORT tutti)
install(EXPORT tutti NAMESPACE tutti:: FILE tutti-config.cmake DESTINATION ${package_folder})
# The layout of the C++ types may change with each minor version.
write_basic_package_version_file(tutti-config-version.cmake COMPATIBILITY SameMinorVersion)
install(FILES ${PROJECT_BINARY_DIR}/tutti-config-version.cmake DESTINATION ${package_folder})

# Relative to the file itself, so that `cmake --install --prefix` works.
file(RELATIVE_PATH headers_from_pc ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
list(JOIN static_dependencies " -l" static_flags)
configure_file(${CMAKE_CURRENT_LIST_DIR}/tutti.pc.in tutti.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/tutti.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

install(DIRECTORY include/tutti TYPE INCLUDE)
install(FILES docs/tutti.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(FILES tools/packaging/NOTICE TYPE DOC)

set(CPACK_GENERATOR DEB)
# Without tutti-mpi, which would make every user install MPI.
set(CPACK_INSTALL_CMAKE_PROJECTS ${PROJECT_BINARY_DIR} tutti Unspecified /)
set(CPACK_PACKAGE_CONTACT "The Tutti authors")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
include(CPack)
