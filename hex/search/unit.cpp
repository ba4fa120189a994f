#include "hex/search/unit.hpp"

#include <algorithm>
#include <functional>
#include <shared_mutex>
#include <utility>

#include "grounder/integers/kind.hpp"
#include "hex/learning/compatibility_check.hpp"

namespace hexane::hex {

Unit::Unit(const grounder::GroundProgram& program, SourceRegistry& sources, const solver::Options& options,
           grounder::Tracing tracing)
    : program_(program), solver_(options) {
  image_ = load(program, sources, tracing);
  // The bodies follow the atoms, where those of the next step belong.
  image_.keep_first(program.atom_count);
  conjecturer_.clock_finder().sample(program.rules, std::identity());
  add_new_constraints(sources);
}

void Unit::add_step(const grounder::GroundStep& step, SourceRegistry& sources) {
  earlier_.atoms.clear();
  for (const grounder::Literal atom : step.earlier_atoms) {
    earlier_.atoms.push_back(
        {static_cast<solver::Variable>(step.new_atoms + 1 + earlier_.atoms.size()), image(atom)});
  }
  const solver::LiteralMap in_step = load(step.program, sources, grounder::Tracing::kOff);
  conjecturer_.clock_finder().sample(step.program.rules, [&](solver::Variable atom) {
    return atom > step.new_atoms ? step.earlier_atoms[atom - step.new_atoms - 1].variable()
                                 : image_.size() + atom - 1;
  });
  for (solver::Variable atom = 1; atom <= step.new_atoms; ++atom) {
    image_.push_back(in_step(grounder::Literal::positive(atom)));
  }
  assert(image_.size() == program_.atom_count);
  rule_check_.take_in_step();
  add_new_constraints(sources);
}

void Unit::begin_propagators(UserPropagators& propagators, std::size_t thread) {
  if (users_ == nullptr) {
    auto slot = std::make_unique<UserSearchSlot>();
    users_ = slot.get();
    solver_.add_propagator(std::move(slot));
  }
  users_->begin(solver_, image_, propagators, thread);
}

void Unit::add_new_constraints(SourceRegistry& sources) {
  const std::shared_lock lock(sources.mutex());
  const grounder::SymbolTable& symbols = sources.context().symbols;
  for (; constraint_count_ < program_.constraints.size(); ++constraint_count_) {
    const auto& [kind, atom, condition, origin] = program_.constraints[constraint_count_];
    std::unique_ptr<grounder::Enforcer>& enforcer = enforcers_[kind];
    if (!enforcer) {
      enforcer = kind->attach(solver_, symbols);
    }
    enforcer->add({atom, image(condition), constraint_count_,
                   origin < program_.locations.size() ? program_.locations[origin] : grounder::Location()});
  }
  for (const auto& [kind, enforcer] : enforcers_) {
    enforcer->end_step();
  }
}

solver::LiteralMap Unit::load(const grounder::GroundProgram& rules, SourceRegistry& sources,
                              grounder::Tracing tracing) {
  grounder::Translation translation = grounder::translate(rules, solver_, tracing, earlier_);
  solver_.take_conjectures_from([this, &sources] {
    const std::shared_lock lock(sources.mutex());
    return conjecturer_.conjectures(program_, sources.context().symbols, image_);
  });

  std::vector<grounder::CallLiterals> calls;
  for (const grounder::SourceCall& call : rules.calls) {
    grounder::CallLiterals literals{.call = static_cast<std::uint32_t>(calls.size())};
    for (const grounder::NamedLiteral& input : call.input_atoms) {
      literals.inputs.push_back(translation.image(input.literal));
    }
    for (const grounder::SourceCall::Output& output : call.outputs) {
      literals.outputs.push_back(translation.image(output.replacement));
    }
    calls.push_back(std::move(literals));
  }
  CompatibilityCheck::attach(solver_, std::move(calls), rules, sources);

  // The FLP check: the tester's guesses about the sources on a subset are verified in the same way.
  for (auto& [check, calls_on_cycles] : translation.minimality_checks) {
    CompatibilityCheck::attach(check->tester(), std::move(calls_on_cycles), rules, sources);
    solver_.add_propagator(std::move(check));
  }
  return std::move(translation.image);
}

std::vector<std::int64_t> Unit::priorities() const {
  std::vector<std::int64_t> priorities;
  std::ranges::for_each(program_.costs, [&](const auto& level) { priorities.push_back(level.first); });
  return priorities;
}

grounder::integers::IntegerEnforcer* Unit::integers() const {
  const auto found = enforcers_.find(grounder::integer_kind());
  return found == enforcers_.end() ? nullptr
                                   : dynamic_cast<grounder::integers::IntegerEnforcer*>(found->second.get());
}

solver::Objective Unit::objective(const std::vector<std::int64_t>& priorities, Symbol minimised) {
  if (!minimised.is_none() && (integers() == nullptr || !integers()->has_variable(minimised))) {
    throw grounder::InputError({},
                               "--minimize-variable names a variable that no theory atom of the program has");
  }
  solver::Objective sums;
  for (const std::int64_t priority : priorities) {
    std::vector<solver::WeightedLiteral> terms;
    if (const auto level = program_.costs.find(priority); level != program_.costs.end()) {
      terms = level->second;
    }
    std::ranges::for_each(terms, [&](auto& term) { term.literal = image(term.literal); });
    sums.emplace_back(std::move(terms), solver_.assignment());
    if (integers() != nullptr) {
      integers()->add_costs(priority, minimised, sums.back());
    }
  }
  return sums;
}

}  // namespace hexane::hex
