# Sources include each other as <lockstep/engine/...>, through these links.
set(LOCKSTEP_INCLUDE_DIR ${PROJECT_BINARY_DIR}/include)
file(MAKE_DIRECTORY ${LOCKSTEP_INCLUDE_DIR}/lockstep)
foreach(layer engine algorithms bench)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${layer}
       ${LOCKSTEP_INCLUDE_DIR}/lockstep/${layer} SYMBOLIC)
endforeach()

# Gives a target the project's language level, include path and warnings.
function(lockstep_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PUBLIC
    $<BUILD_INTERFACE:${LOCKSTEP_INCLUDE_DIR}>)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wold-style-cast
    -Wnon-virtual-dtor -Wimplicit-fallthrough -Wno-sign-conversion
    # Designated initialisers leave the other members at their defaults.
    -Wno-missing-field-initializers
    $<$<BOOL:${LOCKSTEP_WERROR}>:-Werror>)
endfunction()

# A static library of every .cc file in the given folders, so that a new file
# needs no change to the build.
function(lockstep_library target)
  list(TRANSFORM ARGN APPEND /*.cc OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
  list(FILTER sources EXCLUDE REGEX "/main\\.cc$")
  add_library(${target} STATIC ${sources})
  lockstep_configure(${target})
endfunction()
