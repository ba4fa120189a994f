#include "tools/printers/statistics.hpp"

#include <fmt/format.h>

namespace hexane::tools {

void print_statistics(const Statistics& statistics, std::ostream& out) {
  out << fmt::format(
      "\nGrounding    : {:.3f}s\nSolving      : {:.3f}s\nAnalysis     : {:.3f}s\nAtoms        : {}\nRules    "
      "    : {}\n"
      "Choices      : {}\nConflicts    : {}\nRestarts     : {}\nSource calls : {}\n",
      statistics.grounding_seconds, statistics.solving_seconds, statistics.analysis_seconds, statistics.atoms,
      statistics.rules, statistics.search.decisions, statistics.search.conflicts, statistics.search.restarts,
      statistics.source_calls);
}

void print_statistics(const Statistics& statistics, JsonWriter& json) {
  json.key("Stats").begin_object();
  json.key("GroundingTime").seconds(statistics.grounding_seconds);
  json.key("SolvingTime").seconds(statistics.solving_seconds);
  json.key("AnalysisTime").seconds(statistics.analysis_seconds);
  json.key("Atoms").count(statistics.atoms);
  json.key("Rules").count(statistics.rules);
  json.key("Choices").count(statistics.search.decisions);
  json.key("Conflicts").count(statistics.search.conflicts);
  json.key("Restarts").count(statistics.search.restarts);
  json.end();
  json.key("Hex").begin_object();
  json.key("SourceCalls").count(statistics.source_calls);
  json.key("UnitEvaluations").count(statistics.unit_evaluations);
  json.key("ReasonsPushed").count(statistics.reasons_pushed);
  json.end();
}

}  // namespace hexane::tools
