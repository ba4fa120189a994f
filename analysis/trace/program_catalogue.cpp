#include "analysis/trace/program_catalogue.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "analysis/trace/rule_instances.hpp"
#include "grounder/completion/clark.hpp"
#include "solver/definitions.hpp"

namespace hexane::analysis {
namespace {

class ProgramCataloguer {
 public:
  ProgramCataloguer(const grounder::GroundProgram& program, grounder::Context& context)
      : program_(program),
        context_(context),
        symbols_(context.symbols),
        rule_counts_(program.atom_count),
        first_rules_(program.atom_count) {
    const std::vector<bool> is_fact = grounder::find_facts(program);
    completion_ = grounder::clark_completion(program, is_fact, grounder::DependencyGraph(program, is_fact),
                                             grounder::Tracing::kLabels, {.stop = context.stop});
  }

  Catalogue run() && {
    name_atoms();
    add_calls();
    catalogue_.end_atoms();
    catalogue_.instance_of = RuleInstances(program_, catalogue_.names());
    catalogue_.origin_of_clash = [&program = program_,
                                  &symbols = symbols_](std::span<const std::uint32_t> clash) {
      std::vector<grounder::Symbol> atoms;
      std::set<Location> rules;
      for (const std::uint32_t position : clash) {
        atoms.push_back(program.constraints[position].atom);
        rules.insert(program.locations[program.constraints[position].origin]);
      }
      const auto wording = program.constraints[clash[0]].kind->describe(atoms, symbols);
      return Catalogue::Origin{.phrase = wording.name,
                               .locations = {rules.begin(), rules.end()},
                               .is_plain = !wording.instance.empty(),
                               .instance = wording.instance};
    };
    for (std::uint32_t index = 0; index < program_.rules.size(); ++index) {
      const grounder::Rule rule = program_.rules[index];
      for (const Literal head : rule.head) {
        if (++rule_counts_[head.variable()] <= kMaxInstances) {
          first_rules_[head.variable()].push_back(index);
        }
        std::vector<Location>& rules = catalogue_.rules_of[head.variable()];
        if (const Location location = location_of(rule);
            location.is_known() && std::ranges::count(rules, location) == 0) {
          rules.push_back(location);
        }
      }
    }
    for (std::uint32_t index = 0; index < program_.rules.size(); ++index) {
      add_rule(index);
    }
    add_supports();
    return std::move(catalogue_);
  }

 private:
  using Literal = solver::Literal;
  using Location = grounder::Location;

  /// A longer body is cut off, since a name must fit into a node.
  static constexpr std::size_t kMaxBodyText = 40;
  static constexpr std::size_t kMaxInstances = 8;

  Location location_of(const grounder::Rule& rule) const {
    return rule.origin == grounder::kNoOrigin ? Location() : program_.locations[rule.origin];
  }

  std::string terms_text(const std::vector<grounder::Symbol>& terms) const {
    std::vector<std::string> texts;
    std::ranges::for_each(terms, [&](grounder::Symbol term) { texts.push_back(symbols_.to_string(term)); });
    return fmt::format("{}", fmt::join(texts, ","));
  }

  void name_atoms() {
    grounder::for_each_atom(
        program_, symbols_, [](grounder::Signature) { return true; },
        [&](grounder::Symbol atom, Literal literal) {
          if (literal != grounder::kTrue) {
            catalogue_.name(literal.variable(), symbols_.to_string(atom));
          }
        });
    for (const auto& [atom, literal] : program_.inputs) {
      if (!catalogue_.has_name(literal.variable())) {
        catalogue_.name(literal.variable(), fmt::format("given({})", symbols_.to_string(atom)));
      }
    }
  }

  void add_calls() {
    for (const grounder::SourceCall& call : program_.calls) {
      const std::string_view source = symbols_.text(call.source);
      const auto origin =
          catalogue_.add({"",
                          fmt::format("the source &{} at {}", source, context_.files.place(call.location)),
                          {program_.locations[call.origin]}});
      for (const auto& [tuple, replacement] : call.outputs) {
        catalogue_.name(replacement.variable(),
                        fmt::format("&{}[{}]{}", source, terms_text(call.inputs),
                                    tuple.empty() ? "" : "(" + terms_text(tuple) + ")"));
        catalogue_.attribute_all_with(replacement.variable(), origin);
      }
    }
  }

  /// `{a, not b}`, or with a bound `2 {a; 3*b}`.
  void name_body(Literal output, const std::vector<solver::WeightedLiteral>& terms,
                 std::optional<solver::Weight> bound) {
    const solver::Variable variable = output.variable();
    if (variable == solver::kTrue.variable() || catalogue_.has_name(variable) ||
        (variable < rule_counts_.size() && rule_counts_[variable] != 1)) {
      return;
    }
    std::string text;
    for (const auto& [literal, weight] : terms) {
      const std::string part = fmt::format(
          "{}{}{}", weight == 1 ? "" : fmt::format("{}*", weight), literal.is_positive() ? "" : "not ",
          literal.variable() == solver::kTrue.variable() ? "#true" : catalogue_.name_of(literal.variable()));
      text += text.empty() ? "" : (bound ? "; " : ", ");
      if (text.size() + part.size() > kMaxBodyText) {
        text += "...";
        break;
      }
      text += part;
    }
    if (!catalogue_.has_name(variable)) {
      catalogue_.name(variable, fmt::format("{}{{{}}}", bound ? fmt::format("{} ", *bound) : "", text));
    }
  }

