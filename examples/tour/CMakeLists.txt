cmake_minimum_required(VERSION 3.25)
project(tour LANGUAGES CXX)

if(NOT TARGET lockstep::main)
  find_package(lockstep REQUIRED COMPONENTS cli)
endif()

add_executable(tour basics.cc largest.cc tools.cc)
target_link_libraries(tour PRIVATE lockstep::algorithms lockstep::main)
lockstep_record_commit(tour)
