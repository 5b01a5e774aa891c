# A program as an outside user would make it: the entry point and own plugins.
file(GLOB plugins CONFIGURE_DEPENDS plugins/*.cc)
add_executable(lockstep-plugins ${plugins})
lockstep_configure(lockstep-plugins)
target_link_libraries(lockstep-plugins PRIVATE lockstep::main)

lockstep_test(cli_test cli nlohmann_json::nlohmann_json Threads::Threads)
lockstep_test_needing(browser cli_test)
lockstep_test_needing(real_graphs cli_test)
add_dependencies(cli_test lockstep lockstep-plugins lockstep-bench
  spread-out coloring coloring-bench matching shortest-paths sleeping-mis
  spanning-tree tour)
target_compile_options(cli_test PRIVATE -O0)
set(folders $<TARGET_FILE_DIR:lockstep>)
foreach(program lockstep-plugins spread-out coloring matching shortest-paths sleeping-mis
  spanning-tree tour)
  string(APPEND folders :$<TARGET_FILE_DIR:${program}>)
endforeach()
target_compile_definitions(cli_test PRIVATE LOCKSTEP_PROGRAM_FOLDERS="${folders}"
  LOCKSTEP_SOURCE="${PROJECT_SOURCE_DIR}")
