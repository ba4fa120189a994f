#pragma once

#include <boost/container/small_vector.hpp>

#include <span>

#include "analysis/explanation_steps/instances/schema.hpp"

namespace hexane::analysis::steps {

using Terms = boost::container::small_vector<Symbol, 6>;

inline grounder::Tuple as_tuple(const Terms& terms) {
  return {terms.data(), terms.size()};
}

bool is_bound(const Expression& expression, const Bindings& bindings);
bool are_bound(std::span<const Expression> expressions, const Bindings& bindings);

/// None if it is undefined, or has a variable without a value.
Symbol value_of(const Expression& expression, const Bindings& bindings, SymbolTable& symbols);
Terms values_of(std::span<const Expression> expressions, const Bindings& bindings, SymbolTable& symbols);

/// Gives values to variables, and takes them back when it goes out of scope.
class Binder {
 public:
  Binder(Bindings& bindings, SymbolTable& symbols) : bindings_(bindings), symbols_(symbols) {}
  Binder(const Binder&) = delete;
  Binder& operator=(const Binder&) = delete;
  ~Binder() {
    for (const Slot slot : bound_) {
      bindings_[slot] = Symbol();
    }
  }

  /// The slot has no value yet.
  void bind(Slot slot, Symbol value) { bindings_[bound_.emplace_back(slot)] = value; }
  /// For an expression without arithmetic. Returns false if no values make it equal to `value`.
  bool unify(const Expression& expression, Symbol value);
  /// A value that is none is skipped.
  bool unify(std::span<const Expression> expressions, grounder::Tuple values);

 private:
  Bindings& bindings_;
  SymbolTable& symbols_;
  boost::container::small_vector<Slot, 8> bound_;
};

}  // namespace hexane::analysis::steps
