#pragma once

#include <memory>
#include <vector>

#include "grounder/constructs/complement.hpp"

namespace hexane::grounder {

/// One element of a ground aggregate: the first term of its tuple (none if that is empty), and its literal.
struct AggregateElement {
  Symbol term;
  Literal literal;
};

/// The values that a ground aggregate can take, as rising points from 0 to `last()`.
/// On this scale, guards mean the same for sums and for extrema.
class Scale {
 public:
  /// The points next to a bound. They are neighbours unless a point equals it. -1 and `last() + 1` are off
  /// the scale.
  struct Place {
    Weight below;
    Weight above;
  };

  Scale() = default;
  Scale(const Scale&) = delete;
  Scale& operator=(const Scale&) = delete;
  virtual ~Scale() = default;

  virtual Weight last() const = 0;
  virtual Place locate(Symbol bound) const = 0;
  /// The values that some choice of elements gives.
  virtual std::vector<Symbol> values() = 0;
  /// False only if none of these points is one of the `values`.
  virtual bool may_have_value(Weight /*low*/, Weight /*high*/) { return true; }
  /// Whether more true atoms move the value one way only.
  virtual bool is_monotone() const = 0;

  /// Requires 0 < point <= last().
  virtual Literal at_least(Weight point, Complement& complement) = 0;
  /// Requires 0 <= point < last().
  virtual Literal at_most(Weight point, Complement& complement) = 0;
};

/// `is_recursive` says whether the literals must keep their positive dependencies.
/// An overflow is reported at `location`.
std::unique_ptr<Scale> make_sum_scale(ast::Aggregate::Function function,
                                      const std::vector<AggregateElement>& elements, bool is_recursive,
                                      Location location, Database& database);

std::unique_ptr<Scale> make_extremum_scale(bool is_maximum, std::vector<AggregateElement> elements,
                                           Database& database);

}  // namespace hexane::grounder
