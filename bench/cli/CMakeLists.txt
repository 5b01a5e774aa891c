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
  PUBLIC lockstep_io
  PRIVATE lockstep_report lockstep_verify absl::time Threads::Threads
          "$<BUILD_INTERFACE:CLI11::CLI11;nlohmann_json::nlohmann_json>")
# Nothing here is hot, and the full optimiser doubles the time to compile it.
target_compile_options(lockstep_cli PRIVATE $<$<CONFIG:Release>:-O1>)
set_source_files_properties(terminal/parse.cc records/json.cc PROPERTIES COMPILE_OPTIONS -O0)

add_library(lockstep_main STATIC main.cc)
lockstep_configure(lockstep_main)
target_link_libraries(lockstep_main PUBLIC lockstep_cli)
lockstep_export(cli cli main)

lockstep_program(lockstep main.cc)
target_link_libraries(lockstep PRIVATE lockstep::cli lockstep::algorithms)
