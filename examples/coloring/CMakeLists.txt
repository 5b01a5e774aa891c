cmake_minimum_required(VERSION 3.25)
project(coloring LANGUAGES CXX)

if(NOT TARGET lockstep::main)
  find_package(lockstep REQUIRED COMPONENTS cli OPTIONAL_COMPONENTS suite)
endif()

add_library(coloring_plugin OBJECT coloring.cc)
target_link_libraries(coloring_plugin PUBLIC lockstep::engine)

add_executable(coloring)
target_link_libraries(coloring PRIVATE coloring_plugin lockstep::main)
lockstep_record_commit(coloring)  # Its records name this project's commit.

if(TARGET lockstep::bench_main)  # It needs Google Benchmark.
  add_executable(coloring-bench)
  target_link_libraries(coloring-bench PRIVATE coloring_plugin lockstep::bench_main)
endif()
