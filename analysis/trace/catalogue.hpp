#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "analysis/trace/trace.hpp"

namespace hexane::analysis {

/// The names of a problem's variables, and the origins of its nogoods.
class Catalogue {
 public:
  using Literal = solver::Literal;

  struct Origin {
    /// Without one, it gets the next `δ` when it is first used.
    std::string label;
    std::string phrase;
    std::vector<grounder::Location> locations;
    /// For `instance_of`.
    std::vector<std::uint32_t> rules;
    /// Whether the phrase says no more than that it comes from those rules.
    bool is_plain = false;
    /// In the place of `rules`, for a constraint that was kept back.
    std::string instance;
  };
  using OriginId = std::uint32_t;

  /// A name that is taken gets a number.
  void name(solver::Variable variable, std::string name);
  /// The variables that have a name by now are the atoms.
  void end_atoms();
  bool is_atom(solver::Variable variable) const {
    return !is_atom_ || (variable < is_atom_->size() && (*is_atom_)[variable]);
  }
  bool has_name(solver::Variable variable) const {
    return variable < names_.size() && !names_[variable].empty();
  }
  /// Makes one up if there is none.
  const std::string& name_of(solver::Variable variable);
  std::optional<Literal> find_name(const std::string& name) const;
  const std::vector<std::string>& names() const { return names_; }

  OriginId add(Origin origin);
  /// The first origin of a nogood counts.
  void attribute(solver::Literals nogood, OriginId origin) {
    by_literals_.try_emplace(normal_form(nogood), origin);
  }
  /// For nogoods that are made on demand: those that have this variable, and no other origin.
  void attribute_all_with(solver::Variable variable, OriginId origin) { by_variable_[variable] = origin; }
  const Origin& origin_of(const std::vector<Literal>& normal_nogood) const;

  /// The text of a ground rule.
  std::function<std::string(std::uint32_t)> instance_of;
  /// The rules of an atom, for a loop nogood to point at.
  std::map<solver::Variable, std::vector<grounder::Location>> rules_of;

  /// Where the nogood of constraints that clash comes from, given their positions in the ground program.
  std::function<Origin(std::span<const std::uint32_t>)> origin_of_clash;

  /// As the solver stores it.
  static std::vector<Literal> normal_form(solver::Literals nogood);

 private:
  std::vector<std::string> names_;
  std::optional<std::vector<bool>> is_atom_;
  std::map<std::string, solver::Variable> variables_;
  std::deque<Origin> origins_{{.phrase = "a nogood from a source"}};
  std::map<std::vector<Literal>, OriginId> by_literals_;
  std::map<solver::Variable, OriginId> by_variable_;
};

}  // namespace hexane::analysis
