# The checker links nothing but the standard library. The tests use its object files too.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
add_library(hexane_checker OBJECT ${sources})
target_include_directories(hexane_checker PUBLIC ${PROJECT_SOURCE_DIR})
target_compile_options(hexane_checker PRIVATE $<$<BOOL:${HEXANE_FUZZ}>:-fsanitize=fuzzer-no-link>
                       $<$<BOOL:${HEXANE_QUICK}>:-O1>)

add_executable(hexane-check main.cpp)
target_link_libraries(hexane-check PRIVATE hexane_checker)
target_compile_definitions(hexane-check PRIVATE HEXANE_VERSION="${PROJECT_VERSION}")
install(TARGETS hexane-check)
