#include "hex/sources/property_tags.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <string_view>

namespace hexane::hex {

using grounder::InputError;
namespace ast = grounder::ast;

namespace {

/// dlvhex has these too. Ignoring them is sound.
constexpr std::array<std::string_view, 8> kIgnoredTags{"supportsets",
                                                       "completepositivesupportsets",
                                                       "completenegativesupportsets",
                                                       "onlysafesupportsets",
                                                       "variableoutputarity",
                                                       "caresaboutassigned",
                                                       "caresaboutchanged",
                                                       "usesenvironment"};

class TagReader {
 public:
  TagReader(const ast::ExternalAtom& atom, const Declaration& declaration,
            const grounder::SymbolTable& symbols)
      : atom_(atom), declaration_(declaration), symbols_(symbols), properties_(declaration.properties) {}

  Properties run() && {
    std::ranges::for_each(atom_.properties, [&](const ast::Property& tag) { read(tag); });
    // A source declares its promises once, but the number of its terms can vary.
    for (Properties::Bounds* bounds :
         {&properties_.within_input, &properties_.no_longer, &properties_.no_greater}) {
      std::erase_if(*bounds, [&](const auto& bound) {
        return bound.first >= atom_.outputs.size() || bound.second >= atom_.inputs.size();
      });
    }
    return std::move(properties_);
  }

 private:
  void read(const ast::Property& tag) {
    const std::map<std::string_view, bool*> flags{
        {"functional", &properties_.is_functional},
        {"tuplelevellinear", &properties_.is_tuple_level_linear},
        {"atomlevellinear", &properties_.is_atom_level_linear},
        {"providespartialanswer", &properties_.gives_partial_answers},
        {"finitefiber", &properties_.has_finite_fiber}};
    if (const auto flag = flags.find(tag.name); flag != flags.end()) {
      *flag->second = true;
    } else if (tag.name == "monotonic" || tag.name == "antimonotonic") {
      add_predicates(tag, tag.name == "monotonic" ? properties_.monotonic : properties_.antimonotonic);
    } else if (tag.name == "finitedomain") {
      for (std::size_t position = 0; position < atom_.outputs.size() && tag.arguments.empty(); ++position) {
        properties_.finite_outputs.insert(position);
      }
      std::ranges::for_each(
          tag.arguments, [&](Symbol argument) { properties_.finite_outputs.insert(output(tag, argument)); });
    } else if (tag.name == "relativefinitedomain") {
      require_two_arguments(tag);
      properties_.within_input.emplace(output(tag, tag.arguments[0]), input(tag, tag.arguments[1]));
    } else if (tag.name == "wellordering" || tag.name == "wellorderingstrlen") {
      require_two_arguments(tag);
      (tag.name == "wellordering" ? properties_.no_greater : properties_.no_longer)
          .emplace(output(tag, tag.arguments[1]), input(tag, tag.arguments[0]));
    } else if (std::ranges::count(kIgnoredTags, tag.name) == 0) {
      throw InputError(tag.location, fmt::format("unknown property '{}'", tag.name));
    }
  }

  /// Adds the predicate inputs that the tag names, or all of them if it names none.
  void add_predicates(const ast::Property& tag, std::set<std::size_t>& positions) const {
    for (const Symbol wanted : tag.arguments.empty() ? std::vector<Symbol>(1) : tag.arguments) {
      bool is_found = wanted.is_none();
      for (std::size_t position = 0; position < atom_.inputs.size(); ++position) {
        if (declaration_.is_predicate(position) && (wanted.is_none() || names_input(wanted, position))) {
          positions.insert(position);
          is_found = true;
        }
      }
      if (!is_found) {
        fail(tag, wanted, "a predicate input");
      }
    }
  }

  static bool is_position(Symbol argument, std::size_t position) {
    return argument == Symbol::small_integer(static_cast<std::int64_t>(position));
  }
  bool names_input(Symbol argument, std::size_t position) const {
    return is_position(argument, position) ||
           (argument.is_constant() && argument == atom_.inputs[position].value);
  }

  std::size_t input(const ast::Property& tag, Symbol argument) const {
    for (std::size_t position = 0; position < atom_.inputs.size(); ++position) {
      if (names_input(argument, position)) {
        return position;
      }
    }
    fail(tag, argument, "an input");
  }

  std::size_t output(const ast::Property& tag, Symbol argument) const {
    for (std::size_t position = 0; position < atom_.outputs.size(); ++position) {
      if (is_position(argument, position)) {
        return position;
      }
    }
    fail(tag, argument, "the position, from 0, of an output");
  }

  static void require_two_arguments(const ast::Property& tag) {
    if (tag.arguments.size() != 2) {
      throw InputError(tag.location, fmt::format("the property '{}' takes two arguments", tag.name));
    }
  }

  [[noreturn]] void fail(const ast::Property& tag, Symbol argument, std::string_view wanted) const {
    throw InputError(tag.location, fmt::format("'{}' is not {} of this external atom",
                                               symbols_.to_string(argument), wanted));
  }

  const ast::ExternalAtom& atom_;
  const Declaration& declaration_;
  const grounder::SymbolTable& symbols_;
  Properties properties_;
};

}  // namespace

Properties properties_of(const ast::ExternalAtom& atom, const Declaration& declaration,
                         const grounder::SymbolTable& symbols) {
  return TagReader(atom, declaration, symbols).run();
}

}  // namespace hexane::hex
