cmake_minimum_required(VERSION 3.20)
project(hexane VERSION 0.1.0 LANGUAGES CXX)

option(HEXANE_TESTS "Build the tests" ON)
option(HEXANE_BENCHMARKS "Build the benchmarks" ON)
option(HEXANE_WERROR "Treat compiler warnings as errors" OFF)
option(HEXANE_LTO "Optimise a release build at link time" ON)
set(HEXANE_SANITIZE "" CACHE STRING "Build with assertions and these sanitizers: address,undefined or thread")
option(HEXANE_QUICK "Build with assertions and little optimisation, so that a change compiles in seconds" OFF)
option(HEXANE_FUZZ "Build the fuzzer; needs Clang and HEXANE_SANITIZE" OFF)

# The headers take longer to compile than our files do, so this makes a first build several times faster.
option(CMAKE_UNITY_BUILD "Compile each layer in one piece" ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(NOT CMAKE_BUILD_TYPE AND NOT HEXANE_SANITIZE AND NOT HEXANE_QUICK)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
include(GNUInstallDirs)

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-missing-field-initializers)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # GCC 12 raises these wrongly inside Boost's small_vector and inside std::string.
  add_compile_options(-Wno-stringop-overread -Wno-restrict)
  add_link_options(-Wno-stringop-overread -Wno-restrict)
  # On pieces as large as ours, GCC would spend much of its time on collecting its own garbage.
  add_compile_options(--param=ggc-min-heapsize=1048576)
  add_link_options(--param=ggc-min-heapsize=1048576)
else()
  # Clang raises this inside the stable_sort of libstdc++ 12.
  add_compile_options(-Wno-deprecated-declarations)
endif()
if(HEXANE_WERROR)
  add_compile_options(-Werror)
endif()
if(HEXANE_SANITIZE)
  add_compile_options(-g1 -fsanitize=${HEXANE_SANITIZE} -fno-sanitize-recover=all)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${HEXANE_SANITIZE})
endif()

find_package(Boost 1.74 REQUIRED)
find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(SQLite3 REQUIRED)
find_package(Threads REQUIRED)

if(HEXANE_QUICK)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  set(CMAKE_POSITION_INDEPENDENT_CODE ON)
endif()

# In a quick build, each folder of TARGET is a piece of its own. The other arguments are headers that most of these
# read, and that are compiled just once.
function(hexane_compile_by_folder target)
  if(NOT HEXANE_QUICK)
    return()
  endif()
  get_target_property(sources ${target} SOURCES)
  foreach(path ${sources})
    cmake_path(GET path PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    set_source_files_properties(${path} PROPERTIES UNITY_GROUP in_${group})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  list(TRANSFORM ARGN PREPEND ${PROJECT_SOURCE_DIR}/ REGEX "^[^<]")
  target_precompile_headers(${target} PRIVATE <algorithm> <map> <set> <fmt/format.h> <fmt/ranges.h> ${ARGN})
endfunction()

# All layers end up in this one library, so they are optimised together just once for all programs.
add_library(hexane_library SHARED)
set_target_properties(hexane_library PROPERTIES OUTPUT_NAME hexane EXPORT_NAME hexane SOVERSION 0)
target_compile_features(hexane_library INTERFACE cxx_std_17)
target_link_options(hexane_library PRIVATE LINKER:-Bsymbolic-functions)

# Adds the library hexane_NAME from the list SOURCES. The other arguments are what it uses.
function(hexane_piece name sources)
  add_library(hexane_${name} OBJECT ${sources})
  set_target_properties(hexane_${name} PROPERTIES POSITION_INDEPENDENT_CODE ON VISIBILITY_INLINES_HIDDEN ON)
  # Code is a third of a small run's memory, and -O3 makes it larger and no faster.
  target_compile_options(hexane_${name} PRIVATE -fno-semantic-interposition $<$<CONFIG:Release>:-O2>
                         $<$<BOOL:${HEXANE_FUZZ}>:-fsanitize=fuzzer-no-link>)
  target_include_directories(hexane_${name} PUBLIC ${PROJECT_SOURCE_DIR} PRIVATE ${PROJECT_BINARY_DIR})
  target_link_libraries(hexane_${name} PUBLIC ${ARGN})
  target_link_libraries(hexane_library PRIVATE hexane_${name})
  set_target_properties(hexane_${name} hexane_library PROPERTIES INTERPROCEDURAL_OPTIMIZATION_RELEASE ${HEXANE_LTO})
endfunction()

set(answer_printers tools/commands/solve_output.cpp tools/printers/answer_text.cpp tools/printers/answer_json.cpp
    tools/printers/json_writer.cpp)

# The same from the sources in the folder NAME.
function(hexane_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${name}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "^tools/(cli/main\\.cpp|python/)")
  list(REMOVE_ITEM sources ${answer_printers})
  hexane_piece(${name} "${sources}" ${ARGN})
endfunction()

# Lets the sources include each file as the string literal "embedded/NAME.inc".
function(hexane_embed)
  foreach(path ${ARGN})
    file(READ ${path} text)
    cmake_path(GET path FILENAME name)
    file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/embedded/${name}.inc CONTENT "R\"embedded(@text@)embedded\"\n" @ONLY)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
  endforeach()
