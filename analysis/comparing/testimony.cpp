#include "analysis/comparing/testimony.hpp"

#include <boost/algorithm/string/replace.hpp>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "analysis/comparing/fragment.hpp"
#include "analysis/comparing/hiding.hpp"
#include "analysis/costs/payments.hpp"
#include "analysis/explanation_steps/arguer.hpp"
#include "analysis/explanation_steps/telling/folding.hpp"
#include "grounder/output/syntax_writer.hpp"
#include "grounder/syntax/lexer.hpp"
#include "grounder/syntax/parser.hpp"
#include "hex/search/verification.hpp"

namespace hexane::analysis::comparing {
namespace {

using Conclusion = Step::Conclusion;
using Conclusions = std::vector<Conclusion>;

/// With more compared atoms, the steps may use only those that the solver blames.
constexpr std::size_t kFewAtoms = 500;
/// The program's part in so many atoms is told.
constexpr std::size_t kOffendersToTell = 4;
constexpr std::size_t kAtomsToList = 12;
constexpr std::size_t kPaymentsToTell = 6;
constexpr std::string_view kShownTerm = "_the'shown'term";

ast::Program parsed(std::string name, std::string text, grounder::Context& context) {
  grounder::Parser parser(context);
  parser.parse_text(std::move(name), std::move(text));
  return std::move(parser.program());
}

bool shows_terms(const Contender& side) {
  return std::ranges::count(side.lowered.program.statements, ast::Statement::Kind::kShow,
                            &ast::Statement::kind) > 0;
}

/// Steps speak of atoms, so all that is shown becomes the argument of one predicate.
void show_by_rules(ast::Program& program, grounder::Context& context) {
  const grounder::Signature shown{context.symbols.intern(kShownTerm), 1};
  for (ast::Statement& statement : program.statements) {
    if (statement.kind == ast::Statement::Kind::kShow) {
      statement.kind = ast::Statement::Kind::kRule;
      statement.head = {
          {.literal = {{.terms = {ast::Term::atom(shown, std::exchange(statement.terms, {}))}}}}};
    }
  }
  std::string text;
  for (const auto [name, arity, is_negated] : program.shown.value()) {
    std::string atom = (is_negated ? "-" : "") + std::string(context.symbols.text(name));
    for (std::uint32_t position = 1; position <= arity; ++position) {
      atom += fmt::format("{}X{}{}", position == 1 ? "(" : ",", position, position == arity ? ")" : "");
    }
    text += fmt::format("{0}({1}) :- {1}.\n", kShownTerm, atom);
  }
  std::ranges::move(parsed("#show", text, context).statements, std::back_inserter(program.statements));
  program.shown = {shown};
}

void append_steps(Argument& argument, Argument more) {
  const std::size_t shift = argument.steps.size();
  for (Step& step : more.steps) {
    std::ranges::for_each(step.uses, [&](std::size_t& use) { use += shift; });
    step.supposition = step.supposition ? std::optional(*step.supposition + shift) : std::nullopt;
    argument.steps.push_back(std::move(step));
  }
  argument.omitted += more.omitted;
}

/// One of the programs with the input, and the answer set that it is asked about.
class Witness {
 public:
  Witness(const Contender& side, const Disagreement& disagreement, bool has_terms, StepLimit limit,
          Environment& environment)
      : program_(side.lowered.program),
        atoms_(disagreement.answer_set),
        limit_(limit),
        environment_(environment) {
    std::ranges::for_each(disagreement.facts, [&](Symbol fact) { program_.facts.push_back({fact}); });
    if (has_terms) {
      show_by_rules(program_, environment.context);
      std::ranges::for_each(
          atoms_, [&](Symbol& atom) { atom = symbols_.function(symbols_.intern(kShownTerm), {&atom, 1}); });
    }
    std::ranges::sort(atoms_);
    grounding_.emplace(program_, std::vector<Symbol>(), std::vector<Symbol>(), environment);
  }

