# A program as an outside user would make it: the entry point and own plugins.
add_executable(lockstep-plugins plugins/plugins.cc)
lockstep_configure(lockstep-plugins)
target_link_libraries(lockstep-plugins PRIVATE lockstep::cli)

lockstep_test(cli_test cli nlohmann_json::nlohmann_json Threads::Threads)
add_dependencies(cli_test lockstep lockstep-plugins)
target_compile_options(cli_test PRIVATE -O0)
set(folders $<TARGET_FILE_DIR:lockstep>:$<TARGET_FILE_DIR:lockstep-plugins>)
target_compile_definitions(cli_test PRIVATE LOCKSTEP_PROGRAM_FOLDERS="${folders}")
