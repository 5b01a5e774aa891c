# The commands, with no algorithm: a program offers the plugins that it links.
lockstep_library(lockstep_cli .)
target_link_libraries(lockstep_cli
  PUBLIC lockstep_io
  PRIVATE lockstep_report lockstep_verify Threads::Threads
          $<BUILD_INTERFACE:CLI11::CLI11>)
# Nothing here is hot, and the full optimiser doubles the time to compile it.
target_compile_options(lockstep_cli PRIVATE $<$<CONFIG:Release>:-O1>)
set_source_files_properties(terminal/parse.cc PROPERTIES COMPILE_OPTIONS -O0)

add_library(lockstep_main STATIC main.cc)
lockstep_configure(lockstep_main)
target_link_libraries(lockstep_main PUBLIC lockstep_cli)
lockstep_export(cli cli main)

lockstep_program(lockstep main.cc)
target_link_libraries(lockstep PRIVATE lockstep::cli lockstep::algorithms)
