// All of these give partial answers, so grounding calls each just once.

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "hex/sources/built_in.hpp"

namespace hexane::hex {

namespace {

struct Count {
  std::int64_t least;
  std::int64_t most;
};

Count count_atoms(const Query& query) {
  const std::vector<InputAtom> atoms = query.atoms_of(0);
  return {std::ranges::count(atoms, Truth::kYes, &InputAtom::truth), std::ssize(atoms)};
}

void add_arguments(const Query& query, std::size_t position, Answer& answer) {
  for (const auto& [atom, truth, is_fact] : query.atoms_of(position)) {
    if (const Tuple arguments = query.symbols.arguments(atom); arguments.size() == query.output_arity) {
      answer.add(arguments, truth);
    }
  }
}

void id(const Query& query, Answer& answer) {
  add_arguments(query, 0, answer);
}

void neg(const Query& query, Answer& answer) {
  if (const auto [least, most] = count_atoms(query); least == 0) {
    answer.add({}, most == 0 ? Truth::kYes : Truth::kUnknown);
  }
}

void even(const Query& query, Answer& answer) {
  if (const auto [least, most] = count_atoms(query); least < most || least % 2 == 0) {
    answer.add({}, least == most ? Truth::kYes : Truth::kUnknown);
  }
}

void count(const Query& query, Answer& answer) {
  const auto [least, most] = count_atoms(query);
  for (std::int64_t number = least; number <= most; ++number) {
    const Symbol value = Symbol::small_integer(number);
    answer.add({&value, 1}, least == most ? Truth::kYes : Truth::kUnknown);
  }
}

void diff(const Query& query, Answer& answer) {
  Answer removed(query.output_arity);
  add_arguments(query, 1, removed);
  for (const auto& [atom, truth, is_fact] : query.atoms_of(0)) {
    const Tuple arguments = query.symbols.arguments(atom);
    if (arguments.size() == query.output_arity && removed.truth_of(arguments) != Truth::kYes) {
      answer.add(arguments, removed.truth_of(arguments) == Truth::kNo ? truth : Truth::kUnknown);
    }
  }
}

void reach(const Query& query, Answer& answer) {
  std::multimap<Symbol, InputAtom> edges;
  for (const InputAtom& edge : query.atoms_of(0)) {
    if (const Tuple ends = query.symbols.arguments(edge.atom); ends.size() == 2) {
      edges.insert({ends[0], {ends[1], edge.truth}});
    }
  }
  // First over the true edges, then over all that may be true.
  for (const Truth truth : {Truth::kYes, Truth::kUnknown}) {
    std::set<Symbol> reached;
    std::vector<Symbol> open{query.inputs[1]};
    while (!open.empty()) {
      auto [edge, end] = edges.equal_range(open.back());
      for (open.pop_back(); edge != end; ++edge) {
        const auto [target, edge_truth, is_fact] = edge->second;
        if ((truth == Truth::kUnknown || edge_truth == Truth::kYes) && reached.insert(target).second) {
          open.push_back(target);
          answer.add({&target, 1}, truth);
        }
      }
    }
  }
}

}  // namespace

SourceList predicate_sources() {
  using enum InputKind;
  SourceList sources;
  const auto add = [&](std::string name, std::vector<InputKind> inputs, std::optional<std::uint32_t> arity,
                       Properties properties, FunctionSource::Function function) {
    properties.gives_partial_answers = true;
    sources.push_back(std::make_unique<FunctionSource>(Declaration{.name = std::move(name),
                                                                   .inputs = std::move(inputs),
                                                                   .output_arity = arity,
                                                                   .properties = std::move(properties),
                                                                   .is_reentrant = true},
                                                       function));
  };
  add("id", {kPredicate}, std::nullopt,
      {.monotonic = {0}, .is_tuple_level_linear = true, .within_input = {{0, 0}}}, id);
  add("neg", {kPredicate}, 0, {.antimonotonic = {0}}, neg);
  add("even", {kPredicate}, 0, {}, even);
  add("count", {kPredicate}, 1, {.is_functional = true}, count);
  add("diff", {kPredicate, kPredicate}, std::nullopt,
      {.monotonic = {0}, .antimonotonic = {1}, .is_tuple_level_linear = true, .within_input = {{0, 0}}},
      diff);
  add("reach", {kPredicate, kTerm}, 1, {.monotonic = {0}, .within_input = {{0, 0}}}, reach);
  return sources;
}

}  // namespace hexane::hex
