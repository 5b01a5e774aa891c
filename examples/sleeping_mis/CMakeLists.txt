cmake_minimum_required(VERSION 3.25)
project(sleeping_mis LANGUAGES CXX)

if(NOT TARGET lockstep::main)
  find_package(lockstep REQUIRED COMPONENTS cli)
endif()

add_executable(sleeping-mis sleeping_mis.cc)
target_link_libraries(sleeping-mis PRIVATE lockstep::main)
lockstep_record_commit(sleeping-mis)
