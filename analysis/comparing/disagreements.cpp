#include "analysis/comparing/disagreements.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

#include "analysis/comparing/rejection.hpp"
#include "analysis/grounding/budget.hpp"
#include "analysis/grounding/externals.hpp"

namespace hexane::analysis::comparing {

using Kind = Disagreement::Kind;

namespace {

/// In propagations, for what only makes a known verdict more telling.
constexpr std::uint64_t kEffortAfterVerdict = 3'000'000;
constexpr std::uint64_t kEffortOfSetUp = 500;
/// So many inputs are tried one by one before a grounding that may never end.
constexpr std::uint64_t kInputsBeforeLargeGrounding = 1U << 16U;

/// Steps to the next set of positions below `count`, by size. Returns false after the last.
bool next_subset(std::vector<std::size_t>& subset, std::size_t count) {
  for (std::size_t place = subset.size(); place-- > 0;) {
    if (subset[place] + subset.size() - place < count) {
      std::iota(subset.begin() + static_cast<std::ptrdiff_t>(place), subset.end(), subset[place] + 1);
      return true;
    }
  }
  subset.push_back(0);
  std::iota(subset.begin(), subset.end(), 0);
  return subset.size() <= count;
}

class Finder {
 public:
  /// With an `effort`, any disagreement will do.
  Finder(const Pairing& pairing, const ast::Program& program, std::optional<std::uint64_t> effort,
         Environment& environment, Disagreements& found)
      : pairing_(pairing), program_(program), effort_(effort), environment_(environment), found_(found) {}

  void run() {
    if (pairing_.domain.empty()) {
      compare(ground({}, {}), {});
      return;
    }
    if (!can_leave_domain_open(pairing_.program, program_) ||
        !can_leave_domain_open(pairing_.reference, pairing_.reference.lowered.program)) {
      try_each_input(solver::Solver::kUnlimited);
      return;
    }
    std::optional<Pair> open;
    const auto ground_open = [&] { open = ground({}, pairing_.domain); };
    if (!GroundingBudget(environment_.context, [&] { ground(pairing_.domain, {}); }).covers(ground_open)) {
      if (try_each_input(kInputsBeforeLargeGrounding)) {
        return;
      }
      ground_open();
    }
    compare(open.value(), {});
  }

  std::uint64_t spent() const { return spent_; }

 private:
  struct Pair {
    Grounding program;
    Grounding reference;
  };

  bool has_verdict() const { return found_[0] || found_[1]; }

  /// The optimum is that of one input, and so is the value of an `#external` atom that is not false.
  bool can_leave_domain_open(const Contender& side, const ast::Program& program) const {
    std::set<grounder::Signature> open;
    std::ranges::for_each(pairing_.domain,
                          [&](Symbol atom) { open.insert(environment_.context.symbols.signature(atom)); });
    bool is_fickle = false;
    side.work(environment_, [&] {
      is_fickle =
          !find_fickle_externals(program, open, environment_).empty() ||
          std::ranges::any_of(find_externals(program, environment_), [&](const ExternalInput& external) {
            return external.value != ExternalValue::kAssumedFalse &&
                   std::ranges::count(pairing_.domain, external.atom) > 0;
          });
    });
    return !is_fickle && std::ranges::none_of(program.statements, std::mem_fn(&ast::Statement::is_weak));
  }

  Pair ground(const std::vector<Symbol>& facts, const std::vector<Symbol>& open) const {
    const auto one = [&](const Contender& side, const ast::Program& program) {
      std::optional<Grounding> grounding;
      side.work(environment_, [&] {
        grounding.emplace(program, facts, open, environment_)
            .keep_optimal(environment_, effort_.value_or(solver::Solver::kUnlimited));
      });
      return std::move(grounding.value());
    };
    return {one(pairing_.program, program_), one(pairing_.reference, pairing_.reference.lowered.program)};
  }

