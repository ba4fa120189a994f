#pragma once

#include <cstdint>

namespace hexane::grounder {

/// The kinds of clingo's `-W` that we have warnings of.
enum class Warning : std::uint8_t { kAtomUndefined, kOperationUndefined, kOther };

/// The kinds that are switched on, which at first are all.
class WarningKinds {
 public:
  bool has(Warning kind) const { return (bits_ & bit_of(kind)) != 0; }
  bool has_any() const { return bits_ != 0; }
  void set(Warning kind, bool is_on) { bits_ = is_on ? bits_ | bit_of(kind) : bits_ & ~bit_of(kind); }
  void set_all(bool is_on) { bits_ = is_on ? kAll : 0; }

 private:
  static constexpr unsigned kAll = (2U << static_cast<unsigned>(Warning::kOther)) - 1;

  static unsigned bit_of(Warning kind) { return 1U << static_cast<unsigned>(kind); }

  unsigned bits_ = kAll;
};

}  // namespace hexane::grounder
