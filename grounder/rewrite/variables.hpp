#pragma once

#include <boost/container/flat_map.hpp>

#include <vector>

#include "grounder/syntax/ast.hpp"

namespace hexane::grounder {

/// Named variables, each with one place where it occurs.
class Variables {
 public:
  Variables() = default;
  template <typename Part>
  explicit Variables(const Part& part) {
    add(part);
  }

  /// Those that occur outside elements with conditions and aggregates, and so are the same throughout.
  static Variables global_in(const ast::Statement& statement);

  void add(const ast::Term& term);
  void add(const ast::Literal& literal) { add(literal.terms); }
  void add(const ast::Element& element);
  template <typename Part>
  void add(const std::vector<Part>& parts) {
    for (const Part& part : parts) {
      add(part);
    }
  }

  Variables common_with(const Variables& other) const { return filter(other, true); }
  Variables without(const Variables& other) const { return filter(other, false); }

  bool contains(Name name) const { return places_.contains(name); }
  std::size_t size() const { return places_.size(); }
  auto begin() const { return places_.begin(); }
  auto end() const { return places_.end(); }

 private:
  Variables filter(const Variables& other, bool is_in_other) const;

  boost::container::flat_map<Name, Location> places_;
};

bool has_anonymous_variable(const ast::Term& term);

}  // namespace hexane::grounder
