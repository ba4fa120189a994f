find_package(GTest REQUIRED)
include(GoogleTest)

# Test code runs once, so optimising it hard would only make the build slower.
add_compile_options($<$<CONFIG:Release>:-O1>)

add_subdirectory(reference)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *_test.cpp support/*.cpp)
add_executable(hexane_tests ${sources})
set_target_properties(hexane_tests PROPERTIES UNITY_BUILD_BATCH_SIZE 17)
hexane_compile_by_folder(hexane_tests <gtest/gtest.h> tools/control/control.hpp)
target_link_libraries(hexane_tests PRIVATE hexane_internals nlohmann_json::nlohmann_json hexane_checker hexane_reference GTest::gtest_main)
add_dependencies(hexane_tests hexane)
target_compile_definitions(hexane_tests PRIVATE HEXANE_PROGRAM_FOLDER="${PROJECT_BINARY_DIR}")
if(TARGET hexane_python)
  target_compile_definitions(hexane_tests PRIVATE HEXANE_HAS_PLUGINS)
  add_dependencies(hexane_tests hexane_test_python)
endif()
gtest_discover_tests(hexane_tests DISCOVERY_MODE PRE_TEST WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})

if(HEXANE_FUZZ)
  add_executable(hexane_fuzz fuzz/main.cpp support/fuzz_targets.cpp support/solve.cpp support/verdict.cpp)
  target_link_libraries(hexane_fuzz PRIVATE hexane_internals hexane_checker hexane_reference GTest::gtest)
  target_link_options(hexane_fuzz PRIVATE -fsanitize=fuzzer)
endif()

if(TARGET hexane_test_python)
  file(GLOB python_tests CONFIGURE_DEPENDS python/test_*.py)
  foreach(path ${python_tests})
    cmake_path(GET path STEM name)
    add_test(NAME Python.${name} COMMAND hexane_test_python -m unittest ${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    set_tests_properties(Python.${name} PROPERTIES TIMEOUT 300 ENVIRONMENT
      "PYTHONPATH=${PROJECT_BINARY_DIR}/python:${CMAKE_CURRENT_SOURCE_DIR}/python;HEXANE=$<TARGET_FILE:hexane>")
  endforeach()
endif()
