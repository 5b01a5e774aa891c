lockstep_library(lockstep_verify verify)
target_link_libraries(lockstep_verify PUBLIC lockstep_engine)

file(GLOB families LIST_DIRECTORIES true CONFIGURE_DEPENDS
     RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *)
list(REMOVE_ITEM families c verify CMakeLists.txt)
lockstep_library(lockstep_plugins ${families})
# The inbox of a hub is merged atomically, and a score with its ID has 16 bytes.
target_link_libraries(lockstep_plugins PUBLIC lockstep_verify PRIVATE atomic)

# Nothing refers to a plugin by name, so a linker would drop its object file,
# and its registration with it, unless told to keep the whole archive.
add_library(lockstep_algorithms INTERFACE)
target_link_libraries(lockstep_algorithms INTERFACE
  $<LINK_LIBRARY:WHOLE_ARCHIVE,lockstep::plugins>)
lockstep_export(algorithms verify plugins algorithms)

add_subdirectory(c)
