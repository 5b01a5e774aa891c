# The file itself must compile, and each misuse must fail for its own reason.
add_library(misuse_baseline OBJECT misuse.cc)
lockstep_configure(misuse_baseline)
target_compile_options(misuse_baseline PRIVATE -O0)
target_link_libraries(misuse_baseline PRIVATE lockstep::engine)

# Further arguments replace -fsyntax-only.
function(lockstep_misuse name error)
  set(stage ${ARGN})
  if(NOT stage)
    set(stage -fsyntax-only)
  endif()
  add_test(NAME misuse_${name} COMMAND ${CMAKE_CXX_COMPILER} -std=c++20
    ${stage} -DMISUSE_${name}
    "-I$<JOIN:$<TARGET_PROPERTY:misuse_baseline,INCLUDE_DIRECTORIES>,;-I>"
    ${CMAKE_CURRENT_SOURCE_DIR}/misuse.cc COMMAND_EXPAND_LISTS)
  set_tests_properties(misuse_${name} PROPERTIES
    PASS_REGULAR_EXPRESSION "error: [^\n]*(${error})" ENVIRONMENT LC_ALL=C)
endfunction()

lockstep_misuse(index_state "operator\\[\\]|subscript")
lockstep_misuse(reach_graph "private")
lockstep_misuse(write_shared "read-only|const member")
lockstep_misuse(beep_port "inbox")
lockstep_misuse(beep_send "can only be broadcast")
lockstep_misuse(output_temporary "SetOutput is given a copy")
lockstep_misuse(output_by_value "SetOutput is given a copy" -O1 -S -o /dev/null)

# These get one error, which says what to do.
lockstep_misuse(undeclared_field "one width for each member")
lockstep_misuse(real_field "send a real number as fixed point")
lockstep_misuse(no_widths "declare the size of the Message")
lockstep_misuse(vector_state "use a PerNodeList")
set_tests_properties(
  misuse_undeclared_field misuse_real_field misuse_no_widths misuse_vector_state
  PROPERTIES FAIL_REGULAR_EXPRESSION "error: .*error: ")
