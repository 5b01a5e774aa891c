cmake_minimum_required(VERSION 3.25)
project(spread_out LANGUAGES CXX)

if(LOCKSTEP_URL)
  include(FetchContent)
  FetchContent_Declare(lockstep GIT_REPOSITORY ${LOCKSTEP_URL} GIT_TAG ${LOCKSTEP_TAG})
  FetchContent_MakeAvailable(lockstep)
elseif(NOT TARGET lockstep::algorithms)
  find_package(lockstep REQUIRED)
endif()

add_executable(spread-out spread_out.cc)
target_link_libraries(spread-out PRIVATE lockstep::algorithms)
