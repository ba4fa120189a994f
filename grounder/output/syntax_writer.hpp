#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <iterator>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "grounder/context.hpp"
#include "grounder/rewrite/constants.hpp"

namespace hexane::grounder {

/// As in `not ` and `<=`.
std::string_view spelling(ast::Sign sign);
std::string_view spelling(Comparison comparison);

/// The texts that `write` gives for the items, with a separator between them.
template <typename Items, typename Write>
std::string joined(const Items& items, std::string_view separator, const Write& write) {
  std::vector<std::string> texts;
  std::ranges::transform(items, std::back_inserter(texts), write);
  return fmt::format("{}", fmt::join(texts, separator));
}

/// Prints syntax trees in gringo's syntax, with their constants replaced. Statements must have their pools
/// expanded.
class SyntaxWriter {
 public:
  /// Gives the text of an external atom, sign included.
  using WriteExternal = std::function<std::string(const ast::ExternalAtom&)>;

  SyntaxWriter(const std::vector<ast::ConstantDefinition>& constants, Context& context)
      : context_(context), constants_(constants, context) {}

  std::string term(const ast::Term& term);
  /// Like `term`, but the name is never a constant.
  std::string atom(const ast::Term& atom);
  std::string literal(const ast::Literal& literal);
  std::string external(const ast::ExternalAtom& atom, const std::vector<bool>& is_predicate);
  std::string statement(const ast::Statement& statement, const WriteExternal& write_external);

 private:
  std::string value(Symbol symbol) const;
  std::string operation(const ast::Term& term);
  std::string terms(std::span<const ast::Term> list, std::string_view separator = ",");
  std::string element(const ast::Element& element, bool has_tuple);
  std::string aggregate(const ast::Aggregate& aggregate);
  std::string head(const ast::Statement& statement);
  std::string body(const ast::Body& body, const WriteExternal& write_external);
  std::string weighted_tuple(const ast::Statement& statement);

  Context& context_;
  Constants constants_;
  std::size_t dlv_weak_constraints_ = 0;
};

}  // namespace hexane::grounder
