file(GLOB sources CONFIGURE_DEPENDS *.cc)
lockstep_program(lockstep-bench ${sources})
target_link_libraries(lockstep-bench PRIVATE lockstep_suite lockstep::algorithms)

# Kokkos Kernels is optional: without it, its rows and ratios are left out.
find_path(KOKKOS_INCLUDE_DIR KokkosGraph_MIS2.hpp PATH_SUFFIXES trilinos)
find_library(KOKKOS_CORE trilinos_kokkoscore)
if(KOKKOS_INCLUDE_DIR AND KOKKOS_CORE)
  target_include_directories(lockstep-bench SYSTEM PRIVATE ${KOKKOS_INCLUDE_DIR})
  target_link_libraries(lockstep-bench PRIVATE ${KOKKOS_CORE})
  set_source_files_properties(kokkos.cc PROPERTIES
    COMPILE_DEFINITIONS LOCKSTEP_HAS_KOKKOS SKIP_UNITY_BUILD_INCLUSION ON
    # Once inlined, its colouring draws this warning even from a system header.
    COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
endif()
