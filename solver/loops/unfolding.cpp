#include "solver/loops/unfolding.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

namespace hexane::solver {

namespace {

using Definitions = std::vector<std::optional<std::uint32_t>>;

/// By atom: the support to put in its place.
Definitions find_definitions(const LoopProgram& program) {
  std::vector<std::uint32_t> supports(program.atoms.size());
  std::vector<std::uint32_t> readers(program.atoms.size());
  for (std::uint32_t support = 0; support < program.supports.size(); ++support) {
    for (const LoopProgram::Atom head : program.heads[support]) {
      ++supports[head];
    }
    for (const LoopProgram::Condition& condition : program.conditions[support]) {
      if (condition.atom != LoopProgram::kNoAtom) {
        ++readers[condition.atom];
      }
    }
  }
  Definitions definitions(program.atoms.size());
  for (std::uint32_t support = 0; support < program.supports.size(); ++support) {
    const LoopProgram::Atom head = program.heads[support].front();
    if (program.heads[support].size() == 1 && supports[head] == 1 && readers[head] == 1 &&
        program.supports[support].bound == 0 && program.supports[support].body == program.atoms[head]) {
      definitions[head] = support;
    }
  }
  return definitions;
}

}  // namespace

std::vector<std::uint32_t> unfold_definitions(LoopProgram& program) {
  const Definitions definitions = find_definitions(program);
  JaggedArray<LoopProgram::Condition> unfolded;
  std::vector<LoopProgram::Condition> conditions;
  std::vector<std::uint32_t> used;
  for (std::uint32_t support = 0; support < program.supports.size(); ++support) {
    conditions.assign(program.conditions[support].begin(), program.conditions[support].end());
    // The definitions themselves stay, so each is copied at most once, and no cycle is entered.
    const bool may_change =
        program.supports[support].bound == 0 && !definitions[program.heads[support].front()];
    for (std::size_t i = 0; may_change && i < conditions.size();) {
      const LoopProgram::Atom atom = conditions[i].atom;
      if (const auto definition = atom == LoopProgram::kNoAtom ? std::nullopt : definitions[atom]) {
        conditions[i] = conditions.back();
        conditions.pop_back();
        const auto body = program.conditions[*definition];
        conditions.insert(conditions.end(), body.begin(), body.end());
        used.push_back(*definition);
      } else {
        ++i;
      }
    }
    unfolded.push_back(conditions);
  }
  program.conditions = std::move(unfolded);
  std::ranges::reverse(used);
  return used;
}

}  // namespace hexane::solver
