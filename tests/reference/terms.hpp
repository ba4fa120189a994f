#pragma once

#include <map>
#include <set>
#include <stdexcept>
#include <string>
#include <vector>

#include "tests/reference/syntax.hpp"

// The values of terms.
namespace hexane::reference {

// The program needs more atoms or other values than brute force allows.
struct TooLarge : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// What variables range over: -10..10, k, "s", f(1), f(2), f(3), #inf and #sup.
const std::vector<Symbol>& universe();
void require_in_universe(const Symbol& value);

using Binding = std::map<std::string, Symbol>;

// A term stands for a set of values: several with intervals and pools, none if it is undefined.
std::vector<Symbol> values(const Term& term, const Binding& binding);
std::vector<Tuple> values(const std::vector<Term>& terms, const Binding& binding);
std::vector<Symbol> values(const Atom& atom, const Binding& binding);

bool compare(const Symbol& left, Relation relation, const Symbol& right);

using Variables = std::set<std::string>;

void collect_variables(const Term& term, Variables& variables);
void collect_variables(const Literal& literal, Variables& variables);

}  // namespace hexane::reference
