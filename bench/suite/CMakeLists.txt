# The benchmarks, with no algorithm: a program times the plugins that it links.
lockstep_library(lockstep_suite .)
target_link_libraries(lockstep_suite PUBLIC lockstep_io PRIVATE lockstep_experiment benchmark::benchmark)
target_compile_definitions(lockstep_suite PRIVATE
  LOCKSTEP_TIME_HAS_UNIT=$<VERSION_GREATER_EQUAL:${benchmark_VERSION},1.8>)
target_compile_options(lockstep_suite PRIVATE $<$<CONFIG:Release>:-O1>)

add_library(lockstep_bench_main STATIC main.cc)
lockstep_configure(lockstep_bench_main)
target_link_libraries(lockstep_bench_main PUBLIC lockstep_suite)
lockstep_export(suite suite bench_main)
