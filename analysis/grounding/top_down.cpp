#include "analysis/grounding/top_down.hpp"

#include <algorithm>
#include <utility>

namespace hexane::analysis {

namespace ast = grounder::ast;
using Change = Demand::Change;

namespace {

Change opposite(Change change) {
  return change == Change::kGain ? Change::kLoss : Change::kGain;
}
bool may_be_equal(Symbol a, Symbol b) {
  return a.is_none() || b.is_none() || a == b;
}

}  // namespace

bool Demand::matches(Symbol atom, const grounder::SymbolTable& symbols) const {
  return symbols.signature(atom) == signature &&
         std::ranges::equal(arguments, symbols.arguments(atom), may_be_equal);
}

void TopDownSearch::add(Demand demand) {
  if (const auto [entry, is_new] = demands_.insert(std::move(demand)); is_new) {
    open_.push_back(&*entry);
  }
}

// No term is ever built, so there are finitely many demands.
void TopDownSearch::add_atom(const WrittenAtom& atom, const Values& values, Change change) {
  Demand demand{.signature = atom.signature, .change = change};
  for (const ast::Term& argument : atom.arguments) {
    const auto known =
        argument.kind == ast::Term::Kind::kVariable ? values.find(argument.name) : values.end();
    demand.arguments.push_back(known == values.end() ? argument.value : known->second);
  }
  add(std::move(demand));
}

void TopDownSearch::add_bulk(std::size_t rule) {
  if (has_read_bulk_[rule]) {
    return;
  }
  has_read_bulk_[rule] = true;
  for (const WrittenAtom& atom : index_.rules()[rule].bulk) {
    add_atom(atom, {}, Change::kGain);
    add_atom(atom, {}, Change::kLoss);
  }
}

void TopDownSearch::add_rule(std::size_t rule) {
  add_bulk(rule);
  for (const WrittenAtom& atom : index_.rules()[rule].plain) {
    add_atom(atom, {}, Change::kGain);
    add_atom(atom, {}, Change::kLoss);
  }
}

void TopDownSearch::enter(std::size_t rule, const WrittenAtom& head, const Demand& demand) {
  const RuleAtoms& atoms = index_.rules()[rule];
  Values values;
  for (std::size_t position = 0; position < head.arguments.size(); ++position) {
    const ast::Term& argument = head.arguments[position];
    const Symbol wanted = demand.arguments[position];
    if (!may_be_equal(argument.value, wanted)) {
      return;
    }
    if (argument.kind == ast::Term::Kind::kVariable && !wanted.is_none() &&
        atoms.globals.contains(argument.name)) {
      values.emplace(argument.name, wanted);
    }
  }
  for (const WrittenAtom& atom : atoms.plain) {
    add_atom(atom, values, atom.sign == ast::Sign::kNot ? opposite(demand.change) : demand.change);
  }
  add_bulk(rule);
  if (!atoms.statement.body.externals.empty()) {
    visited_sources_.emplace_back(rule, values);
  }
  // In a disjunction, the loss of one head atom is a gain for the others.
  const bool is_disjunction = atoms.statement.head.size() > 1 || (atoms.statement.head.size() == 1 &&
                                                                  !atoms.statement.head[0].condition.empty());
  for (const WrittenAtom& other : atoms.heads) {
    if (is_disjunction) {
      add_atom(other, values, opposite(demand.change));
    }
  }
}

const std::set<Demand>& TopDownSearch::close() {
  while (!open_.empty()) {
    const Demand& demand = *open_.back();
    open_.pop_back();
    for (const std::size_t rule : index_.rules_for(demand.signature)) {
      for (const WrittenAtom& head : index_.rules()[rule].heads) {
        if (head.signature == demand.signature) {
          enter(rule, head, demand);
        }
      }
    }
  }
  return demands_;
}

}  // namespace hexane::analysis
