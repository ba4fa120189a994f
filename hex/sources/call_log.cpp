#include "hex/sources/call_log.hpp"

#include <algorithm>
#include <functional>
#include <map>

namespace hexane::hex {

namespace {

void set_bit(boost::dynamic_bitset<>& bits, std::size_t position) {
  bits.resize(std::max(bits.size(), position + 1));
  bits.set(position);
}

/// Whether a call for which `is_first` holds has a subset of the atoms of one for which it does not. The
/// calls must be in the order of their numbers of atoms. If the comparisons run out, it says yes.
template <typename Call, typename IsFirst>
bool lies_below_another(const std::vector<Call>& calls, const IsFirst& is_first, std::int64_t& comparisons) {
  std::vector<const Call*> minimal;
  for (const Call& call : calls) {
    const auto below =
        std::ranges::find_if(minimal, [&](const Call* low) { return low->atoms.is_subset_of(call.atoms); });
    const bool is_above = below != minimal.end();
    comparisons -= 1 + (below - minimal.begin());
    if ((is_above && !is_first(call)) || comparisons < 0) {
      return true;
    }
    if (!is_above && is_first(call)) {
      minimal.push_back(&call);
    }
  }
  return false;
}

}  // namespace

void CallLog::add(const Query& query, const Answer& answer) {
  Call& call = calls_.emplace_back(Call{Bits(atoms_.size()), Bits(outputs_.size())});
  for (const InputAtom& input : query.atoms) {
    if (input.truth == Truth::kYes) {
      set_bit(call.atoms, atoms_.insert({&input.atom, 1}).first);
    }
  }
  for (grounder::Row row = 0; row < answer.tuples().size(); ++row) {
    set_bit(call.outputs, outputs_.insert(answer.tuples()[row]).first);
  }
}

template <typename IsWanted>
CallLog::Bits CallLog::atoms_where(const IsWanted& is_wanted) const {
  Bits bits(atoms_.size());
  for (grounder::Row row = 0; row < atoms_.size(); ++row) {
    bits[row] = is_wanted(atoms_[row][0]);
  }
  return bits;
}

// Only calls that agree on all other predicates say anything about this one.
Evidence CallLog::monotonic_in(grounder::Name predicate, const grounder::SymbolTable& symbols) const {
  const Bits others = atoms_where([&](Symbol atom) { return symbols.name(atom) != predicate; });
  std::map<Bits, std::vector<Call>> groups;
  for (Call call : calls_) {
    call.atoms.resize(others.size());
    groups[call.atoms & others].push_back(call);
  }
  constexpr std::int64_t kMostComparisons = 30'000'000;
  std::int64_t comparisons = kMostComparisons;
  Evidence evidence;
  for (auto& [rest, calls] : groups) {
    std::ranges::sort(calls, {}, [](const Call& call) { return call.atoms.count(); });
    for (grounder::Row output = 0; output < outputs_.size(); ++output) {
      const auto gives = [&](const Call& call) { return call.gives(output); };
      evidence |= {lies_below_another(calls, std::not_fn(gives), comparisons),
                   lies_below_another(calls, gives, comparisons)};
      if (evidence.is_supported && evidence.is_refuted) {
        return evidence;
      }
    }
  }
  return evidence;
}

Evidence CallLog::tuple_level_linear(const grounder::SymbolTable& symbols) const {
  Evidence evidence;
  Bits seen;
  for (grounder::Row output = 0; output < outputs_.size() && !evidence.is_refuted; ++output) {
    const Bits own = atoms_where(
        [&](Symbol atom) { return std::ranges::equal(symbols.arguments(atom), outputs_[output]); });
    std::map<Bits, bool> values;
    for (const Call& call : calls_) {
      seen = call.atoms;
      seen.resize(own.size());
      seen &= own;
      evidence |=
          {.is_supported = !call.gives(output),
           .is_refuted = values.try_emplace(seen, call.gives(output)).first->second != call.gives(output)};
    }
  }
  return evidence;
}

}  // namespace hexane::hex
