#include "tests/support/fuzz_targets.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <sstream>
#include <stdexcept>
#include <utility>

#include "analysis/grounding/budget.hpp"
#include "analysis/queries/query_source.hpp"
#include "analysis/trace/tracing.hpp"
#include "grounder/ground.hpp"
#include "grounder/output/text_writer.hpp"
#include "grounder/syntax/parser.hpp"
#include "hex/search/verification.hpp"
#include "tests/reference/generator.hpp"
#include "tests/reference/printer.hpp"
#include "tests/support/command_line.hpp"
#include "tests/support/solve.hpp"
#include "tests/support/verdict.hpp"
#include "tools/control/lowering.hpp"
#include "tools/trace/trace_printers.hpp"

namespace hexane::tests {
namespace {

void with_environment(const std::function<void(analysis::Environment&)>& work) {
  constexpr std::uint64_t kEffort = 5000;
  grounder::Context context;
  context.on_warning = [&](grounder::Location location, const std::string& text) {
    context.files.format(location, "warning", text);
  };
  hex::SourceRegistry sources(context);
  analysis::Environment environment{context, sources};
  try {
    analysis::fits_in(kEffort, context, [&] { work(environment); });
  } catch (const grounder::InputError& error) {
    context.files.format(error);
  }
}

void fuzz_program(const std::string& bytes) {
  constexpr std::uint64_t kEffort = 2000;
  // These would read other files.
  if (contains(bytes, "#include") ||
      (contains(bytes, "\"") && (contains(bytes, "brave") || contains(bytes, "cautious")))) {
    return;
  }
  with_environment([&](analysis::Environment& environment) {
    grounder::parse_value(bytes, environment.context.symbols);
    grounder::Parser parser(environment.context);
    parser.allow_aspif();
    parser.parse_text("fuzz.lp", bytes);
    tools::Lowering lowering(environment);
    lowering.take_subprograms(parser.program());
    lowering.run(parser.program(), {});
    const grounder::GroundProgram program =
        grounder::ground(std::move(parser.program()), environment.context, environment.sources);
    hex::Unit unit(program, environment.sources, {});
    if (unit.solver().solve({}, kEffort) == solver::Outcome::kSolution) {
      hex::verify_solution(unit, environment.sources);
    }
    std::ostringstream text;
    grounder::write_text(program, environment.context.symbols, text);
  });
  with_environment([&](analysis::Environment& environment) {
    grounder::parse_atom_pattern("--domain", bytes, environment.context);
  });
}

template <auto Read>
void fuzz_trace(const std::string& bytes) {
  with_environment([&](analysis::Environment& environment) {
    // What follows a '|' is the script of decisions.
    const std::size_t end = std::min(bytes.find('|'), bytes.size());
    grounder::SourceFiles& files = environment.context.files;
    const analysis::Trace trace =
        analysis::trace_nogoods(Read(files, files.add("fuzz", bytes.substr(0, end))),
                                {.decisions = bytes.substr(std::min(end + 1, bytes.size()))}, environment);
    std::ostringstream text;
    tools::print_trace(trace, text);
    tools::print_trace_json(trace, std::nullopt, text);
  });
}

// The program is before a '|', and the proof after it.
void fuzz_checker(const std::string& bytes) {
  const std::size_t end = std::min(bytes.find('|'), bytes.size());
  const std::string proof = "hexane proof 1\n" + bytes.substr(std::min(end + 1, bytes.size()));
  checker_says("asp 1 0 0\n" + bytes.substr(0, end), proof);
  // The only answer set of this program has all four atoms, and costs 2.
  const std::string verdict = checker_says(
      "asp 1 0 0\n1 1 2 1 2 0 0\n1 0 1 3 0 1 1\n1 0 1 3 0 1 4\n1 0 1 4 1 2 2 2 1 3 1\n1 0 0 0 1 -4\n2 0 2 1 "
      "2 -2 1\n8 0 1 1 1\n8 1 0 1 -2\n0\n",
      proof);
  if (is_verified(verdict) && verdict != "optimum 2") {
    throw std::logic_error("the checker has verified: " + verdict);
  }
}

void fuzz_against_reference(const std::string& bytes) {
  std::array<std::uint32_t, 4> words{};
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    words[i / 4 % words.size()] ^= std::uint32_t{static_cast<unsigned char>(bytes[i])} << (8 * (i % 4));
  }
  const reference::Program program =
      reference::random_program(words[0], reference::random_features(words[1], reference::kAllFeatures));
  Settings settings{static_cast<analysis::Strategy>(words[2] % 4)};
  const std::uint64_t switches = (std::uint64_t{words[3]} << 32U | words[2]) >> 2U;
  for (std::size_t i = 0; i < solver::kTechniqueNames.size(); ++i) {
    settings.techniques.*solver::kTechniqueNames[i].is_on = (switches >> i) % 2 == 0;
  }
  const AnswerSets expected = reference::answer_sets(program);
  settings.techniques.are_eager = (switches >> solver::kTechniqueNames.size()) % 2 == 0;
  settings.known = &expected;
  const std::string text = reference::to_text(program);
  if (describe(solve(text, all_answer_sets(), {}, settings)) != describe(expected)) {
    throw std::logic_error("wrong answer sets for\n" + text);
  }
}

}  // namespace

const std::map<std::string, FuzzTarget>& fuzz_targets() {
  static const std::map<std::string, FuzzTarget> targets{
      {"program", fuzz_program},
      {"aspif", [](const std::string& bytes) { fuzz_program("asp 1 " + bytes); }},
      {"cnf", fuzz_trace<analysis::read_dimacs>},
      {"ng", fuzz_trace<analysis::read_nogoods>},
      {"proof", fuzz_checker},
      {"reference", fuzz_against_reference}};
  return targets;
}

}  // namespace hexane::tests
