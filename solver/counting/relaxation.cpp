#include "solver/counting/relaxation.hpp"

#include <algorithm>
#include <numeric>

namespace hexane::solver {
namespace {

constexpr std::uint64_t kVisitsPerTerm = 4;
// A problem that is mostly counting has cliques that are quick to find. In a plan, where a literal implies
// much, they are not, and the multipliers are slow too. So only the former gets work in advance.
constexpr std::uint64_t kCliquesInLeastWork = 2;
constexpr std::uint64_t kFirstPassesInLeastWork = 5;
constexpr std::uint64_t kPromisingInLeastWork = 30;

/// Rounds up.
Weight divided_up(Weight dividend, Weight divisor) {
  return dividend / divisor + (dividend % divisor > 0 ? 1 : 0);
}

std::vector<WeightedLiteral> open_terms(const Inequality& row, const Assignment& assignment) {
  std::vector<WeightedLiteral> open;
  std::ranges::copy_if(row.terms, std::back_inserter(open),
                       [&](const WeightedLiteral& term) { return !assignment.is_assigned(term.literal); });
  return open;
}

}  // namespace

std::uint64_t Relaxation::least_work(const ImplicationGraph& graph) {
  constexpr std::uint64_t kVisitsPerVariable = 150;
  constexpr std::uint64_t kVisitsPerPair = 25;
  constexpr std::uint64_t kVisitsPerWord = 4;
  std::uint64_t pairs = 0;
  for (std::uint32_t index = 0; index < 2 * graph.assignment().variable_count(); ++index) {
    pairs += graph.nogoods().binary_partners(Literal::from_index(index)).size();
  }
  return kVisitsPerVariable * graph.assignment().variable_count() +
         kVisitsPerWord * graph.nogoods().word_count() +
         kVisitsPerPair * (pairs + graph.weights().term_count());
}

Relaxation::Relaxation(ImplicationGraph& graph, Literals inputs, Work& work, const Options& options)
    : graph_(graph), work_(work), probes_(graph, inputs, work, options.learns) {
  // The heaviest term of a weight constraint switches it on. While that is open, the row says little.
  graph.weights().for_each([&](std::span<const WeightedLiteral> terms, Weight /*capacity*/) {
    if (terms.size() > 1 && terms[0].weight > terms[1].weight && work.is_left(4)) {
      probes_.suppose(~terms[0].literal, [](Literals /*implied*/) {});
    }
  });
  if (probes_.has_conflict()) {
    return;
  }
  for (const WeightedLiteral& term : options.costs) {
    cliques_.note_demand(~term.literal, static_cast<std::uint32_t>(options.costs.size()));
  }
  std::ranges::for_each(options.ignored, [&](Variable variable) { is_ignored_[variable] = true; });
  read_constraints(options.rounding);
  add_cliques();
  add_pairs();
}

void Relaxation::read_constraints(Rounding rounding) {
  std::uint32_t constraint = 0;
  graph_.weights().for_each([&](std::span<const WeightedLiteral> terms, Weight capacity) {
    add_weighted({{terms.begin(), terms.end()}, capacity}, WeightConstraintRef{constraint++}, rounding);
  });
  NogoodStore& nogoods = graph_.nogoods();
  for (const NogoodRef ref : nogoods.permanent_nogoods()) {
    const Literals nogood = nogoods.at(ref).literals();
    work_.spend(kVisitsPerTerm * nogood.size());
    if (std::ranges::any_of(nogood, [&](Literal literal) {
          return assignment_.is_false(literal) || is_ignored_[literal.variable()];
        })) {
      continue;
    }
    const auto length = static_cast<std::uint32_t>(
        std::ranges::count_if(nogood, [&](Literal literal) { return is_open(literal); }));
    for (const Literal literal : nogood) {
      cliques_.note_demand(~literal, is_open(literal) ? length : 0);
    }
    length > 2 ? add_nogood(nogood) : shortened_.push_back(ref);
  }
  for (std::uint32_t index = 0; index < 2 * assignment_.variable_count(); ++index) {
    if (const Literal literal = Literal::from_index(index);
        is_open(literal) && !nogoods.binary_partners(literal).empty()) {
      cliques_.note_demand(~literal, 2);
    }
  }
}

void Relaxation::add_row(const Inequality& row, RowOrigin origin) {
  rows_.add(row);
  origins_.push_back(origin);
}

void Relaxation::add_weighted(Inequality row, WeightConstraintRef constraint, Rounding rounding) {
  work_.spend(2 * kVisitsPerTerm * row.terms.size());
  const std::vector<WeightedLiteral> open = open_terms(row, assignment_);
  const Weight room = -row.excess(assignment_);
  Weight span = 0;
  Weight divisor = 0;
  std::vector<Literal> literals;
  for (const auto& [literal, weight] : open) {
    span += weight;
    divisor = std::gcd(divisor, weight);
    literals.push_back(literal);
  }
  if (span <= room || room < 0) {
    return;
  }
  std::ranges::for_each(
      literals, [&](Literal one) { cliques_.note_demand(~one, static_cast<std::uint32_t>(open.size())); });
  const Weight lightest = open.back().weight;
  const bool divides = rounding == Rounding::kDividesRows;
  if (lightest == open.front().weight && room / lightest == 1 && (divides || lightest == 1)) {
    cliques_.note_known(literals);
  }
  // With unequal weights, this row adds how many terms fit.
  if (divides && lightest > divisor && open.front().weight < 2 * lightest) {
    Inequality count = row;
    count.divide(lightest, assignment_);
    add_row(count, {RowOrigin::Kind::kWeightConstraint, constraint, lightest});
  }
  if (divides && divisor > 1) {
    row.divide(divisor, assignment_);
  }
  add_row(row, {RowOrigin::Kind::kWeightConstraint, constraint, divides ? divisor : 1});
}

void Relaxation::add_nogood(Literals nogood) {
  scratch_.terms.clear();
  std::ranges::for_each(nogood, [&](Literal literal) { scratch_.terms.push_back({literal, 1}); });
  scratch_.capacity = std::ssize(nogood) - 1;
  add_row(scratch_, {RowOrigin::Kind::kNogood});
  work_.spend(kVisitsPerTerm * nogood.size());
}

void Relaxation::add_cliques() {
  const JaggedArray<Literal> groups = cliques_.find(kCliquesInLeastWork * least_work_);
  has_all_cliques_ = !work_.was_cut_short();
  for (std::uint32_t group = 0; group < groups.size(); ++group) {
    scratch_ = {.capacity = 1};
    std::ranges::for_each(groups[group], [&](Literal literal) { scratch_.terms.push_back({literal, 1}); });
    add_row(scratch_, {RowOrigin::Kind::kClique});
  }
}

void Relaxation::add_pairs() {
  for (std::uint32_t index = 0; index < 2 * assignment_.variable_count(); ++index) {
    const Literal literal = Literal::from_index(index);
    const Literals partners = is_open(literal) ? graph_.nogoods().binary_partners(literal) : Literals();
    work_.spend(1 + 2 * partners.size());
    for (const Literal partner : partners) {
      if (literal < partner && is_open(partner) && !cliques_.have_group(literal, partner)) {
        add_nogood(std::array{literal, partner});
      }
    }
  }
  for (const NogoodRef ref : shortened_) {
    const Literals nogood = graph_.nogoods().at(ref).literals();
    // The open literals are the watched ones.
    if (is_open(nogood[0]) && is_open(nogood[1]) && !cliques_.have_group(nogood[0], nogood[1])) {
      add_nogood(nogood);
    }
  }
}

bool Relaxation::improve(MultiplierSearch& search) {
  constexpr std::uint64_t kExtension = 3;
  if (search.is_promising()) {
    work_.extend_to(kExtension * first_allowed_);
  }
  if (has_all_cliques_) {
    work_.extend_to(least_work_ * (search.is_promising() ? kPromisingInLeastWork : kFirstPassesInLeastWork));
  }
  return search.improve();
}

std::optional<Inequality> Relaxation::add_up(const std::vector<Weight>& multipliers) {
  for (std::uint32_t row = 0; row < rows_.size(); ++row) {
    if (multipliers[row] > 0) {
      sum_.add(rows_.terms[row], rows_.capacities[row], multipliers[row]);
      work_.spend(kVisitsPerTerm * rows_.terms[row].size());
    }
  }
  return sum_.take();
}

// A condition that is false makes room for all members of its clique.
std::optional<Shortage> Relaxation::with_conditions(const std::vector<Weight>& multipliers) {
  Shortage shortage;
  for (std::uint32_t row = 0; row < rows_.size() && !probes_.has_conflict(); ++row) {
    if (multipliers[row] == 0) {
      continue;
    }
    const std::span<const WeightedLiteral> terms = rows_.terms[row];
    Summand summand{
        {{terms.begin(), terms.end()}, rows_.capacities[row]}, {}, multipliers[row], origins_[row]};
    sum_.add(terms, rows_.capacities[row], multipliers[row]);
    if (origins_[row].kind == RowOrigin::Kind::kClique) {
      std::vector<Literal> group;
      std::ranges::transform(terms, std::back_inserter(group), &WeightedLiteral::literal);
      summand.conditions = cliques_.conditions_of(group);
    }
    for (const Literal condition : summand.conditions) {
      sum_.add(std::array{WeightedLiteral{condition, std::ssize(terms) - 1}}, std::ssize(terms) - 1,
               multipliers[row]);
    }
    shortage.summands.push_back(std::move(summand));
  }
  std::optional<Inequality> sum = sum_.take();
  if (!sum || probes_.has_conflict()) {
    return std::nullopt;
  }
  shortage.sum = std::move(*sum);
  return shortage;
}

std::optional<Shortage> Relaxation::find_shortage(bool is_for_reader) {
  // Large multipliers work first, but small ones make a short sum, and one that a person can follow.
  const int most_tries = is_for_reader ? 12 : 3;
  if (probes_.has_conflict() || rows_.size() == 0) {
    return std::nullopt;
  }
  const auto refutes = [&](const std::vector<Weight>& multipliers) {
    const std::optional<Inequality> sum = add_up(multipliers);
    return sum && sum->excess(assignment_) > 0;
  };
  MultiplierSearch search(rows_, assignment_, work_);
  std::vector<Weight> fallback;
  bool is_fallback_small = false;
  for (int tries = 0; tries < most_tries && improve(search); tries += fallback.empty() ? 0 : 1) {
    for (const double unit : search.likely_units()) {
      const bool is_final = !is_for_reader || search.is_round(unit);
      std::vector<Weight> small =
          is_final || !is_fallback_small ? search.multipliers(unit) : std::vector<Weight>();
      if (small.empty() || !refutes(small)) {
        continue;
      }
      if (is_final) {
        return with_conditions(small);
      }
      fallback = std::move(small);
      is_fallback_small = true;
    }
    if (fallback.empty() && search.has_settled()) {
      std::vector<Weight> fine = search.multipliers(search.fine_unit());
      fallback = refutes(fine) ? std::move(fine) : std::vector<Weight>();
    }
  }
  return fallback.empty() ? std::nullopt : with_conditions(fallback);
}

// It supposes that the costs are as low as the bound so far. Each refutation of that gives a higher one.
std::optional<CostBound> Relaxation::bound(const LinearSum& costs, Weight known, Weight enough) {
  if (probes_.has_conflict()) {
    return std::nullopt;
  }
  const std::uint32_t cost_row = rows_.size();
  add_row({costs.terms, known - costs.constant}, {RowOrigin::Kind::kCosts});
  MultiplierSearch search(rows_, assignment_, work_);
  // With no capacity in this row, a sum is `scale` times the terms of the costs, or less.
  rows_.capacities[cost_row] = 0;
  std::vector<Weight> best;
  for (Weight lower = known; lower < enough && improve(search);) {
    const Weight before = lower;
    std::vector<double> units = search.likely_units();
    units.push_back(search.fine_unit());
    for (const double unit : units) {
      std::vector<Weight> multipliers = search.multipliers(unit);
      const std::optional<Inequality> sum = multipliers[cost_row] > 0 ? add_up(multipliers) : std::nullopt;
      if (const Weight its_lower =
              sum ? costs.constant + divided_up(sum->excess(assignment_), multipliers[cost_row]) : lower;
          its_lower > lower) {
        lower = its_lower;
        best = std::move(multipliers);
      }
    }
    if (lower > before) {
      search.raise_capacity(cost_row, lower - before);
    }
  }
  std::optional<Shortage> found = best.empty() ? std::nullopt : with_conditions(best);
  if (!found) {
    return std::nullopt;
  }
  const Weight lower = costs.constant + divided_up(found->sum.excess(assignment_), best[cost_row]);
  found->sum.terms.push_back({kTrue, -found->sum.capacity});
  return CostBound{
      best[cost_row], {std::move(found->sum.terms), assignment_}, lower, std::move(found->summands)};
}

}  // namespace hexane::solver
