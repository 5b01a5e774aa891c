lockstep_library(lockstep_algorithms_archive .)
target_link_libraries(lockstep_algorithms_archive PUBLIC lockstep_engine)

# Nothing refers to a plugin by name, so a linker would drop its object file,
# and its registration with it, unless told to keep the whole archive.
add_library(lockstep_algorithms INTERFACE)
target_link_libraries(lockstep_algorithms INTERFACE
  $<LINK_LIBRARY:WHOLE_ARCHIVE,lockstep_algorithms_archive>)
add_library(lockstep::algorithms ALIAS lockstep_algorithms)