  /// The smallest come first. Returns whether `most` of them were enough for a verdict.
  bool try_each_input(std::uint64_t most) {
    std::vector<std::size_t> subset;
    for (std::uint64_t tried = 0; tried < most; ++tried) {
      std::vector<Symbol> facts;
      std::ranges::transform(subset, std::back_inserter(facts),
                             [&](std::size_t place) { return pairing_.domain[place]; });
      compare(ground(facts, {}), facts);
      const std::size_t size = subset.size();
      if (!next_subset(subset, pairing_.domain.size()) ||
          (has_verdict() && (effort_ || subset.size() > size))) {
        return true;
      }
    }
    return has_verdict();
  }

  void compare(const Pair& pair, const std::vector<Symbol>& facts) {
    search(Kind::kExtra, pair.program, pair.reference, facts);
    if (!(effort_ && has_verdict())) {
      search(Kind::kMissing, pair.reference, pair.program, facts);
    }
  }

  void search(Kind kind, const Grounding& owner, const Grounding& judge, const std::vector<Symbol>& facts) {
    const Rejection rejection(owner, judge, kind == Kind::kExtra || !pairing_.allows_fewer, environment_);
    hex::Unit unit(rejection.program(), environment_.sources, environment_.options);
    std::optional<Disagreement>& best = found_.at(static_cast<std::size_t>(kind));
    const auto take = [&] {
      Disagreement one{kind, pairing_.name, facts, compared_in(unit, owner)};
      for (const auto& [atom, literal] : owner.program.inputs) {
        if (unit.holds(literal)) {
          one.facts.push_back(atom);
        }
      }
      const auto size = [](const Disagreement& any) {
        return std::pair(any.facts.size(), any.answer_set.size());
      };
      if (!best || size(one) < size(*best)) {
        best = std::move(one);
      }
      return true;
    };
    const solver::Outcome outcome = unit.solver().solve(
        {}, effort_.value_or(has_verdict() ? kEffortAfterVerdict : solver::Solver::kUnlimited));
    spent_ += kEffortOfSetUp + 2 * std::uint64_t{rejection.program().rules.size()} +
              unit.solver().propagations() / 8;
    if (outcome == solver::Outcome::kOutOfEffort && effort_) {
      throw grounder::OutOfEffort();
    }
    if (outcome != solver::Outcome::kSolution) {
      return;
    }
    take();
    if (!effort_) {
      const solver::Objective sizes{count(owner.program.inputs, unit), count(owner.compared, unit)};
      const solver::Progress progress = solver::optimise(
          unit.solver(), sizes, take, {.effort = kEffortAfterVerdict + 2 * unit.solver().propagations()});
      best.value().is_smallest = progress == solver::Progress::kExhausted;
    }
  }

  static solver::LinearSum count(const std::vector<grounder::NamedLiteral>& atoms, const hex::Unit& unit) {
    std::vector<solver::WeightedLiteral> terms;
    std::ranges::for_each(atoms, [&](const auto& atom) { terms.push_back({unit.image(atom.literal), 1}); });
    return {std::move(terms), unit.solver().assignment()};
  }

  const Pairing& pairing_;
  const ast::Program& program_;
  std::optional<std::uint64_t> effort_;
  Environment& environment_;
  Disagreements& found_;
  std::uint64_t spent_ = 0;
};

}  // namespace

void find_disagreements(const Pairing& pairing, Environment& environment, Disagreements& found) {
  Finder(pairing, pairing.program.lowered.program, std::nullopt, environment, found).run();
}

std::optional<Disagreement> find_any_disagreement(const Pairing& pairing, const ast::Program& edited,
                                                  std::uint64_t effort, Environment& environment,
                                                  std::uint64_t& spent) {
  Disagreements found;
  Finder finder(pairing, edited, effort, environment, found);
  finder.run();
  spent += finder.spent();
  return found[0] ? found[0] : found[1];
}

}  // namespace hexane::analysis::comparing
