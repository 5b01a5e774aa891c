set(version_file ${CMAKE_CURRENT_BINARY_DIR}/version.cc)
add_custom_target(lockstep_version
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR}
          -DVERSION=${PROJECT_VERSION} -DOUTPUT=${version_file}
          -P ${PROJECT_SOURCE_DIR}/cmake/version.cmake
  BYPRODUCTS ${version_file}
  COMMENT "Finding the commit"
  VERBATIM)

# It holds no algorithm: a program runs the plugins that it links.
lockstep_library(lockstep_experiment .)
target_sources(lockstep_experiment PRIVATE ${version_file})
add_dependencies(lockstep_experiment lockstep_version)
lockstep_embed(lockstep_experiment experiment
  kReplayHtml=pictures/replay.html kReplayScript=pictures/replay.js)
target_link_libraries(lockstep_experiment
  PUBLIC lockstep_io
  PRIVATE lockstep_verify absl::time Threads::Threads
          $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
# Nothing here is hot, and the full optimiser doubles the time to compile it.
target_compile_options(lockstep_experiment PRIVATE $<$<CONFIG:Release>:-O1>)
lockstep_export(experiment experiment)