endfunction()

hexane_embed(analysis/meta/consistency.lp analysis/meta/reasons.lp)
hexane_embed(tools/explain/steps.html tools/explain/steps.css tools/explain/steps.js)
hexane_embed(tools/trace/page.html tools/trace/page.css tools/trace/page.js tools/trace/exercise.js)

hexane_layer(solver Boost::headers Threads::Threads)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # In a large piece, GCC would use up its inlining budget before it reaches the hot loops.
  target_compile_options(hexane_solver PRIVATE --param=inline-unit-growth=200)
  # It would read two counters as one word just after one of them was written, which stalls each assignment.
  target_compile_options(hexane_solver PRIVATE -fno-tree-slp-vectorize)
endif()
if(HEXANE_SANITIZE OR HEXANE_QUICK)
  # The long searches of the tests need it. For the other layers, it costs more time than it saves.
  target_compile_options(hexane_solver PRIVATE -O1)
endif()
hexane_layer(grounder hexane_solver fmt::fmt)
hexane_layer(hex hexane_grounder ${CMAKE_DL_LIBS})
target_include_directories(hexane_hex SYSTEM PRIVATE ${SQLite3_INCLUDE_DIRS})
hexane_layer(analysis hexane_hex)
hexane_layer(tools hexane_analysis CLI11::CLI11 nlohmann_json::nlohmann_json)
target_compile_definitions(hexane_tools PUBLIC HEXANE_VERSION="${PROJECT_VERSION}")
hexane_piece(answer_printers "${answer_printers}" hexane_tools)
hexane_compile_by_folder(hexane_solver solver/solver.hpp)
hexane_compile_by_folder(hexane_grounder grounder/context.hpp grounder/ground_program.hpp grounder/syntax/ast.hpp)
hexane_compile_by_folder(hexane_hex hex/search/unit.hpp)
hexane_compile_by_folder(hexane_analysis hex/search/answer_sets.hpp grounder/ground.hpp analysis/input/domain.hpp)
hexane_compile_by_folder(hexane_tools tools/control/control.hpp)
# Every run loads much of this layer, and spends time only in the printers of answer sets.
target_compile_options(hexane_tools PRIVATE $<$<CONFIG:Release>:-Os>)

# Optimising CLI11 for speed takes half a minute and gains nothing.
set_source_files_properties(tools/cli/arguments.cpp PROPERTIES COMPILE_OPTIONS "$<$<CONFIG:Release>:-Os>;-fno-lto")

# For our own programs, which may include any header.
add_library(hexane_internals INTERFACE)
target_include_directories(hexane_internals INTERFACE ${PROJECT_SOURCE_DIR})
target_link_libraries(hexane_internals INTERFACE hexane_library Boost::headers fmt::fmt Threads::Threads)

add_executable(hexane tools/cli/main.cpp)
target_link_libraries(hexane PRIVATE hexane_internals)

add_subdirectory(checker)
add_dependencies(hexane hexane-check)
add_subdirectory(tools/python)
if(TARGET hexane_python)
  add_dependencies(hexane hexane_python)
endif()
if(NOT SKBUILD)
  add_subdirectory(tools/packaging)
endif()

if(HEXANE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(HEXANE_BENCHMARKS)
  add_subdirectory(bench)
endif()
