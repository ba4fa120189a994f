#include "analysis/explanation_steps/instances/possible_atoms.hpp"

#include <boost/container/small_vector.hpp>

#include <algorithm>
#include <bit>

#include "analysis/grounding/guided_sources.hpp"
#include "grounder/ground.hpp"

namespace hexane::analysis::steps {

namespace {

/// Later columns are in no key, so a lookup may find too much.
constexpr std::size_t kIndexedColumns = 64;

boost::container::small_vector<Symbol, 8> key_of(Tuple arguments, std::uint64_t columns) {
  boost::container::small_vector<Symbol, 8> key;
  for (; columns != 0; columns &= columns - 1) {
    key.push_back(arguments[static_cast<std::size_t>(std::countr_zero(columns))]);
  }
  return key;
}

grounder::Extension as_atoms(const grounder::ConstraintKind& kind, const grounder::GroundProgram& program,
                             SymbolTable& symbols) {
  grounder::Extension atoms{{symbols.intern(kind.syntax().keyword), kind.syntax().arity}};
  grounder::TupleSet tuples(kind.syntax().arity);
  for (const grounder::Constraint& constraint : program.constraints) {
    if (constraint.kind != &kind) {
      continue;
    }
    const auto [row, is_new] = tuples.insert(symbols.arguments(constraint.atom));
    if (is_new) {
      atoms.literals.push_back(constraint.condition);
    } else if (constraint.condition == grounder::kTrue) {
      atoms.literals[row] = grounder::kTrue;
    }
  }
  atoms.size = tuples.size();
  atoms.cells = tuples.release();
  return atoms;
}

}  // namespace

class PossibleAtoms::RecordingSources final : public grounder::SourceAccess {
 public:
  RecordingSources(hex::SourceRegistry& sources, GuidedSources& guide, PossibleAtoms& owner)
      : sources_(sources), guide_(guide), owner_(owner) {}

  Description describe(const grounder::ast::ExternalAtom& atom) override { return sources_.describe(atom); }

  std::vector<PossibleOutput> possible_outputs(grounder::SourceUse use, Tuple inputs,
                                               std::span<const InputAtom> atoms) override {
    Outputs& recorded = owner_.outputs_[{use, {inputs.begin(), inputs.end()}}];
    std::vector<PossibleOutput> outputs = bound_outputs(use, inputs, atoms);
    // In a recursion the input grows, and only the last call knows what is certain.
    std::ranges::for_each(recorded, [](auto& output) { output.second = false; });
    std::ranges::for_each(outputs, [&](const auto& output) { recorded[output.tuple] = output.is_certain; });
    return outputs;
  }

 private:
  // The guide leaves out what the constraints of earlier units forbid, and the steps should name those.
  std::vector<PossibleOutput> bound_outputs(grounder::SourceUse use, Tuple inputs,
                                            std::span<const InputAtom> atoms) {
    constexpr std::ptrdiff_t kFewGuesses = 6;
    if (guide_.has_units() && std::ranges::count(atoms, false, &InputAtom::is_fact) <= kFewGuesses) {
      try {
        return sources_.possible_outputs(use, inputs, atoms);
      } catch (const grounder::InputError&) {
        return guide_.possible_outputs(use, inputs, atoms);  // the source relies on those constraints
      }
    }
    return guide_.possible_outputs(use, inputs, atoms);
  }

