#include "solver/checks/audit.hpp"

#include <algorithm>
#include <numeric>
#include <set>
#include <string>
#include <utility>

namespace hexane::solver {

void Audit::KnownSolution::add(Literal literal) {
  holds.resize(std::max<std::size_t>(holds.size(), literal.index() + 1));
  holds[literal.index()] = true;
}

void Audit::add_known_solution(Literals literals, std::stop_token expiry) {
  KnownSolution& solution = solutions_.emplace_back(KnownSolution{.expiry = std::move(expiry)});
  solution.add(kTrue);
  for (const Literal literal : literals) {
    if (solution.has(~literal)) {
      throw AuditFailure("a merge of variables cuts off a known solution");
    }
    solution.add(literal);
  }
  solution.open.resize(constraints_.size());
  std::iota(solution.open.begin(), solution.open.end(), 0);
  propagate(solution);
}

void Audit::on_nogood(Literals nogood, std::string_view kind) {
  const std::set<Literal> distinct(nogood.begin(), nogood.end());
  Constraint constraint{.capacity = std::ssize(distinct) - 1, .kind = kind};
  std::ranges::for_each(distinct, [&](Literal literal) { constraint.terms.push_back({literal, 1}); });
  add(std::move(constraint));
}

void Audit::on_weight_constraint(WeightConstraintRef ref, std::vector<WeightedLiteral> terms,
                                 Weight capacity) {
  add(weight_constraints_[ref] = {std::move(terms), capacity, "a weight constraint"});
}

void Audit::on_reduced_capacity(WeightConstraintRef ref, Weight amount) {
  if (amount > 0) {
    weight_constraints_.at(ref).capacity -= amount;
    add(weight_constraints_.at(ref));
  }
}

void Audit::on_propagation(ImplicationGraph& graph) {
  const Assignment& assignment = graph.assignment();
  for (; seen_ < assignment.size(); ++seen_) {
    const Literal implied = assignment.trail()[seen_];
    std::vector<Literal> nogood{~implied};
    if (assignment.level(implied) != kUniversalLevel) {
      if (assignment.reason(implied).kind == Reason::Kind::kNone) {
        continue;
      }
      const bool has_earlier_causes = graph.all_causes(implied, [&](Literal cause) {
        nogood.push_back(cause);
        return assignment.is_true(cause) && assignment.position(cause) < seen_;
      });
      if (!has_earlier_causes) {
        throw AuditFailure("a literal has a cause that was not true before it");
      }
    }
    on_nogood(nogood, "a propagation");
  }
}

void Audit::on_solution(const Assignment& assignment) const {
  const auto sum_of = [&](const std::vector<WeightedLiteral>& terms) {
    Weight sum = 0;
    for (const auto& [literal, weight] : terms) {
      sum += assignment.is_true(literal) ? weight : 0;
    }
    return sum;
  };
  for (const auto& [terms, capacity, kind] : constraints_) {
    if (sum_of(terms) > capacity) {
      throw AuditFailure("a solution violates " + std::string(kind));
    }
  }
  for (const auto& [output, terms, bound, in_proof] : definitions_) {
    if (assignment.is_true(output) != (sum_of(terms) >= bound)) {
      throw AuditFailure("a rewrite has let in a solution that the problem does not have");
    }
  }
}

void Audit::add(Constraint constraint) {
  constraints_.push_back(std::move(constraint));
  std::erase_if(solutions_, [](const KnownSolution& solution) { return solution.expiry.stop_requested(); });
  for (KnownSolution& solution : solutions_) {
    bool has_news = false;
    if (!propagate(constraints_.back(), solution, has_news)) {
      solution.open.push_back(constraints_.size() - 1);
    }
    if (has_news) {
      propagate(solution);
    }
  }
}

void Audit::propagate(KnownSolution& solution) const {
  for (bool has_news = true; std::exchange(has_news, false);) {
    std::erase_if(solution.open,
                  [&](std::size_t index) { return propagate(constraints_[index], solution, has_news); });
  }
}

bool Audit::propagate(const Constraint& constraint, KnownSolution& solution, bool& has_news) {
  Weight room = constraint.capacity;
  for (const auto& [literal, weight] : constraint.terms) {
    room -= solution.has(literal) ? weight : 0;
  }
  if (room < 0 && !solution.expiry.stop_requested()) {
    throw AuditFailure(std::string(constraint.kind) + " cuts off a known solution");
  }
  Weight undecided = 0;
  for (const auto& [literal, weight] : constraint.terms) {
    if (solution.has(literal) || solution.has(~literal)) {
      continue;
    }
    if (weight > room) {
      solution.add(~literal);
      has_news = true;
    }
    undecided += weight;
  }
  return undecided <= room;
}

}  // namespace hexane::solver
