#include "hex/sources/property_tags.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string_view>

namespace hexane::hex {

using grounder::InputError;
namespace ast = grounder::ast;

namespace {

/// Grounding runs to a fixpoint whether or not these promise that there is one.
constexpr std::array<std::string_view, 6> kUnusedTags{"atomlevellinear",      "finitedomain",
                                                      "relativefinitedomain", "finitefiber",
                                                      "wellordering",         "wellorderingstrlen"};

/// Adds the predicate inputs that the tag names, or all of them if it names none.
void add_positions(const ast::Property& tag, const ast::ExternalAtom& atom, const Declaration& declaration,
                   const grounder::SymbolTable& symbols, std::set<std::size_t>& positions) {
  const auto add = [&](Symbol wanted) {
    bool is_found = false;
    for (std::size_t position = 0; position < declaration.inputs.size(); ++position) {
      if (declaration.inputs[position] == InputKind::kPredicate &&
          (wanted.is_none() || wanted == atom.inputs[position].value ||
           wanted == Symbol::small_integer(static_cast<std::int64_t>(position)))) {
        positions.insert(position);
        is_found = true;
      }
    }
    return is_found;
  };
  if (tag.arguments.empty()) {
    add(Symbol());
  }
  for (const Symbol argument : tag.arguments) {
    if (!add(argument)) {
      throw InputError(tag.location, fmt::format("'{}' is not a predicate input of this external atom",
                                                 symbols.to_string(argument)));
    }
  }
}

}  // namespace

Properties properties_of(const ast::ExternalAtom& atom, const Declaration& declaration,
                         const grounder::SymbolTable& symbols) {
  Properties properties = declaration.properties;
  for (const ast::Property& tag : atom.properties) {
    if (tag.name == "monotonic") {
      add_positions(tag, atom, declaration, symbols, properties.monotonic);
    } else if (tag.name == "antimonotonic") {
      add_positions(tag, atom, declaration, symbols, properties.antimonotonic);
    } else if (tag.name == "functional") {
      properties.is_functional = true;
    } else if (tag.name == "tuplelevellinear") {
      properties.is_tuple_level_linear = true;
    } else if (tag.name == "providespartialanswer") {
      properties.gives_partial_answers = true;
    } else if (std::ranges::count(kUnusedTags, tag.name) == 0) {
      throw InputError(tag.location, fmt::format("unknown property '{}'", tag.name));
    }
  }
  return properties;
}

}  // namespace hexane::hex
