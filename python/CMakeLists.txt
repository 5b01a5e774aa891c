find_package(Python 3.9 REQUIRED COMPONENTS Interpreter Development.Module GLOBAL)
find_package(pybind11 CONFIG REQUIRED)

# With this build folder on PYTHONPATH, the package can be imported.
set(package ${CMAKE_CURRENT_BINARY_DIR}/lockstep)
file(MAKE_DIRECTORY ${package})
file(GLOB modules CONFIGURE_DEPENDS lockstep/*.py)
foreach(module IN LISTS modules)
  cmake_path(GET module FILENAME name)
  file(CREATE_LINK ${module} ${package}/${name} SYMBOLIC)
endforeach()

file(GLOB sources CONFIGURE_DEPENDS native/*.cc)
Python_add_library(lockstep_python MODULE WITH_SOABI ${sources})
lockstep_configure(lockstep_python)
set_target_properties(lockstep_python PROPERTIES
  OUTPUT_NAME _core
  LIBRARY_OUTPUT_DIRECTORY ${package}
  CXX_VISIBILITY_PRESET hidden)
target_link_libraries(lockstep_python PRIVATE
  pybind11::headers lockstep::experiment lockstep::algorithms Threads::Threads)
# Calls between the libraries then stay direct, as they are in a program.
target_link_options(lockstep_python PRIVATE LINKER:--exclude-libs,ALL)
# The hot loops are in the libraries.
target_compile_options(lockstep_python PRIVATE $<$<CONFIG:Release>:-O1>)
