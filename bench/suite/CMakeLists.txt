find_package(benchmark REQUIRED)

lockstep_library(lockstep_suite .)
target_link_libraries(lockstep_suite
  PUBLIC lockstep::engine lockstep::io lockstep_verify
  PRIVATE benchmark::benchmark)

# The peer is optional: without it, its rows and ratios are left out.
find_path(KOKKOS_INCLUDE_DIR KokkosGraph_MIS2.hpp PATH_SUFFIXES trilinos)
find_library(KOKKOS_CORE trilinos_kokkoscore)
if(KOKKOS_INCLUDE_DIR AND KOKKOS_CORE)
  target_include_directories(lockstep_suite SYSTEM PRIVATE ${KOKKOS_INCLUDE_DIR})
  target_link_libraries(lockstep_suite PRIVATE ${KOKKOS_CORE})
  set_source_files_properties(baselines/kokkos.cc PROPERTIES
    COMPILE_DEFINITIONS LOCKSTEP_HAS_KOKKOS SKIP_UNITY_BUILD_INCLUSION ON)
endif()

add_executable(lockstep-bench main.cc)
lockstep_configure(lockstep-bench)
target_link_libraries(lockstep-bench PRIVATE lockstep_suite lockstep::algorithms)
set_target_properties(lockstep-bench PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
