#include "analysis/explain/advice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <set>
#include <utility>

#include "analysis/grounding/budget.hpp"
#include "analysis/grounding/domain_grounding.hpp"
#include "analysis/grounding/top_down.hpp"
#include "analysis/reasons/input_solver.hpp"

namespace hexane::analysis {

namespace ast = grounder::ast;

namespace {

// Advice is an extra, so it gets little effort.
constexpr std::size_t kMaxTrials = 12;
constexpr std::size_t kMaxHelpfulDomains = 3;
constexpr std::uint64_t kStepsPerTrial = 500'000;
constexpr std::uint64_t kPropagationsPerTrial = 2'000'000;

class Adviser {
 public:
  Adviser(const ast::Program& program, const OpenProgram& open, Environment& environment)
      : program_(program),
        environment_(environment),
        symbols_(environment.context.symbols),
        index_(open.program, open.domain.predicates(symbols_), environment.sources) {
    std::ranges::for_each(program.facts,
                          [&](const ast::Fact& fact) { with_facts_.insert(symbols_.signature(fact.atom)); });
    std::ranges::for_each(open.domain.atoms(),
                          [&](const auto& input) { in_domain_.insert(symbols_.signature(input.atom)); });
  }

  Advice run(const DomainChoice& choice, const std::vector<Location>& blamed_rules) {
    Advice advice;
    const std::set<Signature> predicates = find_input_predicates(blamed_rules);
    for (const Signature predicate : predicates) {
      if (!with_facts_.contains(predicate) && !in_domain_.contains(predicate)) {
        advice.undefined_predicates.push_back(symbols_.to_string(predicate));
      }
      add_candidates(predicate);
    }
    // Last, because these can only take facts away.
    for (const Signature predicate : predicates) {
      add_candidate(with_facts_.contains(predicate) ? std::optional(symbols_.to_string(predicate))
                                                    : std::nullopt);
    }
    for (const std::string& pattern :
         std::span(candidates_).first(std::min(candidates_.size(), kMaxTrials))) {
      if (advice.helpful_domains.size() < kMaxHelpfulDomains && helps(choice, pattern)) {
        advice.helpful_domains.push_back(pattern);
      }
    }
    return advice;
  }

 private:
  /// The predicates without rules that the blamed rules depend on. An instance that a missing fact would
  /// add is not in the refutation, so for want of blamed rules all constraints count.
  std::set<Signature> find_input_predicates(const std::vector<Location>& blamed_rules) const {
    TopDownSearch search(index_);
    for (std::size_t rule = 0; rule < index_.rules().size(); ++rule) {
      if (blamed_rules.empty() ||
          std::ranges::binary_search(blamed_rules, index_.rules()[rule].statement.location)) {
        search.add_rule(rule);
      }
    }
    std::set<Signature> predicates;
    for (const Demand& demand : search.close()) {
      if (index_.rules_for(demand.signature).empty() && !symbols_.is_invented(demand.signature.name)) {
        predicates.insert(demand.signature);
      }
    }
    return predicates;
  }

  void add_candidates(Signature predicate) {
    for (const RuleAtoms& rule : index_.rules()) {
      for (const auto* atoms : {&rule.plain, &rule.bulk}) {
        for (const WrittenAtom& atom : *atoms) {
          if (atom.signature == predicate) {
            add_candidate(pattern_from_rule(atom, rule));
          }
        }
      }
    }
    if (with_facts_.contains(predicate)) {
      add_candidate(pattern_from_columns(predicate));
    }
  }

  void add_candidate(const std::optional<std::string>& pattern) {
    if (pattern && std::ranges::count(candidates_, *pattern) == 0) {
      candidates_.push_back(*pattern);
    }
  }

  /// For `:- node(X), not start(X).` this is `start(X) : node(X)`.
  std::optional<std::string> pattern_from_rule(const WrittenAtom& atom, const RuleAtoms& rule) const {
    const std::optional<std::string> text = atom_text(atom);
    const grounder::Variables wanted(atom.arguments);
    std::vector<std::string> condition;
    for (const WrittenAtom& other : rule.plain) {
      const std::optional<std::string> other_text = atom_text(other);
      if (other_text && other.sign == ast::Sign::kPositive && other.signature != atom.signature &&
          with_facts_.contains(other.signature) && !symbols_.is_invented(other.signature.name) &&
          grounder::Variables(other.arguments).common_with(wanted).size() > 0) {
        condition.push_back(*other_text);
      }
    }
    return text && !condition.empty() ? fmt::format("{} : {}", *text, fmt::join(condition, ", ")) : text;
  }

  /// All combinations of the values that each argument has: `edge(X1,X2) : edge(X1,_), edge(_,X2)`.
  std::optional<std::string> pattern_from_columns(Signature predicate) const {
    std::vector<std::string> variables;
    std::vector<std::string> condition;
    for (std::uint32_t column = 0; column < predicate.arity; ++column) {
      std::vector<std::string> arguments(predicate.arity, "_");
      arguments[column] = variables.emplace_back(fmt::format("X{}", column + 1));
      condition.push_back(atom_text(predicate, arguments));
    }
    return predicate.arity < 2 ? std::nullopt
                               : std::optional(fmt::format("{} : {}", atom_text(predicate, variables),
                                                           fmt::join(condition, ", ")));
  }

  /// If its arguments are all values or variables.
  std::optional<std::string> atom_text(const WrittenAtom& atom) const {
    std::vector<std::string> arguments;
    for (const ast::Term& argument : atom.arguments) {
      if (argument.kind == ast::Term::Kind::kVariable) {
        arguments.emplace_back(symbols_.text(argument.name));
      } else if (!argument.value.is_none()) {
        arguments.push_back(symbols_.to_string(argument.value));
      } else {
        return std::nullopt;
      }
    }
    return atom_text(atom.signature, arguments);
  }

  std::string atom_text(Signature predicate, const std::vector<std::string>& arguments) const {
    const std::string name =
        symbols_.to_string(Symbol::constant(predicate.name).negated_if(predicate.is_negated));
    return arguments.empty() ? name : fmt::format("{}({})", name, fmt::join(arguments, ","));
  }

  bool helps(DomainChoice choice, const std::string& pattern) {
    choice.patterns.push_back(pattern);
    bool is_consistent = false;
    fits_in(kStepsPerTrial, environment_.context, [&] {
      try {
        const OpenProgram open = open_domain(program_, choice, environment_);
        InputSolver solver(ground_for_domain(open, environment_), open.domain, environment_);
        is_consistent = solver.solve({}, solver::kTrue, kPropagationsPerTrial) == solver::Outcome::kSolution;
      } catch (const grounder::InputError&) {
        is_consistent = false;  // the pattern is unsafe, or matches nothing
      }
    });
    return is_consistent;
  }

  const ast::Program& program_;
  Environment& environment_;
  const grounder::SymbolTable& symbols_;
  RuleIndex index_;
  std::set<Signature> with_facts_;
  std::set<Signature> in_domain_;
  std::vector<std::string> candidates_;
};

}  // namespace

Advice advise(const ast::Program& program, const DomainChoice& choice, const OpenProgram& open,
              const std::vector<Location>& blamed_rules, Environment& environment) {
  return Adviser(program, open, environment).run(choice, blamed_rules);
}

}  // namespace hexane::analysis
