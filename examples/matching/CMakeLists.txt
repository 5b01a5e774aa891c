cmake_minimum_required(VERSION 3.25)
project(matching LANGUAGES CXX)

if(NOT TARGET lockstep::main)
  find_package(lockstep REQUIRED COMPONENTS cli)
endif()

add_executable(matching matching.cc)
target_link_libraries(matching PRIVATE lockstep::main)
lockstep_record_commit(matching)
