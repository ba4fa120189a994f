#include "solver/proof/proof.hpp"

#include <algorithm>
#include <array>
#include <functional>

namespace hexane::solver {

// The name 0 stands for one that is yet to be defined.
void Proof::name_atoms(std::vector<std::uint32_t> atoms) {
  atoms_ = std::move(atoms);
  names_.assign(1, kFalseName - 1);
  std::for_each(atoms_.begin() + 1, atoms_.end(), [&](Name number) { names_.push_back(2 * number); });
}

void Proof::begin(Problem& problem, std::vector<std::uint32_t> atoms) {
  if (!std::exchange(has_begun_, true)) {
    out_.word("hexane proof 1");
    out_.end_line();
  }
  name_atoms(std::move(atoms));
  names_.resize(problem.first_signs.size());
  // By variable: its conjunction, or the count of these plus its threshold.
  constexpr std::uint32_t kNone = ~0U;
  const std::uint32_t conjunctions = problem.conjunction_inputs.size();
  std::vector<std::uint32_t> definers(names_.size(), kNone);
  for (std::uint32_t index = 0; index < conjunctions + problem.thresholds.size(); ++index) {
    const Literal output = index < conjunctions ? problem.conjunction_outputs[index]
                                                : problem.thresholds[index - conjunctions].output;
    definers[output.variable()] = index;
  }
  const std::function<void(Literal)> define = [&](Literal literal) {
    if (names_[literal.variable()] != 0) {
      return;
    }
    const std::uint32_t index = definers[literal.variable()];
    if (index == kNone) {
      names_[literal.variable()] = names_[0];  // only a fact has no definition
    } else if (index < conjunctions) {
      std::ranges::for_each(problem.conjunction_inputs[index], std::cref(define));
      define_conjunction(problem.conjunction_outputs[index], problem.conjunction_inputs[index]);
    } else {
      auto& [output, terms, bound, definition] = problem.thresholds[index - conjunctions];
      std::ranges::for_each(terms, std::cref(define), &WeightedLiteral::literal);
      definition = define_threshold(output, terms, bound);
    }
  };
  for (Variable variable = 1; variable < names_.size(); ++variable) {
    define(Literal::positive(variable));
  }
  // The checker ties the others to their outputs, since they are the bodies of rules.
  for (auto& [output, terms, bound, definition] : problem.thresholds) {
    definition = definition.first == ProofStep::kNone ? write_threshold(terms, bound).second : definition;
  }
}

void Proof::merge() {
  out_.word("merge");
  out_.end_line();
}

void Proof::rename(Literals images) {
  const std::vector<Name> before = std::exchange(names_, {});
  // The first of equal variables gives its name, since the atoms come first.
  for (std::size_t variable = images.size(); variable-- > 0;) {
    give_name(images[variable], before[variable]);
  }
}

void Proof::answer(std::span<const Variable> atoms) {
  out_.word("answer");
  for (const Variable atom : atoms) {
    if (atoms_[atom] != 0) {
      out_.number(atoms_[atom]);
    }
  }
  out_.end_line();
  defined_count_ = 0;
  sources_.clear();
  reasons_.clear();
}

void Proof::end() {
  out_.word("end");
  out_.end_line();
  out_.flush();
}

void Proof::give_name(Literal literal, Name name) {
  if (literal.variable() >= names_.size()) {
    names_.resize(literal.variable() + 1, kFalseName);
  }
  names_[literal.variable()] = name ^ (literal.index() & 1U);
}

inline void Proof::write_name(Name name) {
  if (name % 2 != 0) {
    out_.prefix('-');
  }
  if (name / 2 >= kDefined) {
    out_.prefix('x');
  }
  out_.number(static_cast<std::int64_t>(name / 2 % kDefined));
}

void Proof::write_literals(Literals literals) {
  for (const Literal literal : literals) {
    write_name(name_of(literal));
  }
}

void Proof::write_conditions(Literals literals) {
  for (const Literal literal : literals) {
    if (literal != kTrue) {
      write_name(name_of(literal));
    }
  }
}

void Proof::write_sum(std::span<const Multiple> sum) {
  bool is_first = true;
  for (const auto& [step, factor] : sum) {
    if (step != ProofStep::kNone && factor > 0) {
      if (std::exchange(is_first, false)) {
        out_.word("sum");
      }
      out_.number(factor);
      out_.number(static_cast<std::int64_t>(step));
    }
  }
}

ProofStep Proof::start_step(std::string_view kind) {
  if (!forgotten_.empty()) {
    out_.word("forget");
    std::ranges::for_each(forgotten_, [&](ProofStep step) { out_.number(static_cast<std::int64_t>(step)); });
    out_.end_line();
    forgotten_.clear();
  }
  const ProofStep step = next_step();
  out_.number(static_cast<std::int64_t>(step));
  out_.word(kind);
  return step;
}

Proof::Name Proof::write_new_variable() {
  const Name name = 2 * (kDefined + ++defined_count_);
  write_name(name);
  return name;
}

ProofStep Proof::loop(Literals nogood, std::span<const Variable> unfounded, std::optional<Level> level) {
  const ProofStep step = start_step(level ? "loops" : "loop");
  write_literals(nogood);
  out_.word("unfounded");
  for (const Variable atom : unfounded) {
    if (atoms_[atom] != 0) {
      out_.number(atoms_[atom]);
    }
  }
  out_.end_line();
  if (level) {
    forget_with_level(next_step(), *level);
  }
  return step;
}

ProofStep Proof::cycle(std::span<const std::uint32_t> edges) {
  const ProofStep step = start_step("cycle");
  std::ranges::for_each(edges, [&](std::uint32_t edge) { out_.number(std::int64_t{edge} + 1); });
  out_.end_line();
  return step;
}

void Proof::define_cheaper(Literal guard, std::size_t level) {
  start_step("cheaper");
  give_name(guard, write_new_variable());
  out_.number(static_cast<std::int64_t>(level + 1));
  out_.end_line();
}

ProofStep Proof::bound(std::size_t level, Weight value, bool is_strict) {
  const ProofStep step = start_step(is_strict ? "below" : "within");
  out_.number(static_cast<std::int64_t>(level + 1));
  out_.number(value);
  out_.end_line();
  return step;
}

void Proof::define_conjunction(Literal output, Literals inputs) {
  start_step("all");
  const Name name = write_new_variable();
  write_literals(inputs);
  out_.end_line();
  give_name(output, name);
}

std::pair<Proof::Name, Definition> Proof::write_threshold(Terms terms, Weight bound) {
  const Definition definition{start_step("reach")};
  next_step();
  const Name name = write_new_variable();
  out_.number(bound);
  out_.word("with");
  for (const auto& [literal, weight] : terms) {
    out_.number(weight);
    write_name(name_of(literal));
  }
  out_.end_line();
  return {name, definition};
}

Definition Proof::define_threshold(Literal output, Terms terms, Weight bound) {
  const auto [name, definition] = write_threshold(terms, bound);
  give_name(output, name);
  return definition;
}

ProofStep Proof::lemma(Literals nogood, std::span<const Multiple> sum, Literals hints) {
  const ProofStep step = start_step("nogood");
  write_conditions(nogood);
  if (!hints.empty()) {
    out_.word("via");
    std::ranges::for_each(hints, [&](Literal hint) { write_name(name_of(hint) & ~Name{1}); });
  }
  write_sum(sum);
  out_.end_line();
  return step;
}

ProofStep Proof::refute(Name violation, Literals literals, std::span<const Multiple> sum) {
  const ProofStep step = start_step("nogood");
  write_name(violation);
  write_conditions(literals);
  write_sum(sum);
  out_.end_line();
  return step;
}

// It defines a variable that says that the inequality is violated, and refutes that.
ProofStep Proof::inequality(Literal condition, Terms terms, Weight capacity, const Derivation& why) {
  if (why.known != ProofStep::kNone) {
    return why.known;
  }
  std::vector<WeightedLiteral> all(terms.begin(), terms.end());
  Weight most = 0;
  std::ranges::for_each(terms,
                        [&](const WeightedLiteral& term) { most += std::max<Weight>(term.weight, 0); });
  if (most <= capacity) {
    return ProofStep::kNone;
  }
  if (condition != kTrue) {
    all.push_back({condition, most - capacity});
    capacity = most;
  }
  const auto [violation, definition] = write_threshold(all, capacity + 1);
  std::vector<ProofStep> aids{definition.where(true)};
  for (const auto& [one, step, other] : why.cases) {
    const std::array<Multiple, 2> sum{{{definition.where(true)}, {step}}};
    aids.push_back(
        refute(violation, std::array{one, other}, std::span(sum).first(step == ProofStep::kNone ? 0 : 2)));
  }
  Multiples sum = why.sum;
  sum.push_back({sum.empty() ? ProofStep::kNone : definition.where(true), why.scale});
  refute(violation, {}, sum);
  std::ranges::for_each(aids, [&](ProofStep aid) { forget(aid); });
  return definition.where(false);
}

// A condition that is false makes room for all members.
ProofStep Proof::at_most_one(Literals members, Literals conditions) {
  std::vector<WeightedLiteral> terms;
  Derivation why;
  for (const Literal member : members) {
    terms.push_back({member, 1});
    why.cases.push_back({member});
  }
  const Weight others = std::ssize(members) - 1;
  std::ranges::for_each(conditions, [&](Literal condition) { terms.push_back({condition, others}); });
  return inequality(kTrue, terms, 1 + others * std::ssize(conditions), why);
}

void Proof::note_source(WeightConstraintRef constraint, ProofStep step) {
  const auto index = static_cast<std::size_t>(constraint);
  sources_.resize(std::max(sources_.size(), index + 1));
  sources_[index] = step;
}

ProofStep Proof::restate(WeightConstraintRef constraint, Terms terms, Weight capacity) {
  return make_idle(
      inequality(kTrue, terms, capacity, {.sum = {{sources_[static_cast<std::size_t>(constraint)]}}}));
}

void Proof::forget(ProofStep step) {
  if (step != ProofStep::kNone) {
    forgotten_.push_back(step);
  }
}

ProofStep Proof::make_idle(ProofStep step) {
  if (step != ProofStep::kNone) {
    out_.word("idle");
    out_.number(static_cast<std::int64_t>(step));
    out_.end_line();
  }
  return step;
}

void Proof::backtrack(Level level) {
  for (; !reasons_.empty() && reasons_.back().first > level; reasons_.pop_back()) {
    forget(reasons_.back().second);
  }
}

}  // namespace hexane::solver
