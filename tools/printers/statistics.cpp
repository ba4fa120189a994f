#include "tools/printers/statistics.hpp"

#include <fmt/format.h>

namespace hexane::tools {

namespace {

std::uint64_t source_calls(const Statistics& statistics) {
  std::uint64_t calls = 0;
  for (const auto& [name, source] : statistics.sources) {
    calls += source.calls;
  }
  return calls;
}

}  // namespace

void print_statistics(const Statistics& statistics, std::ostream& out) {
  out << fmt::format(
      "\nGrounding    : {:.3f}s\nSolving      : {:.3f}s\nAnalysis     : {:.3f}s\nAtoms        : {}\nRules    "
      "    : {}\n"
      "Choices      : {}\nConflicts    : {}\nRestarts     : {}\nSource calls : {}\n",
      statistics.grounding_seconds, statistics.solving_seconds, statistics.analysis_seconds, statistics.atoms,
      statistics.rules, statistics.search.decisions, statistics.search.conflicts, statistics.search.restarts,
      source_calls(statistics));
  for (const auto& [name, source] : statistics.sources) {
    out << fmt::format("  &{:<10}: {} (Cache hits: {} Time: {:.3f}s Nogoods: {})\n", name, source.calls,
                       source.cache_hits, source.seconds, source.nogoods);
  }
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
  json.key("SourceCalls").count(source_calls(statistics));
  json.key("UnitEvaluations").count(statistics.unit_evaluations);
  json.key("ReasonsPushed").count(statistics.reasons_pushed);
  json.key("Sources").begin_object();
  for (const auto& [name, source] : statistics.sources) {
    json.key(name).begin_object(JsonWriter::Layout::kInline);
    json.key("Calls").count(source.calls);
    json.key("CacheHits").count(source.cache_hits);
    json.key("Time").seconds(source.seconds);
    json.key("Nogoods").count(source.nogoods);
    json.end();
  }
  json.end();
  json.end();
}

}  // namespace hexane::tools
