#pragma once

#include <cstdint>
#include <map>
#include <ostream>
#include <string>

#include "hex/sources/use.hpp"
#include "solver/solver.hpp"
#include "tools/printers/json_writer.hpp"

namespace hexane::tools {

/// What `--stats` prints.
struct Statistics {
  double grounding_seconds = 0;
  double solving_seconds = 0;
  double analysis_seconds = 0;
  std::uint64_t atoms = 0;
  std::uint64_t rules = 0;
  solver::Statistics search;
  /// By name.
  std::map<std::string, hex::SourceStatistics> sources;
  std::uint64_t unit_evaluations = 0;
  std::uint64_t reasons_pushed = 0;
};

void print_statistics(const Statistics& statistics, std::ostream& out);
/// Adds members to the open object.
void print_statistics(const Statistics& statistics, JsonWriter& json);

}  // namespace hexane::tools