  Catalogue::OriginId origin_of(std::uint32_t index, std::string_view what) {
    const grounder::Rule rule = program_.rules[index];
    const Location location = location_of(rule);
    if (!location.is_known()) {
      return catalogue_.add({.phrase = rule.head.empty()
                                           ? "classical negation: an atom and its opposite exclude each other"
                                           : "the definition of an input or an auxiliary atom"});
    }
    return catalogue_.add(
        {"", fmt::format("{} at {}", what, context_.files.place(location)), {location}, {index}, true});
  }

  std::string_view kind_of(const grounder::Rule& rule) const {
    if (location_of(rule).is_known() && program_.comes_from_constraint(rule)) {
      return "the constraint";
    }
    return rule.head.empty() ? "the head of the rule" : "the completion of the rule";
  }

  /// Attributes the problem's conjunctions up to `end`.
  void add_conjunctions(std::uint32_t end, Catalogue::OriginId origin) {
    const solver::Problem& problem = completion_.problem;
    for (; conjunctions_ < end; ++conjunctions_) {
      solver::for_each_nogood_of_conjunction(
          problem.conjunction_outputs[conjunctions_], problem.conjunction_inputs[conjunctions_],
          [&](solver::Literals nogood) { catalogue_.attribute(nogood, origin); });
    }
  }

  void add_rule(std::uint32_t index) {
    context_.spend(1);
    const grounder::Rule rule = program_.rules[index];
    const solver::Problem& problem = completion_.problem;
    const auto [conjunction_end, threshold_end] = completion_.labels.ends_by_rule[index];
    for (; thresholds_ < threshold_end; ++thresholds_) {
      const auto& [output, terms, bound, in_proof] = problem.thresholds[thresholds_];
      name_body(output, terms, bound);
      catalogue_.attribute_all_with(output.variable(), origin_of(index, "the aggregate"));
    }
    for (std::uint32_t conjunction = conjunctions_; conjunction < conjunction_end; ++conjunction) {
      std::vector<solver::WeightedLiteral> terms;
      std::ranges::for_each(problem.conjunction_inputs[conjunction],
                            [&](Literal literal) { terms.push_back({literal}); });
      name_body(problem.conjunction_outputs[conjunction], terms, std::nullopt);
    }
    rule_origins_.push_back(origin_of(index, kind_of(rule)));
    add_conjunctions(conjunction_end, rule_origins_.back());
  }

  void add_supports() {
    const grounder::CompletionLabels& labels = completion_.labels;
    for (const auto& [atom, body, rule, is_optional] : labels.supports) {
      if (!is_optional) {
        catalogue_.attribute(std::array{~atom, body}, rule_origins_[rule]);
      }
    }
    for (solver::Variable atom = 0; atom < program_.atom_count; ++atom) {
      const std::uint32_t end = atom < labels.ends_by_atom.size()
                                    ? labels.ends_by_atom[atom]
                                    : completion_.problem.conjunction_inputs.size();
      if (conjunctions_ == end) {
        continue;
      }
      const std::vector<Location>& rules = catalogue_.rules_of[atom];
      std::vector<std::string> places;
      std::ranges::for_each(rules, [&](Location rule) { places.push_back(context_.files.place(rule)); });
      const std::string phrase =
          atom == 0 ? "the value of an #external atom"
                    : fmt::format("the completion of {}, which has {}{}", catalogue_.name_of(atom),
                                  rules.empty() ? "no rule" : "no rule but at ", fmt::join(places, " and "));
      add_conjunctions(end,
                       catalogue_.add({"", phrase, rules, first_rules_[atom], !catalogue_.is_atom(atom)}));
    }
  }

  const grounder::GroundProgram& program_;
  grounder::Context& context_;
  grounder::SymbolTable& symbols_;
  grounder::ClarkCompletion completion_;
  std::vector<std::uint32_t> rule_counts_;               // by atom
  std::vector<std::vector<std::uint32_t>> first_rules_;  // by atom
  std::vector<Catalogue::OriginId> rule_origins_;
  std::uint32_t conjunctions_ = 0;
  std::uint32_t thresholds_ = 0;
  Catalogue catalogue_;
};

}  // namespace

Catalogue catalogue_of(const grounder::GroundProgram& program, grounder::Context& context) {
  return ProgramCataloguer(program, context).run();
}

}  // namespace hexane::analysis
