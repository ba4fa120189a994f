#include "tools/printers/statistics.hpp"

#include <fmt/format.h>

#include <string_view>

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
  const auto line = [&](std::string_view name, const auto& value) {
    out << fmt::format("{:<13}: {}\n", name, value);
  };
  out << '\n';
  line("Grounding", fmt::format("{:.3f}s", statistics.grounding_seconds));
  line("Solving", fmt::format("{:.3f}s", statistics.solving_seconds));
  line("Analysis", fmt::format("{:.3f}s", statistics.analysis_seconds));
  line("Atoms", statistics.atoms);
  line("Rules", statistics.rules);
  line("Choices", statistics.search.decisions);
  line("Conflicts", statistics.search.conflicts);
  line("Restarts", statistics.search.restarts);
  line("Evaluations",
       fmt::format("{} (Reasons pushed: {})", statistics.unit_evaluations, statistics.reasons_pushed));
  line("Source calls", source_calls(statistics));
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