  /// Whether it is an answer set, and an optimal one.
  bool accepts() {
    Judge judge(grounding(), environment_);
    if (judge.ask(atoms_) != solver::Outcome::kSolution) {
      find_demands(judge);
      return false;
    }
    note_solution(judge.unit());
    if (grounding().program.costs.empty()) {
      return true;
    }
    std::vector<Literal> inputs;
    judge.fix(atoms_, inputs);
    costs_ =
        least_costs(judge.unit(), inputs, solver::Solver::kUnlimited, [&] { note_solution(judge.unit()); });
    hex::Unit unit(grounding().program, environment_.sources, environment_.options);
    optimum_ = least_costs(unit, {}, solver::Solver::kUnlimited, [] {});
    return costs_ == optimum_;
  }

  /// After "no". `offenders` are what the steps need of the answer set.
  Argument tell_rejection(Conclusions& offenders) {
    if (!costs_.empty()) {
      return tell_costs();
    }
    Argument argument = refute(demands_, offenders);
    std::ranges::sort(
        offenders, [&](Conclusion a, Conclusion b) { return std::is_lt(symbols_.compare(a.atom, b.atom)); });
    offenders.erase(std::ranges::unique(offenders, {}, &Conclusion::atom).begin(), offenders.end());
    return argument;
  }

  /// As in `The answer set has a, and it lacks b.`
  std::string describe(const Conclusions& literals) const {
    std::vector<std::string> parts;
    for (const bool holds : {true, false}) {
      std::vector<Fold> atoms;
      std::ranges::for_each(literals, [&](Conclusion one) {
        one.holds == holds ? atoms.push_back({symbols_.to_string(one.atom)}) : void();
      });
      if (!atoms.empty()) {
        parts.push_back(fmt::format("{} {}", holds ? "has" : "lacks",
                                    listed(atoms, limit_.is_all() ? atoms.size() : kAtomsToList)));
      }
    }
    return parts.empty() ? "" : fmt::format("The answer set {}.", fmt::join(parts, ", and it "));
  }

  /// After "yes": how the offenders come about, or fail to.
  Argument tell_origins(Conclusions offenders) {
    offenders.resize(std::min(offenders.size(), limit_.is_all() ? offenders.size() : kOffendersToTell));
    std::vector<Symbol> present;
    std::ranges::for_each(offenders,
                          [&](Conclusion one) { one.holds ? present.push_back(one.atom) : void(); });
    Argument argument;
    if (!present.empty()) {
      argument = argue(program_, [&](Arguer& arguer) {
        return arguer.derive(present, [&](Symbol atom) { return true_atoms_.contains(atom); }, limit_);
      });
    }
    std::map<grounder::Signature, std::vector<Symbol>> impossible;
    for (const auto [atom, holds] : offenders) {
      if (!holds && is_possible(atom)) {
        argument.steps.push_back(tell_absence(atom));
      } else if (!holds) {
        impossible[symbols_.signature(atom)].push_back(atom);
      }
    }
    std::ranges::for_each(impossible,
                          [&](const auto& entry) { append_steps(argument, tell_impossible(entry.second)); });
    if (impossible.empty() && !offenders.empty()) {
      const std::string text = "No constraint of the program rules this out.";
      argument.steps.push_back({.kind = Step::Kind::kDerived, .text = text, .plain = text});
    }
    return argument;
  }

 private:
  const Grounding& grounding() const { return grounding_.value(); }
  bool is_possible(Symbol atom) const { return grounding().literal_of(atom) != grounder::kFalse; }

  void note_solution(const hex::Unit& unit) {
    const grounder::GroundProgram& ground = grounding().program;
    holds_.clear();
    for (solver::Variable atom = 0; atom < ground.atom_count; ++atom) {
      holds_.push_back(unit.holds(Literal::positive(atom)));
    }
    true_atoms_.clear();
    grounder::for_each_atom(
        ground, symbols_, [](grounder::Signature /*predicate*/) { return true; },
        [&](Symbol atom, Literal literal) { unit.holds(literal) ? void(true_atoms_.insert(atom)) : void(); });
  }

