#pragma once

#include <span>
#include <vector>

#include "grounder/symbols/arithmetic.hpp"
#include "grounder/syntax/ast.hpp"
#include "hex/sources/source.hpp"

namespace hexane::analysis::steps {

using hex::Truth;

/// The value of a ground aggregate lies between these, as far as its tuples are decided.
struct Span {
  grounder::Symbol low;
  grounder::Symbol high;
};

/// The arithmetic of a ground aggregate: its tuples' weights, and the bounds that their total must keep.
class Tally {
 public:
  using Function = grounder::ast::Aggregate::Function;
  struct Bound {
    grounder::Comparison comparison;
    grounder::Symbol value;
  };

  Tally(Function function, grounder::SymbolTable& symbols) : function_(function), symbols_(&symbols) {}

  void add_tuple(grounder::Tuple tuple);
  void add_bound(Bound bound) { bounds_.push_back(bound); }

  Function function() const { return function_; }
  bool is_sum() const { return function_ != Function::kMin && function_ != Function::kMax && !is_list(); }
  bool is_list() const { return grounder::ast::Aggregate::is_list(function_); }
  /// Whether many such sums can be added up without an overflow.
  bool is_small_sum() const { return is_sum() && !overflows_ && magnitude_ < (std::int64_t{1} << 40); }
  /// In a sum.
  std::int64_t weight(std::size_t tuple) const { return symbols_->value(weights_[tuple]); }
  const std::vector<Bound>& bounds() const { return bounds_; }

  /// `tuples` says for each tuple whether it counts.
  Span span(std::span<const Truth> tuples) const;
  /// For a sum: what becomes of a span once an undecided tuple is decided.
  Span with(Span span, std::size_t tuple, bool counts) const;
  /// Whether deciding a tuple so can raise the lower end. Otherwise it can only lower the upper end.
  bool raises(std::size_t tuple, bool counts) const;
  /// Whether the bounds are kept.
  Truth truth(Span span) const;
  Truth truth(Span span, const Bound& bound) const;
  /// At least every value that it can still take, or none if there are more than `limit`.
  std::optional<std::vector<grounder::Symbol>> values(std::span<const Truth> tuples, std::size_t limit) const;

 private:
  Span span_of_list(std::span<const Truth> tuples) const;

  Function function_;
  grounder::SymbolTable* symbols_;
  std::vector<grounder::Symbol> weights_;
  std::vector<Bound> bounds_;
  std::int64_t magnitude_ = 0;
  bool overflows_ = false;
};

}  // namespace hexane::analysis::steps
