#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "analysis/trace/catalogue.hpp"
#include "grounder/syntax/scanner.hpp"

namespace hexane::analysis {

/// A problem that is given as nogoods.
struct NogoodList {
  /// Includes the variable of `kTrue`.
  solver::Variable variable_count = 1;
  std::vector<std::vector<solver::Literal>> nogoods;
  Catalogue catalogue;
};

// Both throw an `InputError` for a malformed file.

/// Each clause becomes the nogood of its negated literals. Variable 3 is called `x3`.
NogoodList read_dimacs(const grounder::SourceFiles& files, std::uint32_t file);
/// One per line, as in `d1: T a, F b.`
NogoodList read_nogoods(const grounder::SourceFiles& files, std::uint32_t file);

/// Reads up to a blank, comma or final period that stands outside quotes and brackets.
std::string_view read_name(grounder::Scanner& scanner);

/// These go by the extension, in upper or lower case.
bool is_dimacs_file(std::string_view name);
bool is_nogood_file(std::string_view name);  // DIMACS too

}  // namespace hexane::analysis
