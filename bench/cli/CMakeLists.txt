find_package(CLI11 REQUIRED GLOBAL)
find_package(nlohmann_json REQUIRED GLOBAL)
find_package(Threads REQUIRED GLOBAL)

set(version_file ${CMAKE_CURRENT_BINARY_DIR}/version.cc)
add_custom_target(lockstep_version
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR}
          -DVERSION=${PROJECT_VERSION} -DOUTPUT=${version_file}
          -P ${PROJECT_SOURCE_DIR}/cmake/version.cmake
  BYPRODUCTS ${version_file}
  COMMENT "Finding the commit"
  VERBATIM)

# The commands, with no algorithm: a program offers the plugins that it links.
lockstep_library(lockstep_cli .)
target_sources(lockstep_cli PRIVATE ${version_file})
add_dependencies(lockstep_cli lockstep_version)
target_link_libraries(lockstep_cli
  PUBLIC lockstep::engine lockstep::io
  PRIVATE lockstep_verify absl::time CLI11::CLI11
          nlohmann_json::nlohmann_json Threads::Threads)
# Nothing here is hot, and the full optimiser doubles the time to compile it.
target_compile_options(lockstep_cli PRIVATE $<$<CONFIG:Release>:-O1>)
set_source_files_properties(parse.cc json.cc PROPERTIES COMPILE_OPTIONS -O0)
add_library(lockstep::cli ALIAS lockstep_cli)

add_executable(lockstep main.cc)
lockstep_configure(lockstep)
target_link_libraries(lockstep PRIVATE lockstep::cli lockstep::algorithms)
set_target_properties(lockstep PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
