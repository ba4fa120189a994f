#pragma once

#include <boost/dynamic_bitset.hpp>

#include <vector>

#include "hex/sources/source.hpp"

namespace hexane::hex {

/// Whether the calls of a source bear a promise out, and whether they break it.
struct Evidence {
  bool holds() const { return is_supported && !is_refuted; }
  Evidence& operator|=(Evidence more) {
    is_supported |= more.is_supported;
    is_refuted |= more.is_refuted;
    return *this;
  }

  bool is_supported = false;
  bool is_refuted = false;
};

/// The true atoms and the outputs of all calls with the same input terms.
class CallLog {
 public:
  explicit CallLog(std::uint32_t output_arity) : outputs_(output_arity) {}

  void add(const Query& query, const Answer& answer);

  /// For "more atoms of this predicate never remove an output". The opposite promise has the two parts
  /// swapped. Too much work refutes both.
  Evidence monotonic_in(grounder::Name predicate, const grounder::SymbolTable& symbols) const;
  Evidence tuple_level_linear(const grounder::SymbolTable& symbols) const;

 private:
  using Bits = boost::dynamic_bitset<>;
  struct Call {
    bool gives(grounder::Row output) const { return output < outputs.size() && outputs[output]; }

    Bits atoms;
    Bits outputs;
  };

  template <typename IsWanted>
  Bits atoms_where(const IsWanted& is_wanted) const;

  grounder::TupleSet atoms_{1};
  grounder::TupleSet outputs_;
  std::vector<Call> calls_;
};

}  // namespace hexane::hex
