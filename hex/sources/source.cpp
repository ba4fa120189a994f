#include "hex/sources/source.hpp"

#include <fmt/format.h>

namespace hexane::hex {

std::vector<InputAtom> Query::atoms_of(std::size_t position) const {
  std::vector<InputAtom> found;
  for (const InputAtom& input : atoms) {
    if (input.truth != Truth::kNo && symbols.name(input.atom) == symbols.name(inputs[position])) {
      found.push_back(input);
    }
  }
  return found;
}

void Answer::add(Tuple tuple, Truth truth) {
  if (tuple.size() != tuples_.arity()) {
    throw SourceError(
        fmt::format("an output has {} terms, but the output arity is {}", tuple.size(), tuples_.arity()));
  }
  if (truth == Truth::kNo) {
    return;
  }
  const auto [row, is_new] = tuples_.insert(tuple);
  if (is_new) {
    truths_.push_back(truth);
  } else if (truth == Truth::kYes) {
    truths_[row] = truth;
  }
}

}  // namespace hexane::hex
