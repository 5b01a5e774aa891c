# The C interface, through its shared library.
lockstep_test(c_test ${CMAKE_CURRENT_SOURCE_DIR} lockstep::c lockstep::algorithms)

add_test(NAME c_exports COMMAND ${CMAKE_NM} -Dj --defined-only $<TARGET_FILE:lockstep_c>)
set_tests_properties(c_exports PROPERTIES PASS_REGULAR_EXPRESSION
  "^(lockstep_(mis|aggregate|color|default_options)(32|64)?\n)+$")
