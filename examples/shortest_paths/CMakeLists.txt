cmake_minimum_required(VERSION 3.25)
project(shortest-paths LANGUAGES CXX)

if(NOT TARGET lockstep::main)
  find_package(lockstep REQUIRED COMPONENTS cli)
endif()

add_executable(shortest-paths shortest_paths.cc)
target_link_libraries(shortest-paths PRIVATE lockstep::main)
lockstep_record_commit(shortest-paths)
