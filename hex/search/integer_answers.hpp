#pragma once

#include <optional>
#include <string>
#include <vector>

#include "hex/search/unit.hpp"

namespace hexane::hex {

struct MinimisedVariable {
  Symbol name;
  std::optional<solver::Weight> most;
};

/// Reads `Task::minimised_variable`. For an empty text, the name is none.
MinimisedVariable read_minimised_variable(const std::string& text, grounder::SymbolTable& symbols);

/// With only differences, an answer set counts once, however many ways there are to meet them. If the solver
/// can tell such ways apart, these are its literals that make up the answer set.
std::optional<std::vector<solver::Literal>> projection_for_differences(const Unit& unit,
                                                                       const grounder::SymbolTable& symbols);

}  // namespace hexane::hex
