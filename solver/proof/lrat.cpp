#include "solver/proof/lrat.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace hexane::solver {

Lrat::Lrat(Variable variable_count, std::vector<Clause> formula, LineWriter& out)
    : out_(out),
      last_number_(formula.size()),
      watches_(2 * std::size_t{variable_count}),
      holds_(watches_.size()),
      reasons_(variable_count),
      units_(variable_count),
      is_needed_(variable_count) {
  for (Number number = 1; number <= formula.size() && !is_complete_; ++number) {
    Clause& clause = formula[number - 1];
    std::ranges::sort(clause);
    const bool has_repeats = std::ranges::adjacent_find(clause) != clause.end();
    clause.erase(std::ranges::unique(clause).begin(), clause.end());
    if (std::ranges::adjacent_find(clause, {}, &Literal::variable) != clause.end()) {
      continue;
    }
    // Not every checker sees that a clause with a repeated literal is unit.
    if (has_repeats) {
      out_.number(static_cast<std::int64_t>(++last_number_));
      std::ranges::for_each(clause, [&](Literal literal) { out_.number(number_of(literal)); });
      std::ranges::for_each(std::initializer_list<Number>{0, number, 0},
                            [&](Number one) { out_.number(static_cast<std::int64_t>(one)); });
      out_.end_line();
    }
    attach(store(has_repeats ? last_number_ : number, std::move(clause)));
  }
}

std::uint32_t Lrat::store(Number number, Clause clause) {
  if (free_entries_.empty()) {
    free_entries_.push_back(static_cast<std::uint32_t>(entries_.size()));
    entries_.emplace_back();
  }
  const std::uint32_t entry = free_entries_.back();
  free_entries_.pop_back();
  entries_[entry] = {number, std::move(clause)};
  return entry;
}

void Lrat::attach(std::uint32_t entry) {
  Clause& clause = entries_[entry].literals;
  const auto open =
      std::ranges::partition(clause, [&](Literal one) { return !is_true(~one); }).begin() - clause.begin();
  if (clause.size() >= 2) {
    watches_[clause[0].index()].push_back({clause[1], entry});
    watches_[clause[1].index()].push_back({clause[0], entry});
  }
  if (open == 1 && !is_true(clause[0])) {
    assign(clause[0], entry);
  }
  const std::uint32_t conflict = open == 0 ? entry : propagate();
  write_new_units();
  if (conflict != kNone) {
    write({}, conflict);
    is_complete_ = true;
  }
}

void Lrat::write_new_units() {
  for (; settled_ < trail_.size(); ++settled_) {
    const Variable variable = trail_[settled_].variable();
    const Entry& reason = entries_[reasons_[variable]];
    units_[variable] =
        reason.literals.size() == 1 ? reason.number : write({trail_[settled_]}, reasons_[variable]);
  }
}

Lrat::Number Lrat::add(Clause clause) {
  if (is_complete_ || std::ranges::any_of(clause, [&](Literal literal) { return is_true(literal); })) {
    return 0;
  }
  for (const Literal literal : clause) {
    if (!is_true(~literal)) {
      assign(~literal, kNone);
    }
  }
  const std::uint32_t conflict = propagate();
  if (conflict == kNone) {
    throw std::logic_error("a learned clause does not follow by propagation");
  }
  const Number number = write(clause, conflict);
  for (propagated_ = settled_; trail_.size() > settled_; trail_.pop_back()) {
    holds_[trail_.back().index()] = 0;
  }
  const std::uint32_t entry = store(number, std::move(clause));
  entry_of_[number] = entry;
  attach(entry);
  return number;
}

void Lrat::remove(Number number) {
  const std::uint32_t entry = entry_of_.extract(number).mapped();
  const Clause& clause = entries_[entry].literals;
  if (is_complete_ || clause.size() < 2) {
    return;
  }
  for (const Literal watched : {clause[0], clause[1]}) {
    std::erase_if(watches_[watched.index()], [&](const Watch& watch) { return watch.entry == entry; });
  }
  free_entries_.push_back(entry);
  out_.number(static_cast<std::int64_t>(last_number_));
  out_.word("d");
  out_.number(static_cast<std::int64_t>(number));
  out_.number(0);
  out_.end_line();
}

void Lrat::assign(Literal literal, std::uint32_t reason) {
  holds_[literal.index()] = 1;
  reasons_[literal.variable()] = reason;
  trail_.push_back(literal);
}

std::uint32_t Lrat::propagate() {
  std::uint32_t conflict = kNone;
  while (conflict == kNone && propagated_ < trail_.size()) {
    conflict = visit_watches(~trail_[propagated_++]);
  }
  return conflict;
}

std::uint32_t Lrat::visit_watches(Literal falsified) {
  std::uint32_t conflict = kNone;
  std::erase_if(watches_[falsified.index()], [&](const Watch& watch) {
    if (conflict != kNone || is_true(watch.blocker)) {
      return false;
    }
    Clause& clause = entries_[watch.entry].literals;
    std::swap(clause[1], clause[clause[0] == falsified ? 0 : 1]);
    if (is_true(clause[0])) {
      return false;
    }
    const auto open =
        std::find_if(clause.begin() + 2, clause.end(), [&](Literal one) { return !is_true(~one); });
    if (open != clause.end()) {
      std::swap(clause[1], *open);
      watches_[clause[1].index()].push_back({clause[0], watch.entry});
      return true;
    }
    is_true(~clause[0]) ? void(conflict = watch.entry) : assign(clause[0], watch.entry);
    return false;
  });
  return conflict;
}

Lrat::Number Lrat::write(const Clause& clause, std::uint32_t conflict) {
  std::vector<Variable> needed;
  std::vector<Number> units;
  std::size_t unresolved = 0;
  const auto need = [&](Literal literal, bool is_given) {
    if (const Variable variable = literal.variable(); !is_needed_[variable]) {
      is_needed_[variable] = true;
      needed.push_back(variable);
      if (!is_given) {
        units_[variable] != 0 ? units.push_back(units_[variable]) : void(++unresolved);
      }
    }
  };
  std::ranges::for_each(clause, [&](Literal literal) { need(literal, true); });
  std::vector<Number> hints;
  const auto use = [&](const Entry& entry) {
    hints.push_back(entry.number);
    std::ranges::for_each(entry.literals, [&](Literal literal) { need(literal, false); });
  };
  use(entries_[conflict]);
  for (auto latest = trail_.rbegin(); unresolved > 0; ++latest) {
    if (is_needed_[latest->variable()]) {
      --unresolved;
      use(entries_[reasons_[latest->variable()]]);
    }
  }
  std::ranges::for_each(needed, [&](Variable variable) { is_needed_[variable] = false; });
  hints.insert(hints.end(), units.begin(), units.end());

  out_.number(static_cast<std::int64_t>(++last_number_));
  std::ranges::for_each(clause, [&](Literal literal) { out_.number(number_of(literal)); });
  out_.number(0);
  std::for_each(hints.rbegin(), hints.rend(),
                [&](Number hint) { out_.number(static_cast<std::int64_t>(hint)); });
  out_.number(0);
  out_.end_line();
  return last_number_;
}

}  // namespace hexane::solver