  /// What the answer set says of the compared atoms. One that the grounder has settled otherwise is enough.
  void find_demands(Judge& judge) {
    const auto is_less = [&](Conclusion a, Conclusion b) {
      return std::is_lt(symbols_.compare(a.atom, b.atom));
    };
    Conclusions settled;
    std::ranges::for_each(atoms_,
                          [&](Symbol atom) { is_possible(atom) ? void() : settled.push_back({atom, true}); });
    const std::set<Literal> blamed(judge.unit().solver().blamed_inputs().begin(),
                                   judge.unit().solver().blamed_inputs().end());
    for (const auto& [atom, literal] : grounding().compared) {
      const bool holds = std::ranges::binary_search(atoms_, atom);
      if (literal == grounder::kTrue && !holds) {
        settled.push_back({atom, false});
      } else if (literal != grounder::kTrue &&
                 (grounding().compared.size() <= kFewAtoms ||
                  blamed.contains(judge.unit().image(literal).with_sign(holds)))) {
        demands_.push_back({atom, holds});
      }
    }
    if (!settled.empty()) {
      demands_ = {std::ranges::min(settled, is_less)};
    }
    std::ranges::sort(demands_, is_less);
  }

  Argument argue(ast::Program program, const std::function<Argument(Arguer&)>& tell) {
    prepare(program, environment_);
    const OpenProgram open{std::move(program)};
    Arguer arguer(open, InputLiterals(), environment_);
    Argument argument = tell(arguer);
    phrasebook_for(program_, environment_).put_words_into(argument);
    return argument;
  }

  /// Each demand is a constraint. The steps that only restate one become a single step, which is the first.
  Argument refute(const Conclusions& demands, Conclusions& used) {
    std::string text;
    std::ranges::for_each(demands, [&](Conclusion one) {
      text += fmt::format(":- {}{}.\n", one.holds ? "not " : "", symbols_.to_string(one.atom));
    });
    ast::Program program = program_;
    std::map<Location, Conclusion> by_place;
    for (ast::Statement& constraint : parsed("the answer set", text, environment_.context).statements) {
      by_place.emplace(constraint.location, demands[by_place.size()]);
      program.statements.push_back(std::move(constraint));
    }
    Argument whole =
        argue(std::move(program), [&](Arguer& arguer) { return arguer.refute({}, {}, {}, limit_); });
    const auto is_restated = [&](const Step& step) {
      return by_place.contains(step.rule) && !step.is_contradiction && step.kind != Step::Kind::kDeadEnd;
    };
    Argument argument{.omitted = whole.omitted};
    std::ranges::for_each(whole.steps, [&](const Step& step) {
      is_restated(step) ? used.push_back(by_place.at(step.rule)) : void();
    });
    if (!used.empty()) {
      argument.steps.push_back({.text = describe(used), .conclusions = used, .plain = describe(used)});
    }
    std::vector<std::size_t> numbers;
    for (Step& step : whole.steps) {
      numbers.push_back(is_restated(step) ? 0 : argument.steps.size());
      if (is_restated(step)) {
        continue;
      }
      std::set<std::size_t> uses;
      std::ranges::for_each(step.uses, [&](std::size_t use) { uses.insert(numbers[use]); });
      step.uses.assign(uses.begin(), uses.end());
      step.supposition = step.supposition ? std::optional(numbers[*step.supposition]) : std::nullopt;
      if (const auto demand = by_place.find(step.rule); demand != by_place.end()) {
        step.rule = {};
        step.instance.clear();
        if (step.is_contradiction) {
          step.plain = step.text = (argument.steps.empty() ? "T" : "But t") +
                                   describe({used.emplace_back(demand->second)}).substr(1);
        }
      }
      argument.steps.push_back(std::move(step));
    }
    return argument;
  }

  Argument tell_costs() {
    Phrasebook phrasebook = phrasebook_for(program_, environment_);
    std::vector<Payment> paid = Payments(program_.statements, program_.constants, environment_)
                                    .of({true_atoms_.begin(), true_atoms_.end()}, phrasebook);
    Argument argument;
    argument.omitted = paid.size() - std::min(paid.size(), limit_.count.value_or(kPaymentsToTell));
    paid.resize(paid.size() - argument.omitted);
    Step last{.kind = Step::Kind::kCount, .is_contradiction = true};
    for (Payment& payment : paid) {
      last.uses.push_back(argument.steps.size());
      Step& step = argument.steps.emplace_back(std::move(payment.instance));
      step.text = fmt::format("It pays {}{}.", payment.weight,
                              costs_.size() > 1 ? fmt::format(" at priority {}", payment.priority) : "");
      step.plain = step.plain.empty() ? step.text : step.plain + " " + step.text;
    }
    last.plain = last.text =
        fmt::format("It costs {}, and so it is not optimal: another answer set costs {}.",
                    fmt::join(costs_, " "), fmt::join(optimum_, " "));
    argument.steps.push_back(std::move(last));
    return argument;
  }

