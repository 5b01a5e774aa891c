find_package(TBB REQUIRED GLOBAL)
find_package(absl REQUIRED GLOBAL)
find_package(hwy REQUIRED GLOBAL)

lockstep_library(lockstep_graph base graph)
target_link_libraries(lockstep_graph
  PUBLIC absl::status absl::statusor absl::strings absl::str_format
         absl::function_ref absl::flat_hash_map absl::int128 absl::cord
         absl::inlined_vector
  PRIVATE absl::cleanup TBB::tbb hwy::hwy)
set_source_files_properties(base/vector_kernels.cc PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON)

lockstep_library(lockstep_engine model executor runtime plugin audit)
target_link_libraries(lockstep_engine PUBLIC lockstep_graph)
lockstep_export(engine graph engine)

find_package(LibArchive ${LOCKSTEP_NEED} GLOBAL)
find_package(pugixml ${LOCKSTEP_NEED} GLOBAL)
find_package(ZLIB ${LOCKSTEP_NEED} GLOBAL)
if(LibArchive_FOUND AND pugixml_FOUND AND ZLIB_FOUND)
  lockstep_library(lockstep_io io)
  target_link_libraries(lockstep_io PUBLIC lockstep_engine
    PRIVATE LibArchive::LibArchive pugixml::pugixml ZLIB::ZLIB)
  # Only headers, so the installed package does not need it.
  find_package(nlohmann_json ${LOCKSTEP_NEED} GLOBAL)
  if(nlohmann_json_FOUND)
    target_link_libraries(lockstep_io
      PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
    target_compile_definitions(lockstep_io PRIVATE LOCKSTEP_WITH_JSON)
  else()
    message(STATUS "lockstep::io reads no JSON: that needs nlohmann-json")
  endif()
  lockstep_export(io io)
else()
  message(STATUS "lockstep::io is left out: it needs libarchive, pugixml and zlib")
endif()

# See the note on ThreadSanitizer in the file itself.
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=thread")
  set_source_files_properties(base/parallel.cc PROPERTIES
    COMPILE_OPTIONS -fno-sanitize=thread COMPILE_DEFINITIONS LOCKSTEP_TSAN)
endif()

# Code in the same unit as these two variables would be bound to its own copy of
# them, and not to the one that the process shares.
set_source_files_properties(base/process.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
