# Makes the records of `program`, which links lockstep::main, name the commit of
# the repository that this is called from. It is looked up on every build.
function(lockstep_record_commit program)
  set(file ${CMAKE_CURRENT_BINARY_DIR}/${program}_commit.cc)
  add_custom_target(${program}_commit
    COMMAND ${CMAKE_COMMAND} -DSOURCE=${CMAKE_CURRENT_SOURCE_DIR} -DOUTPUT=${file}
            -P ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/version.cmake
    BYPRODUCTS ${file}
    COMMENT "Finding the commit"
    VERBATIM)
  target_sources(${program} PRIVATE ${file})
  add_dependencies(${program} ${program}_commit)
endfunction()
