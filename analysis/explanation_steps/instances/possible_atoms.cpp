#include "analysis/explanation_steps/instances/possible_atoms.hpp"

#include <boost/container/small_vector.hpp>

#include <algorithm>
#include <bit>

#include "analysis/grounding/guided_sources.hpp"
#include "grounder/ground.hpp"

namespace hexane::analysis::steps {

namespace {

/// An instance of a statement such as `#edge` counts as an atom.
void add_constraints_as_atoms(grounder::Grounder& grounder, const SymbolTable& symbols) {
  for (const auto& [kind, atom, condition, origin] : grounder.program().constraints) {
    if (kind->syntax().keyword.empty()) {
      continue;  // the steps make the instances of all rules themselves
    }
    const grounder::PredicateId predicate = grounder.flat().predicate(symbols.signature(atom));
    grounder.database().add_new_relations();
    grounder::Relation& atoms = grounder.database().relation(predicate);
    if (const auto [row, is_new] = atoms.insert(symbols.arguments(atom));
        is_new || condition == grounder::kTrue) {
      atoms.set_literal(row, condition);
    }
  }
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
  // The grounder outlives this function, and keeps its consumer.
  const auto has_rule = std::make_shared<std::vector<bool>>();
  const auto note_heads = [has_rule](const grounder::RuleList& rules) {
    for (std::uint32_t index = 0; index < rules.size(); ++index) {
      for (const grounder::Literal head : rules[index].head) {
        has_rule->resize(std::max<std::size_t>(has_rule->size(), head.variable() + 1));
        (*has_rule)[head.variable()] = true;
      }
    }
  };
  grounder::GroundingOptions options;
  for (const InputLiteral literal : input) {
    if (literal.is_positive()) {
      options.given_facts.push_back(open.domain[literal].atom);
    }
  }
  GuidedSources guide(open.program, options, environment);
  has_units_ = guide.has_units();
  RecordingSources source_access(environment.sources, guide, *this);
  grounder_ = std::make_shared<grounder::Grounder>(environment.context, grounder::Growth::kNone, note_heads);
  grounder_->ground(open.program, source_access, options);
  database().writer().flush();
  const grounder::GroundProgram& program = grounder_->program();
  has_rule->resize(program.atom_count);
  for (const auto& [atom, value, origin] : program.externals) {
    if (!(*has_rule)[atom.literal.variable()]) {
      externals_[atom.name] = value;  // the last declaration counts
    }
  }
  add_constraints_as_atoms(*grounder_, environment.context.symbols);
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

std::optional<grounder::PredicateId> PossibleAtoms::id_of(Signature predicate) const {
  const auto found = grounder_->flat().named.find(predicate);
  return found == grounder_->flat().named.end() ? std::nullopt : std::optional(found->second);
}

PossibleAtoms::Rows PossibleAtoms::find(Signature predicate, Tuple arguments) {
  const std::optional<grounder::PredicateId> id = id_of(predicate);
  if (!id) {
    return {};
  }
  std::vector<grounder::Path> columns;
  std::vector<Symbol> key;
  for (std::uint32_t column = 0; column < arguments.size(); ++column) {
    if (!arguments[column].is_none()) {
      columns.push_back({column});
      key.push_back(arguments[column]);
    }
  }
  grounder::Relation& atoms = database().relation(*id);
  return {&atoms, atoms.index(columns, database().symbols()).rows_with(key)};
}

Status PossibleAtoms::status(Signature predicate, Tuple arguments) {
  const grounder::Relation* atoms = database().find(predicate);
  const grounder::Literal atom = atoms == nullptr ? grounder::kFalse : atoms->literal_of(arguments);
  if (atom == grounder::kFalse) {
    return Status::kImpossible;
  }
  return atom == grounder::kTrue ? Status::kCertain : Status::kPossible;
}

std::uint32_t PossibleAtoms::birth(Signature predicate, Tuple arguments) {
  const Rows found = find(predicate, arguments);
  return found.rows.empty() ? 0 : grounder_->births(predicate).of(found.rows.front());
}

bool PossibleAtoms::is_given(Symbol atom) const {
  const std::optional<InputLiteral> input = domain_->find(atom);
  return input ? is_in_input_[input->variable()]
               : other_facts_.find({&atom, 1}) != grounder::kNoRow ||
                     has_value(atom, ExternalValue::kAssumedTrue);
}

std::set<Signature> PossibleAtoms::predicates() const {
  std::set<Signature> result;
  for (const auto& [predicate, id] : grounder_->flat().named) {
    if (grounder_->database().relation(id).size() > 0) {
      result.insert(predicate);
    }
  }
  return result;
}

const PossibleAtoms::Outputs* PossibleAtoms::outputs(grounder::SourceUse use,
                                                     const std::vector<Symbol>& inputs) const {
  const auto found = outputs_.find({use, inputs});
  return found == outputs_.end() ? nullptr : &found->second;
}

}  // namespace hexane::analysis::steps
