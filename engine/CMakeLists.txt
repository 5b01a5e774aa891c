find_package(TBB REQUIRED GLOBAL)
find_package(absl REQUIRED GLOBAL)

lockstep_library(lockstep_graph base graph)
target_link_libraries(lockstep_graph
  PUBLIC absl::status absl::statusor absl::strings absl::str_format
         absl::function_ref absl::flat_hash_map absl::int128
  PRIVATE TBB::tbb)

lockstep_library(lockstep_io io)
find_package(LibArchive REQUIRED GLOBAL)
find_package(pugixml REQUIRED GLOBAL)
find_package(ZLIB REQUIRED GLOBAL)
target_link_libraries(lockstep_io PUBLIC lockstep_graph
  PRIVATE LibArchive::LibArchive pugixml::pugixml ZLIB::ZLIB)

lockstep_library(lockstep_engine runtime plugin)
target_link_libraries(lockstep_engine PUBLIC lockstep_graph)

add_library(lockstep::engine ALIAS lockstep_engine)
add_library(lockstep::io ALIAS lockstep_io)

# See the note on ThreadSanitizer in the file itself.
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=thread")
  set_source_files_properties(base/parallel.cc PROPERTIES
    COMPILE_OPTIONS -fno-sanitize=thread COMPILE_DEFINITIONS LOCKSTEP_TSAN)
endif()
