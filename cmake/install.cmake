# The installed package, and the two .deb files that cpack makes of it. The
# suite has its own, so that the rest needs neither Google Benchmark nor Trilinos.
include(CMakePackageConfigHelpers)

set(headers ${CMAKE_INSTALL_INCLUDEDIR}/lockstep)
install(FILES ${public_headers} DESTINATION ${headers})
install(DIRECTORY engine algorithms DESTINATION ${headers} FILES_MATCHING PATTERN *.h)
install(FILES bench/cli/cli.h DESTINATION ${headers}/bench/cli)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs examples TYPE DOC)

# The program describes itself, so this takes one that runs here.
if(NOT CMAKE_CROSSCOMPILING)
  set(manual ${PROJECT_BINARY_DIR}/lockstep.1)
  set(completion ${PROJECT_BINARY_DIR}/lockstep.bash)
  add_custom_command(OUTPUT ${manual} ${completion}
    COMMAND lockstep --manual > ${manual}
    COMMAND lockstep --completion > ${completion}
    DEPENDS lockstep
    COMMENT "Writing the manual page and the completion"
    VERBATIM)
  add_custom_target(manual ALL DEPENDS ${manual} ${completion})
  install(FILES ${manual} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${completion} RENAME lockstep
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endif()

write_basic_package_version_file(lockstep-config-version.cmake
  COMPATIBILITY AnyNewerVersion)
install(FILES cmake/lockstep-config.cmake cmake/commit.cmake cmake/version.cmake
              ${PROJECT_BINARY_DIR}/lockstep-config-version.cmake
        DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/lockstep)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The lockstep project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "runs synchronous distributed algorithms and counts their costs")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)

set(CPACK_DEBIAN_MAIN_PACKAGE_NAME lockstep)
set(CPACK_DEBIAN_MAIN_DESCRIPTION
  "The program, the libraries for C++ and C, their headers, and files for CMake and pkg-config.")
# These two have dpkg refresh the linker's cache, and list the shared library.
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_DEBIAN_MAIN_PACKAGE_RECOMMENDS "libtbb-dev, libabsl-dev, libhwy-dev")
set(CPACK_DEBIAN_MAIN_PACKAGE_SUGGESTS
  "graphviz, libarchive-dev, libpugixml-dev, zlib1g-dev, lockstep-bench")

set(CPACK_DEBIAN_BENCH_PACKAGE_NAME lockstep-bench)
set(CPACK_DEBIAN_BENCH_DESCRIPTION "The benchmark suite, and its entry point for plugins.")
set(CPACK_DEBIAN_BENCH_PACKAGE_DEPENDS "lockstep (= ${PROJECT_VERSION})")
set(CPACK_DEBIAN_BENCH_PACKAGE_SUGGESTS libbenchmark-dev)
set(CPACK_STRIP_FILES ON)
include(CPack)
