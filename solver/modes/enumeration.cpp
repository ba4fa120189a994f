#include "solver/modes/enumeration.hpp"

namespace hexane::solver {

Progress enumerate(Solver& solver, const std::optional<std::vector<Literal>>& projection,
                   const OnSolution& on_solution) {
  return solver.solve() == Outcome::kSolution ? enumerate_from_solution(solver, projection, on_solution)
                                              : Progress::kExhausted;
}

Progress enumerate_from_solution(Solver& solver, const std::optional<std::vector<Literal>>& projection,
                                 const OnSolution& on_solution) {
  std::vector<bool> is_projected;
  if (projection) {
    is_projected.resize(solver.assignment().variable_count());
    for (const Literal literal : *projection) {
      is_projected[literal.variable()] = true;
    }
  }
  for (Outcome outcome = Outcome::kSolution; outcome == Outcome::kSolution;
       outcome = projection ? solver.next_solution(is_projected) : solver.next_solution()) {
    if (!on_solution() && !solver.is_last_solution()) {
      return Progress::kStopped;
    }
  }
  return Progress::kExhausted;
}

// The advised literals are decided first, so no solution makes fewer concessions than the one that is found.
Progress enumerate_preferred_from_solution(Solver& solver, const OnSolution& on_solution) {
  DomainHeuristic* heuristic = solver.domain_heuristic();
  if (heuristic == nullptr || !heuristic->concessions(solver.assignment())) {
    return enumerate_from_solution(solver, std::nullopt, on_solution);
  }
  for (Outcome outcome = Outcome::kSolution; outcome == Outcome::kSolution; outcome = solver.solve()) {
    const std::vector<Literal> concessions =
        heuristic->concessions(solver.assignment()).value_or(std::vector<Literal>());
    if (!on_solution() && !concessions.empty()) {
      return Progress::kStopped;
    }
    solver.add_scoped_nogood(concessions);
  }
  return Progress::kExhausted;
}

Progress find_consequences(Solver& solver, Literals literals, Consequence kind,
                           const std::function<bool(const std::vector<bool>&)>& on_estimate) {
  // An entry keeps its first value until a solution shows otherwise.
  const bool open_value = kind == Consequence::kCautious;
  std::vector<bool> estimate(literals.size(), open_value);
  std::vector<Literal> guard;
  while (solver.solve(guard) == Outcome::kSolution) {
    std::vector<Literal> no_news;
    for (std::size_t i = 0; i < literals.size(); ++i) {
      if (estimate[i] == open_value) {
        estimate[i] = solver.assignment().is_true(literals[i]);
      }
      if (estimate[i] == open_value) {
        no_news.push_back(literals[i].with_sign(open_value));
      }
    }
    if (!on_estimate(estimate) && !no_news.empty()) {
      return Progress::kStopped;
    }
    // Each round's nogood subsumes the last. A false guard lets the solver delete that one.
    if (!guard.empty()) {
      solver.add_nogood(guard);
    }
    guard = {solver.add_switch()};
    no_news.push_back(guard.front());
    solver.add_nogood(no_news);
    for (const Literal literal : no_news) {
      solver.prefer(~literal);
    }
  }
  return Progress::kExhausted;
}

}  // namespace hexane::solver
