#include "tests/reference/sources.hpp"

#include <algorithm>
#include <iterator>
#include <map>
#include <memory>
#include <utility>
#include <vector>

#include "tests/reference/answer_sets.hpp"
#include "tests/reference/builders.hpp"
#include "tests/reference/terms.hpp"

namespace hexane::reference {
namespace {

// The arguments of the true atoms of one predicate.
using Extension = std::vector<const Tuple*>;

bool has(const Extension& extension, const Tuple& arguments) {
  return std::ranges::any_of(extension, [&](const Tuple* member) { return *member == arguments; });
}

bool reaches(Extension edges, const Symbol& start, const Symbol& target) {
  const auto leaves_start = [&](const Tuple* edge) { return edge->size() == 2 && edge->front() == start; };
  const Extension candidates = edges;
  // A shortest path leaves no node twice.
  std::erase_if(edges, leaves_start);
  return std::ranges::any_of(candidates, [&](const Tuple* edge) {
    return leaves_start(edge) && (edge->back() == target || reaches(edges, edge->back(), target));
  });
}

// A ground external atom with the atoms it depends on.
struct Call {
  ExternalAtom external;
  Tuple outputs;
  std::vector<Symbol> input_atoms{};
  std::shared_ptr<std::map<Mask, bool>> answers = std::make_shared<std::map<Mask, bool>>();

  Extension extension(const std::string& predicate, Mask true_inputs) const {
    Extension members;
    for (std::size_t index = 0; index < input_atoms.size(); ++index) {
      if (contains(true_inputs, index) && input_atoms[index].name == predicate) {
        members.push_back(&input_atoms[index].arguments);
      }
    }
    return members;
  }

  bool query_holds(Mask true_inputs) const {
    Program program = *external.query->subprogram;
    for (std::size_t index = 0; index < input_atoms.size(); ++index) {
      if (contains(true_inputs, index)) {
        Atom given = atom(input_atoms[index].name);
        std::ranges::transform(input_atoms[index].arguments, std::back_inserter(given.arguments), value_term);
        program.statements.emplace_back(fact(given));
      }
    }
    const auto satisfies = [&](const AnswerSet& answer_set) {
      std::vector<bool> signs;
      std::ranges::for_each(outputs, [&](const Symbol& queried) {
        signs.push_back(std::ranges::count(answer_set.shown, to_text(queried)) > 0);
      });
      return signs == external.query->signs;
    };
    const std::vector<AnswerSet> optimal = optimal_answer_sets(answer_sets(program));
    return external.source == Source::kBrave ? std::ranges::any_of(optimal, satisfies)
                                             : std::ranges::all_of(optimal, satisfies);
  }

  bool source_accepts(Mask true_inputs) const {
    const Extension first = extension(external.predicates.at(0), true_inputs);
    switch (external.source) {
      case Source::kId:
        return has(first, outputs);
      case Source::kNeg:
        return first.empty();
      case Source::kEven:
        return first.size() % 2 == 0;
      case Source::kCount:
        return outputs.at(0) == Symbol::integer(std::ssize(first));
      case Source::kDiff:
        return has(first, outputs) && !has(extension(external.predicates.at(1), true_inputs), outputs);
      case Source::kBrave:
      case Source::kCautious: {
        if (!answers->contains(true_inputs)) {
          answers->emplace(true_inputs, query_holds(true_inputs));
        }
        return answers->at(true_inputs);
      }
      case Source::kReach:
        break;
    }
    return reaches(first, external.start.value(), outputs.at(0));
  }

  bool operator()(Mask true_inputs) const { return source_accepts(true_inputs) != external.negated; }
};

}  // namespace

Formula external_formula(const ExternalAtom& external, const Tuple& outputs, const AtomTable& atoms) {
  Call call{external, outputs};
  std::vector<Formula> operands;
  for (std::size_t index = 0; index < atoms.symbols().size(); ++index) {
    const Symbol& atom = atoms.symbols()[index];
    if (!atom.negated && std::ranges::count(external.predicates, atom.name) > 0) {
      call.input_atoms.push_back(atom);
      operands.push_back(atom_formula(index));
    }
  }
  if (external.source == Source::kCount) {
    require_in_universe(Symbol::integer(std::ssize(operands)));
  }
  return test_formula(std::move(operands), std::move(call));
}

}  // namespace hexane::reference
