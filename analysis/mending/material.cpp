#include "analysis/mending/material.hpp"

#include <algorithm>

#include "grounder/rewrite/constants.hpp"
#include "grounder/syntax/predicates.hpp"

namespace hexane::analysis::mending {

void Material::add_program(const ast::Program& program, const Draft& editable, grounder::Context& context) {
  std::set<Location> places;
  std::ranges::for_each(editable, [&](const Piece* piece) { places.insert(piece->statement); });
  for (const auto& [atom, location] : program.facts) {
    if (!places.contains(location)) {
      given.insert(context.symbols.signature(atom));
    }
  }
  for (const ast::Statement& statement : program.statements) {
    const auto note = [&](Signature predicate, grounder::AtomRole role, const ast::Term& /*atom*/) {
      if (!places.contains(statement.location)) {
        (role == grounder::AtomRole::kDerived ? given : read).insert(predicate);
      }
    };
    grounder::for_each_predicate(statement, context.symbols, note);
    for (const ast::ExternalAtom& atom : statement.body.externals) {
      for (const ast::Term& input : atom.inputs) {
        if (input.value.is_constant()) {
          passed.insert(context.symbols.name(input.value));
        }
      }
    }
  }
  std::erase_if(given, [&](Signature predicate) { return context.symbols.is_invented(predicate.name); });
  std::erase_if(read, [&](Signature predicate) { return context.symbols.is_invented(predicate.name); });
  grounder::Constants values(program.constants, context);
  for (const ast::ConstantDefinition& definition : program.constants) {
    constants.insert(definition.name);
    if (context.symbols.text(definition.name) != ast::kMaxIntName &&
        values.evaluate_term(definition.value).is_integer()) {
      numbers.insert(definition.name);
    }
  }
}

void Material::add_atom(Signature predicate, grounder::Tuple arguments, std::size_t input) {
  constexpr std::size_t kMaxValues = 2000;
  for (std::uint32_t position = 0; position < predicate.arity; ++position) {
    Values& values = values_[{predicate, position}];
    (arguments[position].is_integer() ? values.numbers : values.others) |= std::uint64_t{1} << (input % 64);
    if (values.some.size() < kMaxValues) {
      values.some.insert(arguments[position]);
    } else {
      values.is_whole = false;
    }
  }
}

const Material::Values* Material::values_of(Column column) const {
  const auto found = values_.find(column);
  return found == values_.end() ? nullptr : &found->second;
}

bool Material::clash(const Values* one, const Values* other) const {
  if (one == nullptr || other == nullptr || one == other) {
    return false;
  }
  const auto [entry, is_new] = clashes_.try_emplace({one, other});
  if (is_new) {
    const std::uint64_t filled = (one->numbers | one->others) & (other->numbers | other->others);
    const std::uint64_t alike = (one->numbers & other->numbers) | (one->others & other->others);
    entry->second = (filled & ~alike) != 0 ||
                    (one->is_whole && other->is_whole && std::ranges::none_of(one->some, [&](Symbol value) {
                       return other->some.contains(value);
                     }));
  }
  return entry->second;
}

}  // namespace hexane::analysis::mending
