# liblockstep.so, which has the functions of <lockstep/c.h> and exports nothing
# else. Its SOVERSION must rise with any change that breaks a compiled caller.
add_library(lockstep_c SHARED arguments.cc functions.cc)
lockstep_configure(lockstep_c)
target_link_libraries(lockstep_c PRIVATE lockstep::algorithms)
set(exports ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_link_options(lockstep_c PRIVATE "LINKER:--version-script=${exports}")
set_target_properties(lockstep_c PROPERTIES
  OUTPUT_NAME lockstep
  VERSION ${PROJECT_VERSION}
  SOVERSION 0
  LINK_DEPENDS ${exports}
  # Its users need no C++ compiler.
  INTERFACE_COMPILE_FEATURES "")
lockstep_export(c c)

if(PROJECT_IS_TOP_LEVEL)
  cmake_path(RELATIVE_PATH CMAKE_INSTALL_FULL_INCLUDEDIR
    BASE_DIRECTORY ${CMAKE_INSTALL_FULL_LIBDIR} OUTPUT_VARIABLE libdir_to_includedir)
  configure_file(lockstep.pc.in lockstep.pc @ONLY)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/lockstep.pc
          DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endif()
