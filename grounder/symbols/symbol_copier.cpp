#include "grounder/symbols/symbol_copier.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace hexane::grounder {

Name SymbolCopier::name(Name name) {
  const auto [entry, is_new] = names_.try_emplace(name);
  return is_new ? entry->second = to_.intern(from_.text(name)) : entry->second;
}

Symbol SymbolCopier::known(Symbol term) {
  switch (term.kind()) {
    case Symbol::Kind::kInteger:
      return to_.integer(from_.value(term));
    case Symbol::Kind::kConstant:
      return Symbol::constant(name(from_.name(term))).negated_if(term.is_negated());
    case Symbol::Kind::kString:
      return Symbol::string(name(from_.name(term)));
    case Symbol::Kind::kFunction:
      break;
    default:
      return term;
  }
  const auto found = functions_.find(term.word());
  return found == functions_.end() ? Symbol() : found->second;
}

Symbol SymbolCopier::atom(Signature predicate, Tuple arguments) {
  // Each entry is a function, with the number of its arguments that are done.
  std::vector<std::pair<Symbol, std::size_t>> open;
  const auto build = [&](Signature signature, Tuple originals) {
    arguments_.clear();
    std::ranges::transform(originals, std::back_inserter(arguments_), [&](Symbol one) { return known(one); });
    return to_.atom({name(signature.name), signature.arity, signature.is_negated}, arguments_);
  };
  const auto visit = [&](Symbol term) {
    if (term.is_function() && !functions_.contains(term.word())) {
      open.emplace_back(term, 0);
    }
  };
  std::ranges::for_each(arguments, visit);
  while (!open.empty()) {
    const Symbol term = open.back().first;
    if (const std::size_t next = open.back().second++; next < from_.arguments(term).size()) {
      visit(from_.arguments(term)[next]);
    } else {
      functions_[term.word()] = build(from_.signature(term), from_.arguments(term));
      open.pop_back();
    }
  }
  return build(predicate, arguments);
}

Symbol SymbolCopier::operator()(Symbol term) {
  return term.is_function() ? atom(from_.signature(term), from_.arguments(term)) : known(term);
}

}  // namespace hexane::grounder
