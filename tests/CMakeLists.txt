find_package(GTest REQUIRED)
include(GoogleTest)

add_subdirectory(reference)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *_test.cpp support/*.cpp)
add_executable(hexane_tests ${sources})
target_link_libraries(hexane_tests PRIVATE hexane_tools hexane_reference GTest::gtest_main)
gtest_discover_tests(hexane_tests DISCOVERY_MODE PRE_TEST WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
