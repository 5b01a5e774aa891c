# lockstep inside somebody else's process.
lockstep_test(host_test ${CMAKE_CURRENT_SOURCE_DIR} lockstep::algorithms TBB::tbb)

# Each of these links lockstep by itself, with no flag of its own.
foreach(name first second)
  add_library(${name}_user SHARED libraries/user.cc)
  lockstep_configure(${name}_user)
  target_compile_definitions(${name}_user PRIVATE USER=${name})
  target_link_libraries(${name}_user PRIVATE lockstep::algorithms)
endforeach()
add_executable(two_libraries libraries/main.cc)
target_link_libraries(two_libraries PRIVATE first_user second_user)
add_executable(program_and_library libraries/main.cc libraries/user.cc)
target_compile_definitions(program_and_library PRIVATE USER=second)
target_link_libraries(program_and_library PRIVATE first_user lockstep::algorithms)
foreach(program two_libraries program_and_library)
  lockstep_configure(${program})
  add_test(NAME ${program} COMMAND ${program})
endforeach()

# Weak symbols are the templates that the user's own code instantiates.
add_test(NAME hidden_symbols COMMAND ${CMAKE_NM} -DC --defined-only $<TARGET_FILE:first_user>)
set_tests_properties(hidden_symbols PROPERTIES
  PASS_REGULAR_EXPRESSION " T first"
  FAIL_REGULAR_EXPRESSION " [TDBR] lockstep::;lockstep::internal")
