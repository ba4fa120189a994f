# The system's Python is preferred to one on the PATH, since it is the one that users' packages are for.
if(NOT DEFINED Python3_ROOT_DIR AND NOT DEFINED Python3_EXECUTABLE)
  set(Python3_ROOT_DIR /usr)
endif()
if(SKBUILD)
  find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
  find_path(PYBIND11_INCLUDE_DIR pybind11/pybind11.h REQUIRED)
else()
  find_package(Python3 3.10 QUIET COMPONENTS Interpreter Development)
  find_path(PYBIND11_INCLUDE_DIR pybind11/pybind11.h)
endif()
if(NOT Python3_FOUND OR NOT PYBIND11_INCLUDE_DIR)
  message(STATUS "Building without the Python module, scripts and plugins, which need python3-dev and pybind11-dev")
  return()
endif()

set(package ${PROJECT_BINARY_DIR}/python/hexane)
file(GLOB sources CONFIGURE_DEPENDS native/*.cpp)
Python3_add_library(hexane_native MODULE WITH_SOABI ${sources})
set_target_properties(hexane_native PROPERTIES OUTPUT_NAME _native CXX_VISIBILITY_PRESET hidden
                      LIBRARY_OUTPUT_DIRECTORY ${package})
target_include_directories(hexane_native SYSTEM PRIVATE ${PYBIND11_INCLUDE_DIR})
hexane_compile_by_folder(hexane_native <pybind11/pybind11.h> <pybind11/stl.h> tools/control/control.hpp)
target_link_libraries(hexane_native PRIVATE hexane_internals)
target_compile_definitions(hexane_native PRIVATE HEXANE_VERSION="${PROJECT_VERSION}")
# The bindings take twice as long to compile with -O2, and most of their time is spent inside Python.
target_compile_options(hexane_native PRIVATE $<$<CONFIG:Release>:-O1>)

if(SKBUILD)
  # A wheel has all in one folder, and its command runs inside Python.
  set_target_properties(hexane_native PROPERTIES INSTALL_RPATH $ORIGIN)
  install(TARGETS hexane_native hexane_library LIBRARY DESTINATION tools/python/hexane NAMELINK_SKIP)
  return()
endif()

file(GLOB_RECURSE package_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/hexane
     hexane/*.py hexane/*.pyi hexane/py.typed)
foreach(name ${package_files})
  cmake_path(GET name PARENT_PATH folder)
  file(MAKE_DIRECTORY ${package}/${folder})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/hexane/${name} ${package}/${name} SYMBOLIC)
endforeach()

set(packages lib/python3/dist-packages)
file(RELATIVE_PATH to_library ${CMAKE_INSTALL_PREFIX}/${packages}/hexane ${CMAKE_INSTALL_FULL_LIBDIR})
file(RELATIVE_PATH to_packages ${CMAKE_INSTALL_FULL_LIBDIR}/hexane-modules ${CMAKE_INSTALL_PREFIX}/${packages})
set_target_properties(hexane_native PROPERTIES INSTALL_RPATH $ORIGIN/${to_library})
install(TARGETS hexane_native LIBRARY DESTINATION ${packages}/hexane)
install(DIRECTORY hexane DESTINATION ${packages} PATTERN __pycache__ EXCLUDE)

add_library(hexane_python MODULE launcher.cpp)
set_target_properties(hexane_python PROPERTIES PREFIX "" OUTPUT_NAME python CXX_VISIBILITY_PRESET hidden
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/hexane-modules INSTALL_RPATH $ORIGIN/..)
target_link_libraries(hexane_python PRIVATE Python3::Python hexane_internals)
target_compile_definitions(hexane_python PRIVATE HEXANE_PYTHON_EXECUTABLE="${Python3_EXECUTABLE}"
                           HEXANE_INSTALLED_PACKAGES="${to_packages}")
add_dependencies(hexane_python hexane_native)
install(TARGETS hexane_python LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}/hexane-modules)

if(HEXANE_TESTS)
  # An interpreter that has the sanitizers, if the build has them.
  add_executable(hexane_test_python ${PROJECT_SOURCE_DIR}/tests/python/interpreter.cpp)
  target_link_libraries(hexane_test_python PRIVATE Python3::Python hexane_library)
  target_link_options(hexane_test_python PRIVATE LINKER:--no-as-needed)
  add_dependencies(hexane_test_python hexane_native)
endif()
