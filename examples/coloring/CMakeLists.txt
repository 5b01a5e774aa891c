cmake_minimum_required(VERSION 3.25)
project(coloring LANGUAGES CXX)

if(NOT TARGET lockstep::main)
  find_package(lockstep REQUIRED COMPONENTS cli suite)
endif()

add_library(coloring_plugin OBJECT coloring.cc)
target_link_libraries(coloring_plugin PUBLIC lockstep::engine)

add_executable(coloring)
target_link_libraries(coloring PRIVATE coloring_plugin lockstep::main)

add_executable(coloring-bench)
target_link_libraries(coloring-bench PRIVATE coloring_plugin lockstep::bench_main)
