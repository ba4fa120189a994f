#include "solver/preprocess/equivalences.hpp"

#include <algorithm>
#include <utility>

#include "solver/support/interrupt.hpp"

namespace hexane::solver {

namespace {
constexpr int kMaxRounds = 8;
constexpr std::uint32_t kBatchSize = 16;
/// Another round must promise to remove one variable for this many conjunctions that it reads.
constexpr std::size_t kConjunctionsPerMerge = 200;
}  // namespace

Equivalences::Equivalences(Problem& problem) : problem_(problem) {
  parents_.reserve(problem.first_signs.size());
  for (Variable variable = 0; variable < problem.first_signs.size(); ++variable) {
    parents_.push_back(Literal::positive(variable));
  }
  sizes_.reserve(problem.conjunction_inputs.size());
  for (std::uint32_t conjunction = 0; conjunction < problem.conjunction_inputs.size(); ++conjunction) {
    sizes_.push_back(static_cast<std::uint32_t>(problem.conjunction_inputs[conjunction].size()));
  }
}

void Equivalences::find_all(const std::stop_token& stop) {
  for (int round = 0; round < kMaxRounds && !is_inconsistent_; ++round) {
    merges_ = 0;
    table_.reserve(static_cast<std::uint32_t>(
        sizes_.size() - static_cast<std::size_t>(std::ranges::count(sizes_, kRedundant))));
    for (std::uint32_t begin = 0; begin < sizes_.size(); begin += kBatchSize) {
      throw_if_stopped(stop);
      reduce_batch(begin, std::min(begin + kBatchSize, static_cast<std::uint32_t>(sizes_.size())));
    }
    table_ = {};
    in_table_.clear();
    if (merges_ <= sizes_.size() / kConjunctionsPerMerge) {
      break;
    }
  }
}

// The table is far larger than the cache, so a batch waits for its slots all at once.
void Equivalences::reduce_batch(std::uint32_t begin, std::uint32_t end) {
  for (std::uint32_t conjunction = begin; conjunction < end; ++conjunction) {
    if (!is_redundant(conjunction) && simplify(conjunction)) {
      table_.prefetch(hash(conjunction));
    } else {
      sizes_[conjunction] = kRedundant;
    }
  }
  for (std::uint32_t conjunction = begin; conjunction < end; ++conjunction) {
    if (!is_redundant(conjunction) && !share(conjunction)) {
      sizes_[conjunction] = kRedundant;
    }
  }
}

Literal Equivalences::representative(Literal literal) {
  const auto parent = [&](Literal child) {
    return parents_[child.variable()].with_sign(child.is_positive());
  };
  while (parent(literal) != literal) {
    const Literal grandparent = parent(parent(literal));
    parents_[literal.variable()] = grandparent.with_sign(literal.is_positive());
    literal = grandparent;
  }
  return literal;
}

void Equivalences::merge(Literal a, Literal b) {
  const Literal first = representative(a);
  const Literal second = representative(b);
  if (first.variable() == second.variable()) {
    is_inconsistent_ = is_inconsistent_ || first != second;
    return;
  }
  const auto [low, high] = std::minmax(first, second);
  assert(parents_[high.variable()] == Literal::positive(high.variable()) && "only a root gets a parent");
  parents_[high.variable()] = low.with_sign(high.is_positive());
  ++merges_;
}

Literals Equivalences::inputs(std::uint32_t conjunction) const {
  return std::as_const(problem_).conjunction_inputs[conjunction].first(sizes_[conjunction]);
}

// Returns false if merges have taken the conjunction's place.
bool Equivalences::simplify(std::uint32_t conjunction) {
  const Literal output = representative(problem_.conjunction_outputs[conjunction]);
  const auto literals = problem_.conjunction_inputs[conjunction].first(sizes_[conjunction]);
  for (Literal& literal : literals) {
    literal = representative(literal);
  }
  std::ranges::sort(literals);
  std::uint32_t kept = 0;
  Literal previous = kTrue;
  for (const Literal literal : literals) {
    if (literal == ~previous) {
      merge(output, kFalse);
      return false;
    }
    if (literal != previous) {
      previous = literals[kept++] = literal;
    }
  }
  sizes_[conjunction] = kept;
  if (kept <= 1) {
    merge(output, previous);
    return false;
  }
  if (output == kTrue) {
    for (const Literal literal : inputs(conjunction)) {
      merge(literal, kTrue);
    }
    return false;
  }
  return true;
}

std::uint64_t Equivalences::hash(std::uint32_t conjunction) const {
  std::uint64_t result = 0;
  for (const Literal literal : inputs(conjunction)) {
    result = hash_combine(result, literal.index());
  }
  return result;
}

// Returns false if an earlier conjunction has the same inputs.
bool Equivalences::share(std::uint32_t conjunction) {
  const std::uint32_t number = table_.find_or_add(
      hash(conjunction),
      [&](std::uint32_t other) { return std::ranges::equal(inputs(in_table_[other]), inputs(conjunction)); },
      [&](std::uint32_t other) { return hash(in_table_[other]); });
  if (number == in_table_.size()) {
    in_table_.push_back(conjunction);
    return true;
  }
  merge(problem_.conjunction_outputs[conjunction], problem_.conjunction_outputs[in_table_[number]]);
  return false;
}

}  // namespace hexane::solver