  hex::SourceRegistry& sources_;
  GuidedSources& guide_;
  PossibleAtoms& owner_;
};

PossibleAtoms::PossibleAtoms(const OpenProgram& open, const InputLiterals& input, Environment& environment) {
  take_input(open, input);
  std::vector<bool> has_rule;
  grounder::GroundingOptions options{.consumer = [&](const grounder::RuleList& rules) {
    for (std::uint32_t index = 0; index < rules.size(); ++index) {
      for (const grounder::Literal head : rules[index].head) {
        has_rule.resize(std::max<std::size_t>(has_rule.size(), head.variable() + 1));
        has_rule[head.variable()] = true;
      }
    }
  }};
  for (const InputLiteral literal : input) {
    if (literal.is_positive()) {
      options.given_facts.push_back(open.domain[literal].atom);
    }
  }
  GuidedSources guide(open.program, options, environment);
  has_units_ = guide.has_units();
  RecordingSources source_access(environment.sources, guide, *this);
  grounder::GroundProgram program =
      grounder::ground(open.program, environment.context, source_access, options);

  has_rule.resize(program.atom_count);
  for (const auto& [atom, value, origin] : program.externals) {
    if (!has_rule[atom.literal.variable()]) {
      externals_[atom.name] = value;  // the last declaration counts
    }
  }
  for (const grounder::ConstraintKind* kind : grounder::constraint_kinds()) {
    program.extensions.push_back(as_atoms(*kind, program, environment.context.symbols));
  }
  for (grounder::Extension& atoms : program.extensions) {
    if (atoms.size > 0) {
      const Signature predicate = atoms.signature;
      relations_[predicate].atoms = std::move(atoms);
    }
  }
}

void PossibleAtoms::take_input(const OpenProgram& open, const InputLiterals& input) {
  domain_ = &open.domain;
  is_in_input_.assign(open.domain.atoms().size(), false);
  std::ranges::for_each(
      input, [&](InputLiteral literal) { is_in_input_[literal.variable()] = literal.is_positive(); });
  other_facts_ = grounder::TupleSet(1);
  std::ranges::for_each(open.program.facts, [&](const auto& fact) { other_facts_.insert({&fact.atom, 1}); });
}

void PossibleAtoms::reassign(const OpenProgram& open, const ExternalValues& changed) {
  take_input(open, open.domain.input());
  std::ranges::for_each(changed, [&](const auto& one) { externals_[one.first] = one.second; });
}

bool PossibleAtoms::has_value(Symbol atom, ExternalValue value) const {
  const auto found = externals_.find(atom);
  return found != externals_.end() && found->second == value;
}

PossibleAtoms::Index PossibleAtoms::make_index(const grounder::Extension& atoms, std::uint64_t columns) {
  Index index{grounder::TupleSet(static_cast<std::uint32_t>(std::popcount(columns))),
              {},
              std::vector<Row>(atoms.size)};
  // Backwards, so that each chain is in the order of the rows.
  for (Row row = atoms.size; row-- > 0;) {
    if (atoms.literal(row) != grounder::kFalse) {
      const auto key = key_of(atoms.arguments(row), columns);
      const auto [number, is_new] = index.keys.insert({key.data(), key.size()});
      if (is_new) {
        index.first_and_count.emplace_back(grounder::kNoRow, 0);
      }
      auto& [first, count] = index.first_and_count[number];
      index.next[row] = std::exchange(first, row);
      ++count;
    }
  }
  return index;
}

PossibleAtoms::Rows PossibleAtoms::find(Signature predicate, Tuple arguments) {
  const auto found = relations_.find(predicate);
  if (found == relations_.end()) {
    return {};
  }
  Relation& relation = found->second;
  std::uint64_t columns = 0;
  for (std::size_t column = 0; column < std::min(arguments.size(), kIndexedColumns); ++column) {
    columns |= arguments[column].is_none() ? 0 : std::uint64_t{1} << column;
  }
  auto entry = relation.indexes.find(columns);
  if (entry == relation.indexes.end()) {
    entry = relation.indexes.emplace(columns, make_index(relation.atoms, columns)).first;
  }
  const Index& index = entry->second;
  const auto key = key_of(arguments, columns);
  const Row number = index.keys.find({key.data(), key.size()});
  if (number == grounder::kNoRow) {
    return {};
  }
  return {&relation.atoms, &index.next, index.first_and_count[number].first,
          index.first_and_count[number].second};
}

Status PossibleAtoms::status(Signature predicate, Tuple arguments) {
  const Rows rows = find(predicate, arguments);
  for (Row row = rows.first; row != grounder::kNoRow; row = (*rows.next)[row]) {
    if (grounder::same_tuple(arguments, rows.atoms->arguments(row))) {
      return rows.atoms->literal(row) == grounder::kTrue ? Status::kCertain : Status::kPossible;
    }
  }
  return Status::kImpossible;
}

std::uint32_t PossibleAtoms::birth(Signature predicate, Tuple arguments) {
  const Rows rows = find(predicate, arguments);
  return rows.count == 0 ? 0 : rows.atoms->birth(rows.first);
}

bool PossibleAtoms::is_given(Symbol atom) const {
  const std::optional<InputLiteral> input = domain_->find(atom);
  return input ? is_in_input_[input->variable()]
               : other_facts_.find({&atom, 1}) != grounder::kNoRow ||
                     has_value(atom, ExternalValue::kAssumedTrue);
}

std::set<Signature> PossibleAtoms::predicates() const {
  std::set<Signature> result;
  std::ranges::for_each(relations_, [&](const auto& entry) { result.insert(entry.first); });
  return result;
}

const PossibleAtoms::Outputs* PossibleAtoms::outputs(grounder::SourceUse use,
                                                     const std::vector<Symbol>& inputs) const {
  const auto found = outputs_.find({use, inputs});
  return found == outputs_.end() ? nullptr : &found->second;
}

}  // namespace hexane::analysis::steps
