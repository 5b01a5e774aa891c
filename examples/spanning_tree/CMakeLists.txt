cmake_minimum_required(VERSION 3.25)
project(spanning-tree LANGUAGES CXX)

if(NOT TARGET lockstep::main)
  find_package(lockstep REQUIRED COMPONENTS cli)
endif()

add_executable(spanning-tree spanning_tree.cc)
target_link_libraries(spanning-tree PRIVATE lockstep::algorithms lockstep::main)
lockstep_record_commit(spanning-tree)
