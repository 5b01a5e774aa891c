# The installed package, and the .deb that cpack makes of it.
include(CMakePackageConfigHelpers)

set(headers ${CMAKE_INSTALL_INCLUDEDIR}/lockstep)
install(FILES ${public_headers} DESTINATION ${headers})
install(DIRECTORY engine algorithms DESTINATION ${headers} FILES_MATCHING PATTERN *.h)
install(FILES bench/cli/cli.h DESTINATION ${headers}/bench/cli)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs examples TYPE DOC)

write_basic_package_version_file(lockstep-config-version.cmake
  COMPATIBILITY AnyNewerVersion)
install(FILES cmake/lockstep-config.cmake
              ${PROJECT_BINARY_DIR}/lockstep-config-version.cmake
        DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/lockstep)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The lockstep project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "runs synchronous distributed algorithms and counts their costs")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "The programs, static libraries, headers and CMake package.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libtbb-dev, libabsl-dev")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
  "graphviz, libarchive-dev, libpugixml-dev, zlib1g-dev, libbenchmark-dev")
set(CPACK_STRIP_FILES ON)
include(CPack)
