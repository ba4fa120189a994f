find_package(benchmark REQUIRED)

add_executable(hexane_bench analysis.cpp explain.cpp main.cpp propagation.cpp replay.cpp sources.cpp unfounded_sets.cpp)
target_link_libraries(hexane_bench PRIVATE hexane_internals benchmark::benchmark)
target_compile_definitions(hexane_bench PRIVATE HEXANE_BENCH_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}")

add_executable(hexane_experiment experiments/main.cpp experiments/problems.cpp)
target_link_libraries(hexane_experiment PRIVATE hexane_internals CLI11::CLI11 Threads::Threads)
set_source_files_properties(experiments/main.cpp PROPERTIES COMPILE_OPTIONS -O0)
