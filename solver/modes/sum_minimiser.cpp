#include "solver/modes/sum_minimiser.hpp"

#include <algorithm>
#include <array>
#include <iterator>
#include <utility>

#include "solver/integers/integers.hpp"
#include "solver/proof/proof.hpp"

namespace hexane::solver {

namespace {

/// The propagations of each method's first turn, unless there are more variables.
constexpr double kFirstEffort = 100'000;
constexpr double kTurnGrowth = 1.3;

// Cores come first, since they settle most easy problems.
constexpr double kHighestCoreRatio = 8;
constexpr double kLowestCoreRatio = 1.0 / 3;
// A turn of dives or neighbourhoods, as a multiple of the others'.
constexpr double kFirstShare = 0.5;
constexpr double kLeastShare = 0.1;
constexpr double kMostShare = 4;

/// How soon a search looks for a better bound from another thread. Early on, those come often.
std::uint64_t effort_between_news(std::uint64_t effort_so_far) {
  return std::clamp<std::uint64_t>(effort_so_far / 50, 30'000, 300'000);
}

/// What the floor of `counted` may be at most, if `costs` are at most `limit`.
Weight limit_of_floor(const CostBound& counted, const LinearSum& costs, Weight limit) {
  const Weight highest = counted.floor.constant + counted.floor.span();
  Weight product = 0;
  return __builtin_mul_overflow(limit - costs.constant, counted.scale, &product) ? highest
                                                                                 : std::min(product, highest);
}

/// What follows with `on_costs`, a bound on the costs.
Derivation given(ProofStep on_costs, Derivation from_costs) {
  from_costs.sum.push_back({on_costs, std::exchange(from_costs.scale, 1)});
  return from_costs;
}

LinearSum with_stairs(const LinearSum& sum, Solver& solver, std::optional<Derivation>& from_costs) {
  std::vector<WeightedLiteral> terms = sum.terms;
  std::optional<Stairs::Equality> equality = solver.stairs().rewrite(terms);
  if (!equality) {
    return sum;
  }
  from_costs = {std::move(equality->is_no_more)};
  terms.push_back({kTrue, sum.constant});
  return {std::move(terms), solver.assignment()};
}

}  // namespace

bool Optimisation::take_solution() {
  const Assignment& solution = solver.assignment();
  best.resize(solution.variable_count());
  for (const Literal literal : solution.trail()) {
    best[literal.variable()] = literal.is_positive();
  }
  if (const Integers* integers = solver.existing_integers(); integers != nullptr) {
    best_values.resize(integers->bounds().view_count() / 2);
    for (std::uint32_t variable = 0; variable < best_values.size(); ++variable) {
      best_values[variable] = integers->value(View::from_index(2 * variable));
    }
  }
  return incumbent.offer(costs_of(objective, solver), on_solution);
}

void Optimisation::aim_below_best(const LinearSum& sum) {
  solver.aim_at(best);
  std::ranges::for_each(sum.terms, [&](const WeightedLiteral& term) { solver.prefer(~term.literal); });
}

std::size_t Optimisation::paid_count(const LinearSum& sum) const {
  return static_cast<std::size_t>(std::ranges::count_if(sum.terms, [&](const WeightedLiteral& term) {
    return term.literal.variable() < best.size() &&
           best[term.literal.variable()] == term.literal.is_positive();
  }));
}

SumMinimiser::SumMinimiser(Optimisation& whole, std::size_t priority, bool is_last_use)
    : whole_(whole),
      solver_(whole.solver),
      sum_(with_stairs(whole.objective[priority], solver_, to_sum_)),
      priority_(priority),
      is_last_use_(is_last_use),
      best_(whole.incumbent.cost(priority)),
      guard_(solver_.add_switch()),
      cores_(solver_, sum_),
      lower_in_bounds_(sum_.constant),
      core_ratio_(kHighestCoreRatio),
      dive_share_(kMostShare),
      neighbourhood_share_(kFirstShare) {
  if (solver_.proof() != nullptr) {
    solver_.proof()->define_cheaper(guard_, priority);
  }
  prove_below_best();
  if (is_last_use && (whole.options.strategy == OptimisationStrategy::kBranchAndBound ||
                      !solver_.options().techniques.unbounded_cores)) {
    solver_.add_scoped_nogood(std::array{~guard_});
  } else if (is_last_use) {
    solver_.options().techniques.note_act(&Techniques::unbounded_cores);
  }
  bounds_.emplace_back(solver_, sum_, guard_, to_sum_).require_below(best_, below_best_);
}

Progress SumMinimiser::run() {
  const OptimisationOptions& options = whole_.options;
  const Techniques& techniques = solver_.options().techniques;
  const double first_effort = std::max<double>(kFirstEffort, solver_.assignment().variable_count());
  for (double effort = techniques.threshold(first_effort, 1); is_open(); effort *= kTurnGrowth) {
    const Weight best_before = best_;
    proving_turns(effort);
    // These prove nothing, so they would only delay a short run.
    const bool is_long = options.guesses && effort >= techniques.threshold(2 * kFirstEffort, 0);
    if (is_long && techniques.dives) {
      dive_turn(effort);
    }
    if (is_long && techniques.neighbourhoods) {
      neighbourhood_turn(effort);
      if (best_ == best_before) {
        later_priorities_turn(effort);
      }
    }
    is_stopped_ =
        is_stopped_ || (is_open() && solver_.propagations() - whole_.first_propagations > options.effort);
  }
  if (is_stopped_) {
    return Progress::kStopped;
  }
  prove_optimum();
  if (options.on_lower_bound && options.strategy != OptimisationStrategy::kBranchAndBound &&
      best_ > whole_.objective[priority_].constant) {
    whole_.incumbent.offer_bound(priority_, best_, options.on_lower_bound);
  }
  return Progress::kExhausted;
}

void SumMinimiser::keep_optimal() {
  assert(!is_last_use_ && !is_open());
  std::ranges::for_each(bounds_, &UpperBound::retire);
  const ProofStep within = prove_within_best();
  if (counted_ && floor_bound_) {
    floor_bound_->retire();
    require_at_most(solver_, solver_.scope().guard(), counted_->floor.terms,
                    limit_of_floor(*counted_, whole_.objective[priority_], best_) - counted_->floor.constant,
                    given(within, {counted_->in_proof, counted_->scale}));
  }
  if (later_priorities_) {
    later_priorities_->retire();
  }
  require_at_most(solver_, solver_.scope().guard(), sum_.terms, best_ - sum_.constant,
                  to_sum_ ? given(within, *to_sum_) : Derivation{.known = within});
  // This follows, but a search could take exponentially long to find out what the cores know.
  if (cores_.lower_bound() > sum_.constant) {
    require_at_most(solver_, solver_.scope().guard(), cores_.remaining_terms(), best_ - cores_.lower_bound(),
                    given(within, from_costs_to_cores()));
  }
}

void SumMinimiser::catch_up_with_incumbent() {
  if (const Weight best = whole_.incumbent.cost(priority_); best < best_) {
    best_ = best;
    prove_below_best();
    std::ranges::for_each(bounds_, [&](UpperBound& bound) { bound.require_below(best_, below_best_); });
    bound_floor();
  }
}

double SumMinimiser::take_turn(Method method, double effort) {
  const auto allowed = static_cast<std::uint64_t>(effort) + 1;
  const Weight gap = best_ - cores_.lower_bound();
  for (std::uint64_t spent = 0; is_open() && spent < allowed;) {
    const std::uint64_t start = solver_.propagations();
    const std::uint64_t left = allowed - spent;
    spent +=
        (this->*method)(whole_.incumbent.is_shared() ? std::min(left, effort_between_news(start)) : left);
    spent += solver_.propagations() - start;
    catch_up_with_incumbent();
  }
  return is_open() ? static_cast<double>(gap - (best_ - cores_.lower_bound())) / static_cast<double>(gap) : 1;
}

void SumMinimiser::proving_turns(double effort) {
  constexpr double kGoodGain = 0.1;
  const OptimisationStrategy strategy = whole_.options.strategy;
  const double of_cores = core_ratio_ / (core_ratio_ + 1);
  if (strategy != OptimisationStrategy::kBranchAndBound) {
    const auto gap = static_cast<double>(best_ - lower_bound());
    core_guided_turn(2 * of_cores * effort);
    const bool has_gained = static_cast<double>(best_ - lower_bound()) < (1 - kGoodGain) * gap;
    core_ratio_ =
        std::clamp(has_gained ? 2 * core_ratio_ : core_ratio_ / 2, kLowestCoreRatio, kHighestCoreRatio);
    counting_turn();
  }
  if (strategy != OptimisationStrategy::kCoreGuided) {
    branch_and_bound_turn(strategy == OptimisationStrategy::kBranchAndBound ? effort
                                                                            : 2 * (1 - of_cores) * effort);
  }
}

// What the cores leave of the sum must fit into the gap between the bounds, which propagates much earlier.
void SumMinimiser::branch_and_bound_turn(double effort) {
  const Weight lower = cores_.lower_bound();
  if (solver_.options().techniques.core_bounds && is_open() &&
      lower - lower_in_bounds_ > solver_.options().techniques.threshold((best_ - lower_in_bounds_) / 3, 0)) {
    lower_in_bounds_ = lower;
    LinearSum rest(cores_.remaining_terms(), solver_.assignment());
    rest.constant += lower;
    if (rest.constant < best_) {
      bounds_.emplace_back(solver_, rest, guard_, from_costs_to_cores()).require_below(best_, below_best_);
      solver_.options().techniques.note_act(&Techniques::core_bounds);
    }
  }
  take_turn(&SumMinimiser::branch_and_bound_attempt, effort);
}

// Cores are smallest without the upper bound. But unequal weights can split into ever more cores, and then
// that bound is better in force for all methods.
void SumMinimiser::core_guided_turn(double effort) {
  constexpr double kFastGain = 0.4;
  constexpr std::uint32_t kSlowTurns = 2;
  constexpr Weight kFewCores = 8;
  const Weight before = cores_.lower_bound();
  const auto gap = static_cast<double>(best_ - before);
  take_turn(&SumMinimiser::core_guided_attempt, effort);
  if (!is_open()) {
    return;
  }
  const Weight lower = cores_.lower_bound();
  if (lower > before) {
    report_lower_bound();
  }
  slow_core_turns_ += static_cast<double>(lower - before) < kFastGain * gap ? 1 : 0;
  if (!is_last_use_ || slow_core_turns_ < kSlowTurns || sum_.terms.empty()) {
    return;
  }
  const auto [lightest, heaviest] = std::ranges::minmax(sum_.terms, {}, &WeightedLiteral::weight);
  if (lightest.weight < heaviest.weight &&
      (best_ - lower) / solver_.options().techniques.threshold(kFewCores, 1) > lightest.weight) {
    solver_.add_scoped_nogood(std::array{~guard_});
  }
}

// The floor has only the terms that would cost more than the bound, so it propagates as what the cores leave
// does.
void SumMinimiser::counting_turn() {
  std::optional<CostBound> counted =
      is_open() ? solver_.counting().bound(whole_.objective[priority_], lower_bound(), best_) : std::nullopt;
  if (!counted) {
    return;
  }
  if (floor_bound_) {
    floor_bound_->lift();
  }
  floor_bound_.emplace(solver_, counted->floor, guard_, Derivation{counted->in_proof, counted->scale});
  counted_ = std::move(counted);
  bound_floor();
  report_lower_bound();
}

void SumMinimiser::bound_floor() {
  if (counted_ && floor_bound_ && counted_->lower < best_) {
    floor_bound_->require_below(limit_of_floor(*counted_, whole_.objective[priority_], best_ - 1) + 1,
                                below_best_);
  }
}

void SumMinimiser::report_lower_bound() {
  if (whole_.options.on_lower_bound && is_open()) {
    whole_.incumbent.offer_bound(priority_, lower_bound(), whole_.options.on_lower_bound);
  }
}

// A dive shows what it is worth only at its end. Its first turns are long ones, unless it seems to have no
// end.
void SumMinimiser::dive_turn(double effort) {
  constexpr double kGoodGain = 0.02;
  constexpr double kDecline = 0.25;
  constexpr double kDeclineWhileDiving = 0.9;
  if (whole_.paid_count(sum_) < solver_.options().techniques.threshold<std::size_t>(50, 0)) {
    return;
  }
  const Dives& dives = dives_ ? *dives_ : dives_.emplace(solver_, sum_);
  const std::uint64_t finished = dives.finished_count();
  const double gain = take_turn(&SumMinimiser::dive_attempt, effort * dive_share_);
  const double factor = gain >= kGoodGain ? 2 : kDecline;
  dive_share_ = std::clamp(dive_share_ * (dives.finished_count() == finished ? kDeclineWhileDiving : factor),
                           kLeastShare, kMostShare);
}

void SumMinimiser::neighbourhood_turn(double effort) {
  constexpr double kGoodGain = 0.02;
  constexpr double kDecline = 0.35;
  const double gain = take_turn(&SumMinimiser::neighbourhood_attempt, effort * neighbourhood_share_);
  const double share = gain >= kGoodGain ? 2 * neighbourhood_share_ : kDecline * neighbourhood_share_;
  neighbourhood_share_ = std::clamp(share, gain > 0 ? 1 : kLeastShare, kMostShare);
}

void SumMinimiser::later_priorities_turn(double effort) {
  if (!is_open() || priority_ + 1 == whole_.objective.size() ||
      std::ranges::any_of(whole_.objective, [](const LinearSum& sum) { return sum.variable.has_value(); }) ||
      !solver_.options().techniques.later_priorities) {
    return;
  }
  if (!later_priorities_) {
    later_priorities_.emplace(whole_, priority_, guard_);
  }
  is_stopped_ = !later_priorities_->take_turn(effort);
  catch_up_with_incumbent();
}

std::uint64_t SumMinimiser::branch_and_bound_attempt(std::uint64_t effort) {
  take_outcome(solver_.solve(std::vector{guard_}, effort));
  return 1;
}

std::uint64_t SumMinimiser::core_guided_attempt(std::uint64_t effort) {
  if (solver_.options().techniques.hardening) {
    cores_.harden(is_last_use_ ? best_ - 1 : best_, [this] { prove_hardening(); });
  }
  if (cores_.attempt(effort) == Outcome::kSolution || cores_.is_exhausted()) {
    take_outcome(cores_.is_exhausted() ? Outcome::kNoSolution : Outcome::kSolution);
  }
  return 1;
}

std::uint64_t SumMinimiser::neighbourhood_attempt(std::uint64_t /*effort*/) {
  if (!whole_.neighbourhoods) {
    whole_.neighbourhoods.emplace(solver_, whole_.options.guesses());
  }
  whole_.aim_below_best(sum_);
  take_outcome(whole_.neighbourhoods->attempt(whole_.best, std::array{guard_}));
  return whole_.attempt_overhead();
}

std::uint64_t SumMinimiser::dive_attempt(std::uint64_t /*effort*/) {
  take_outcome(dives_.value().attempt(whole_.paid_count(sum_)));
  return sum_.terms.size() + 1;
}

void SumMinimiser::take_outcome(Outcome outcome) {
  is_proved_ = outcome == Outcome::kNoSolution;
  if (outcome == Outcome::kSolution && sum_.value(solver_.assignment()) < best_) {
    is_stopped_ = !whole_.take_solution();
  }
}

void SumMinimiser::prove_below_best() {
  if (Proof* proof = solver_.proof()) {
    proof->forget(std::exchange(below_best_, proof->bound(priority_, best_, true)));
  }
}

ProofStep SumMinimiser::prove_within_best() {
  return solver_.proof() == nullptr ? ProofStep::kNone : solver_.proof()->bound(priority_, best_, false);
}

Derivation SumMinimiser::from_costs_to_cores() {
  Derivation why = to_sum_.value_or(Derivation());
  if (solver_.proof() != nullptr) {
    std::ranges::copy(cores_.prove_remaining_terms(), std::back_inserter(why.sum));
  }
  return why;
}

// At the last level, the proof knows that the guard is true: no other is left at which to be cheaper.
void SumMinimiser::prove_hardening() {
  if (Proof* proof = solver_.proof()) {
    const ProofStep on_costs = is_last_use_ ? below_best_ : prove_within_best();
    const Weight room = (is_last_use_ ? best_ - 1 : best_) - cores_.lower_bound();
    const Derivation why = given(on_costs, from_costs_to_cores());
    proof->forget(std::exchange(hardening_, proof->inequality(kTrue, cores_.remaining_terms(), room, why)));
    proof->forget(is_last_use_ ? ProofStep::kNone : on_costs);
  }
}

void SumMinimiser::prove_optimum() {
  if (Proof* proof = solver_.proof(); proof != nullptr && !is_proved_) {
    const Derivation bound = counted_ && counted_->lower >= best_
                                 ? Derivation{counted_->in_proof, counted_->scale}
                                 : from_costs_to_cores();
    proof->lemma({&guard_, 1}, given(below_best_, bound).sum);
  }
}

}  // namespace hexane::solver
