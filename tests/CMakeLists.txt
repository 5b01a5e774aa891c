find_package(doctest REQUIRED)

lockstep_library(test_support support)
target_sources(test_support PRIVATE support/main.cc)
target_include_directories(test_support PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(test_support PUBLIC doctest::doctest lockstep_graph)
target_compile_definitions(test_support PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)

# One test program from the *.cc files directly in `folder`.
function(lockstep_test name folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cc)
  if(NOT sources)
    return()
  endif()
  add_executable(${name} ${sources})
  lockstep_configure(${name})
  # Test code compiles several times faster without the full optimiser.
  target_compile_options(${name} PRIVATE $<$<CONFIG:Release>:-O1>)
  target_link_libraries(${name} PRIVATE test_support ${ARGN})
  add_test(NAME ${name} COMMAND ${name} --test-suite-exclude=needs_*)
endfunction()

# The cases of a test program that need `what`; see support/needs.h.
function(lockstep_test_needing what program)
  add_test(NAME ${program}_${what} COMMAND ${program} --test-suite=needs_${what})
  set_tests_properties(${program}_${what} PROPERTIES
    SKIP_REGULAR_EXPRESSION "test cases: +0 \\|")
endfunction()

lockstep_test(base_test engine/base)
lockstep_test(graph_test engine/graph)
lockstep_test(io_test engine/io lockstep::io LibArchive::LibArchive)
lockstep_test(runtime_test engine/runtime lockstep::engine hwy::hwy)
lockstep_test(plugin_test engine/plugin lockstep::engine)
lockstep_test(algorithms_test algorithms lockstep::algorithms lockstep::io TBB::tbb)
lockstep_test_needing(real_graphs io_test)
lockstep_test_needing(real_graphs algorithms_test)
set(engine_tests base_test graph_test runtime_test plugin_test)
add_custom_target(engine_tests DEPENDS ${engine_tests})
add_custom_target(library_tests DEPENDS engine_tests io_test algorithms_test)
set_tests_properties(${engine_tests} PROPERTIES LABELS "engine;library")
set_tests_properties(io_test algorithms_test PROPERTIES LABELS library)
target_compile_definitions(io_test PRIVATE
  LOCKSTEP_SAMPLES="${PROJECT_SOURCE_DIR}/data/samples")
target_compile_definitions(algorithms_test PRIVATE
  LOCKSTEP_PAPER="${PROJECT_SOURCE_DIR}/data/paper")
target_sources(io_test PRIVATE fuzz/readers.cc)

if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=fuzzer")
  add_executable(fuzz_readers fuzz/readers.cc)
  lockstep_configure(fuzz_readers)
  target_include_directories(fuzz_readers PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(fuzz_readers PRIVATE lockstep::io -fsanitize=fuzzer)
endif()

if(LOCKSTEP_BUILD_PYTHON)
  add_test(NAME python_test COMMAND Python::Interpreter -B -m pytest
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(python_test PROPERTIES TIMEOUT 600 ENVIRONMENT_MODIFICATION
    "PYTHONPATH=set:${PROJECT_BINARY_DIR}/python;PATH=path_list_prepend:${PROJECT_BINARY_DIR}")
endif()

add_subdirectory(bench)
add_subdirectory(c)
add_subdirectory(compile_fail)
add_subdirectory(host)
