# Sources include each other as <lockstep/engine/...>, through these links.
set(LOCKSTEP_INCLUDE_DIR ${PROJECT_BINARY_DIR}/include)
file(MAKE_DIRECTORY ${LOCKSTEP_INCLUDE_DIR}/lockstep)
foreach(layer engine algorithms bench)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${layer}
       ${LOCKSTEP_INCLUDE_DIR}/lockstep/${layer} SYMBOLIC)
endforeach()

# The public headers.
file(GLOB public_headers CONFIGURE_DEPENDS
     ${PROJECT_SOURCE_DIR}/include/lockstep/*.h)
foreach(header IN LISTS public_headers)
  cmake_path(GET header FILENAME name)
  file(CREATE_LINK ${header} ${LOCKSTEP_INCLUDE_DIR}/lockstep/${name} SYMBOLIC)
endforeach()

# Gives a target the project's language level, include path and warnings.
#
# Parsing the standard and Abseil headers is most of the cost of compiling or
# linting a file, so each folder is one unit. File-local names must therefore
# differ within a folder.
function(lockstep_configure target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()

  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PUBLIC
    $<BUILD_INTERFACE:${LOCKSTEP_INCLUDE_DIR}>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_compile_options(${target} PRIVATE
    -fno-semantic-interposition
    # Counts must not depend on whether a processor can fuse a * b + c.
    -ffp-contract=off
    -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wold-style-cast
    -Wnon-virtual-dtor -Wimplicit-fallthrough -Wno-sign-conversion
    # Designated initialisers leave the other members at their defaults.
    -Wno-missing-field-initializers
    # GCC takes a source file inside a unity build for a header.
    $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>
    # GCC 12 sees an overlap in "text" + std::string where there is none.
    $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>
    $<$<BOOL:${LOCKSTEP_WERROR}>:-Werror>)
endfunction()

# A static library of every .cc file in the given folders, so that a new file
# needs no change to the build. Its symbols are hidden, so that a user's shared
# library does not export them.
function(lockstep_library target)
  list(TRANSFORM ARGN APPEND /*.cc OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
  list(FILTER sources EXCLUDE REGEX "/main\\.cc$")
  add_library(${target} STATIC ${sources})
  set_target_properties(${target} PROPERTIES
    CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  lockstep_configure(${target})
endfunction()

# Builds the text of files into `target`. Each further argument is NAME=FILE, and
# defines the constant lockstep::`space`::NAME.
function(lockstep_embed target space)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/assets.cc)
  set(script ${PROJECT_SOURCE_DIR}/cmake/embed.cmake)
  list(TRANSFORM ARGN REPLACE "^[A-Za-z]*=(.*)" "\\1" OUTPUT_VARIABLE files)
  add_custom_command(OUTPUT ${output}
    COMMAND ${CMAKE_COMMAND} -DOUTPUT=${output} -DSPACE=${space}
            "-DASSETS=${ARGN}" -P ${script}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
    DEPENDS ${files} ${script}
    COMMENT "Embedding the pages of ${target}"
    VERBATIM)
  target_sources(${target} PRIVATE ${output})
  set_source_files_properties(${output} PROPERTIES COMPILE_OPTIONS -Wno-overlength-strings)
endfunction()

# Offers lockstep_NAME as lockstep::NAME, here and in the installed package's
# `component`.
function(lockstep_export component)
  foreach(name IN LISTS ARGN)
    add_library(lockstep::${name} ALIAS lockstep_${name})
    set_target_properties(lockstep_${name} PROPERTIES EXPORT_NAME ${name})
    if(PROJECT_IS_TOP_LEVEL)
      install(TARGETS lockstep_${name} EXPORT lockstep-${component})
    endif()
  endforeach()
  if(PROJECT_IS_TOP_LEVEL)
    install(EXPORT lockstep-${component} NAMESPACE lockstep::
            DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/lockstep)
  endif()
endfunction()

# A program in the top of the build folder, and in the installed bin.
function(lockstep_program target)
  add_executable(${target} ${ARGN})
  lockstep_configure(${target})
  set_target_properties(${target} PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  if(PROJECT_IS_TOP_LEVEL)
    install(TARGETS ${target})
  endif()
endfunction()
