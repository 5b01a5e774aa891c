add_subdirectory(cli)
if(LOCKSTEP_BUILD_SUITE)
  add_subdirectory(suite)
endif()
