#include "tests/reference/atom_table.hpp"

#include <algorithm>
#include <utility>

#include "tests/reference/terms.hpp"

namespace hexane::reference {

std::size_t AtomTable::add(const Symbol& atom) {
  const auto index = static_cast<std::size_t>(std::ranges::find(symbols_, atom) - symbols_.begin());
  if (index < symbols_.size()) {
    return index;
  }
  if (index == kMaskBits) {
    throw TooLarge("the program has too many atoms");
  }
  // Otherwise substitution would silently miss the instances that use this atom.
  std::ranges::for_each(atom.arguments, require_in_universe);
  symbols_.push_back(atom);
  all_ |= bit(index);
  return index;
}

Formula AtomTable::any_match(const Symbol& pattern) const {
  std::vector<Formula> found;
  for (std::size_t index = 0; index < symbols_.size(); ++index) {
    if (matches(pattern, symbols_[index])) {
      found.push_back(atom_formula(index));
    }
  }
  return any_of(std::move(found));
}

}  // namespace hexane::reference
