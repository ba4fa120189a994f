add_library(hexane_reference STATIC
  aggregates.cpp
  answer_sets.cpp
  argument_check.cpp
  atom_table.cpp
  body_generator.cpp
  formula.cpp
  generator.cpp
  ground_programs.cpp
  grounder.cpp
  input_problem.cpp
  instantiator.cpp
  integer_puzzles.cpp
  layered_programs.cpp
  literal_generator.cpp
  plan_puzzles.cpp
  printer.cpp
  puzzles.cpp
  query_programs.cpp
  sources.cpp
  statement_generator.cpp
  symbol.cpp
  terms.cpp)
target_include_directories(hexane_reference PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(hexane_reference PUBLIC fmt::fmt)
