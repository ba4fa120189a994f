find_package(benchmark REQUIRED)

add_executable(hexane_bench analysis.cpp explain.cpp propagation.cpp sources.cpp unfounded_sets.cpp)
target_link_libraries(hexane_bench PRIVATE hexane_analysis benchmark::benchmark_main)
target_compile_definitions(hexane_bench PRIVATE HEXANE_BENCH_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}")
