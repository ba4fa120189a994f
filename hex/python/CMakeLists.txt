# The system's Python is preferred to one on the PATH, since it is the one that users' packages are for.
if(NOT DEFINED Python3_ROOT_DIR)
  set(Python3_ROOT_DIR /usr)
endif()
find_package(Python3 QUIET COMPONENTS Interpreter Development.Embed)
find_path(PYBIND11_INCLUDE_DIR pybind11/embed.h)
if(NOT Python3_FOUND OR NOT PYBIND11_INCLUDE_DIR)
  message(STATUS "Building without plugins, which need python3-dev and pybind11-dev")
  return()
endif()


add_library(hexane_python MODULE bridge.cpp call.cpp dlvhex_module.cpp ids.cpp)
set_target_properties(hexane_python PROPERTIES PREFIX "" OUTPUT_NAME python CXX_VISIBILITY_PRESET hidden
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/hexane-modules INSTALL_RPATH $ORIGIN/..)

target_include_directories(hexane_python SYSTEM PRIVATE ${PYBIND11_INCLUDE_DIR})
target_link_libraries(hexane_python PRIVATE Python3::Python hexane_internals)
install(TARGETS hexane_python LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}/hexane-modules)
target_compile_definitions(hexane_python PRIVATE HEXANE_PYTHON_EXECUTABLE="${Python3_EXECUTABLE}")
target_compile_options(hexane_python PRIVATE $<$<CONFIG:Release>:-O2>)