  /// The dead end of the first. The others have the same predicate.
  Argument tell_impossible(const std::vector<Symbol>& atoms) {
    Conclusions unused;
    Argument argument = refute({{atoms[0], true}}, unused);
    argument.steps.pop_back();  // that the answer set has it
    if (!argument.steps.empty() && atoms.size() > 1) {
      const std::string others = fmt::format(" The program cannot derive {} either.",
                                             listed(std::vector(atoms.begin() + 1, atoms.end()), symbols_));
      argument.steps.back().text += others;
      argument.steps.back().plain += others;
    }
    return argument;
  }

  Step tell_absence(Symbol atom) {
    const std::string name = symbols_.to_string(atom);
    Step step{.kind = Step::Kind::kRuledOut, .conclusions = {{atom, false}}};
    bool is_free = false;
    for_each_single_rule(grounding().program, [&](const grounder::Rule& rule) {
      if (!is_free && rule.origin != grounder::kNoOrigin &&
          std::ranges::count(rule.head, grounding().literal_of(atom)) > 0) {
        is_free = rule.weights.empty() && std::ranges::all_of(rule.body, [&](Literal one) {
                    return holds_[one.variable()] == one.is_positive();
                  });
        step.rule = is_free || !step.rule.is_known() ? grounding().program.locations[rule.origin] : step.rule;
      }
    });
    step.text =
        is_free ? fmt::format("{} is not chosen.", name) : fmt::format("No rule for {} applies.", name);
    step.instance = step.rule.is_known() ? grounder::rule_text(environment_.context.files, step.rule) : "";
    phrasebook_for(program_, environment_).put_words_into(step);
    return step;
  }

  ast::Program program_;
  AtomSet atoms_;
  StepLimit limit_;
  Environment& environment_;
  grounder::SymbolTable& symbols_ = environment_.context.symbols;
  std::optional<Grounding> grounding_;
  Conclusions demands_;
  // If the rules allow the answer set.
  std::vector<bool> holds_;  // by ground atom
  std::set<Symbol> true_atoms_;
  std::vector<std::int64_t> costs_;
  std::vector<std::int64_t> optimum_;
};

}  // namespace

void add_steps(Disagreement& disagreement, const Pairing& pairing, StepLimit limit,
               Environment& environment) {
  const grounder::Silence silence(environment.context);  // the search has given all warnings
  const bool is_extra = disagreement.kind == Disagreement::Kind::kExtra;
  const bool has_terms = shows_terms(pairing.program) || shows_terms(pairing.reference);
  const auto hear = [&](const Contender& side, bool should_accept,
                        const std::function<void(Witness&)>& tell) {
    side.work(environment, [&] {
      Witness witness(side, disagreement, has_terms, limit, environment);
      if (witness.accepts() != should_accept) {
        throw hex::VerificationError("a difference failed its check");
      }
      if (!limit.is_none()) {
        tell(witness);
      }
    });
  };
  Conclusions offenders;
  Argument argument;
  hear(is_extra ? pairing.reference : pairing.program, false, [&](Witness& judge) {
    argument = judge.tell_rejection(offenders);
    if (is_extra && pairing.reference.is_hidden) {
      argument = without_rules(argument, judge.describe(offenders), pairing, environment.context.symbols);
    }
  });
  const std::size_t of_judge = argument.steps.size();
  hear(is_extra ? pairing.program : pairing.reference, true, [&](Witness& owner) {
    if (is_extra) {
      append_steps(argument, owner.tell_origins(offenders));
    }
  });
  for (Step& step : argument.steps) {
    for (std::string* text : {&step.text, &step.instance, &step.plain, &step.likewise}) {
      boost::replace_all(*text, kShownTerm, "#show");
    }
  }
  disagreement.argument = std::move(argument);
  disagreement.first_step_of_program = is_extra ? of_judge : 0;
}

}  // namespace hexane::analysis::comparing
