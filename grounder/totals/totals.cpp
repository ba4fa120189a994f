#include "grounder/totals/totals.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "grounder/instantiate/weights.hpp"
#include "grounder/syntax/predicates.hpp"
#include "grounder/syntax/visit.hpp"
#include "grounder/totals/formulas.hpp"

namespace hexane::grounder {
namespace {

void check_range(const Total& total, Location location) {
  Weight lowest = 0;
  Weight highest = 0;
  for (const auto& [literal, weight] : total.parts) {
    if (Weight& end = weight < 0 ? lowest : highest; __builtin_add_overflow(end, weight, &end)) {
      throw Overflow(location, "integer overflow: this sum does not fit in 64 bits");
    }
  }
}

/// `total(Key,C) :- keys(Key), C = #sum { W,I : parts(Key,W,I) }.`
ast::Statement definition_of(const totals::ReplacedPredicate& total, SymbolTable& symbols) {
  const auto variable = [&](std::size_t number) {
    return ast::Term::variable(symbols.intern(fmt::format("#V{}", number)));
  };
  const auto atom = [](Signature predicate, std::vector<ast::Term> arguments) {
    return ast::Literal{.terms = {ast::Term::atom(predicate, std::move(arguments))}};
  };
  std::vector<ast::Term> part;
  while (part.size() < total.parts.arity) {
    part.push_back(variable(part.size()));
  }
  const std::vector key(part.begin(), part.begin() + total.keys.arity);
  const ast::Term value = variable(part.size());
  std::vector<ast::Term> head = key;
  head.insert(head.begin() + static_cast<std::ptrdiff_t>(total.position), value);
  const ast::Aggregate sum{
      .function = ast::Aggregate::Function::kSum,
      .elements = {{.tuple = {part.end() - 2, part.end()}, .condition = {atom(total.parts, part)}}},
      .guards = {{Comparison::kEqual, value}},
      .location = total.sum_location};
  return {.head = {{.literal = atom(total.written, head)}},
          .body = {.literals = {atom(total.keys, key)}, .aggregates = {sum}},
          .location = total.location};
}

/// A source or a script can read any atom.
bool calls_out(const ast::Statement& statement) {
  return !statement.body.externals.empty() ||
         has_term(statement, [](const ast::Term& term) { return term.kind == ast::Term::Kind::kCall; });
}

}  // namespace

void DirectTotals::ground(ast::Program batch, SourceAccess& sources, ShownAtoms shown_atoms) {
  undo_if([&](const Undo& undo) { return is_in_the_way(undo, batch); }, sources);
  const auto has_assignment = [](const ast::Statement& statement) {
    return std::ranges::any_of(statement.body.aggregates, totals::is_assignment);
  };
  totals::WeakTuples written_tuples;
  totals::append_weak_tuples(batch.statements, written_tuples);
  std::vector<Undo> undos;
  const bool has_steps = !batch.statements.empty() && batch.statements[0].step != ast::kLastStep;
  if (context_.techniques.direct_totals && !has_steps &&
      std::ranges::any_of(batch.statements, has_assignment)) {
    if (context_.techniques.formulas) {
      undos.push_back({totals::rewrite_as_formulas(batch, earlier_than(batch), grounder_.database(), sources,
                                                   shown_atoms),
                       batch.constants});
    }
    undos.push_back(
        {totals::rewrite(batch, earlier_than(batch), context_, sources, shown_atoms), batch.constants});
  }
  for (const Undo& undo : undos) {
    for (const totals::ReplacedPredicate& total : undo.rewritten.predicates) {
      grounder_.flat().predicate(total.written);  // it is known even while it has no atoms
    }
  }
  grounder_.ground(std::move(batch), sources);
  std::ranges::move(written_tuples, std::back_inserter(weak_tuples_));
  std::ranges::for_each(undos, [&](Undo& undo) { keep(std::move(undo)); });
}

void DirectTotals::keep(Undo undo) {
  const totals::Rewritten& rewritten = undo.rewritten;
  for (const totals::ReplacedPredicate& total : rewritten.predicates) {
    rewritten.definitions.empty() ? collect(total) : collect_formulas(total);
  }
  for (const auto* statements : {&rewritten.weak_constraints, &rewritten.definitions}) {
    for (const ast::Statement& statement : *statements) {
      for_each_predicate(statement, context_.symbols,
                         [&](Signature predicate, AtomRole /*role*/, const ast::Term& /*atom*/) {
                           undo.read.insert(predicate);
                         });
    }
  }
  if (!rewritten.predicates.empty() || !rewritten.weak_constraints.empty()) {
    undo.first_of_step = grounder_.history().first_new();
    undo.seen_by_readers = atoms_read_by(rewritten.readers);
    undos_.push_back(std::move(undo));
  }
}

void DirectTotals::collect_formulas(const totals::ReplacedPredicate& predicate) {
  const Relation& atoms = *grounder_.database().find(predicate.keys);
  for (Row row = 0; row < atoms.size(); ++row) {
    std::vector<Symbol> key(atoms[row].begin(), atoms[row].end());
    key.erase(key.begin() + static_cast<std::ptrdiff_t>(predicate.position));
    grounder_.program().totals.push_back({predicate.written.name,
                                          std::move(key),
                                          predicate.position,
                                          atoms.literal(row),
                                          {},
                                          predicate.is_shown,
                                          atoms[row][predicate.position]});
  }
}

totals::Earlier DirectTotals::earlier_than(const ast::Program& batch) const {
  totals::Earlier earlier{.weak_tuples = weak_tuples_};
  const auto look_up = [&](Signature predicate, AtomRole /*role*/, const ast::Term& /*atom*/) {
    for (const bool is_negated : {false, true}) {
      predicate.is_negated = is_negated;
      if (const Relation* atoms = grounder_.database().find(predicate);
          atoms != nullptr && atoms->size() > 0) {
        earlier.predicates[predicate] = !atoms->has_only_facts();
      }
    }
  };
  std::ranges::for_each(batch.statements,
                        [&](const auto& one) { for_each_predicate(one, context_.symbols, look_up); });
  return earlier;
}

void DirectTotals::collect(const totals::ReplacedPredicate& predicate) {
  const Relation* keys = grounder_.database().find(predicate.keys);
  const Relation* parts = grounder_.database().find(predicate.parts);
  std::map<std::vector<Symbol>, std::vector<WeightedLiteral>> parts_by_key;
  for (Row row = 0; parts != nullptr && row < parts->size(); ++row) {
    const Tuple key = (*parts)[row].first(predicate.keys.arity);
    if (const Symbol weight = (*parts)[row][key.size()]; weight.is_integer()) {
      parts_by_key[{key.begin(), key.end()}].push_back({parts->literal(row), context_.symbols.value(weight)});
    } else {
      warn_about_non_integer("weight", weight, predicate.sum_location, context_);
    }
  }
  for (Row row = 0; row < keys->size(); ++row) {
    const std::vector<Symbol> key((*keys)[row].begin(), (*keys)[row].end());
    grounder_.program().totals.push_back({predicate.written.name, key, predicate.position, keys->literal(row),
                                          std::move(parts_by_key[key]), predicate.is_shown});
    check_range(grounder_.program().totals.back(), predicate.location);
  }
}

bool DirectTotals::is_in_the_way(const Undo& undo, Signature predicate, Use use) {
  const auto is_replaced = [&](const totals::ReplacedPredicate& total) {
    return total.written.name == predicate.name && total.written.arity == predicate.arity;
  };
  return std::ranges::any_of(undo.rewritten.predicates, is_replaced) ||
         (use == Use::kDefining &&
          (undo.read.contains(predicate) || std::ranges::any_of(undo.rewritten.weak_constraints, calls_out) ||
           std::ranges::any_of(undo.rewritten.definitions, calls_out)));
}

bool DirectTotals::is_in_the_way(const Undo& undo, const ast::Program& batch) const {
  const SymbolTable& symbols = context_.symbols;
  bool is_needed = std::ranges::any_of(batch.facts, [&](const ast::Fact& fact) {
    return is_in_the_way(undo, symbols.signature(fact.atom), Use::kDefining);
  });
  Constants constants(batch.constants, context_);
  for (const ast::Statement& statement : batch.statements) {
    for_each_predicate(
        statement, symbols, [&](Signature predicate, AtomRole role, const ast::Term& /*atom*/) {
          is_needed = is_needed || is_in_the_way(undo, predicate,
                                                 role == AtomRole::kDerived ? Use::kDefining : Use::kReading);
        });
    const auto is_shown_by_it = [&](const totals::ReplacedPredicate& total) {
      return total.is_shown && totals::may_show(statement, total.written, batch, symbols);
    };
    const auto collides = [&](const ast::Statement& weak) {
      return statement.kind == ast::Statement::Kind::kWeak &&
             totals::may_collide(std::span(weak.terms).subspan(1), std::span(statement.terms).subspan(1),
                                 constants);
    };
    is_needed = is_needed || calls_out(statement) ||
                std::ranges::any_of(undo.rewritten.predicates, is_shown_by_it) ||
                std::ranges::any_of(undo.rewritten.weak_constraints, collides);
  }
  return is_needed;
}

bool DirectTotals::is_in_the_way(Signature predicate, Use use) const {
  return std::ranges::any_of(undos_, [&](const Undo& undo) { return is_in_the_way(undo, predicate, use); });
}

void DirectTotals::prepare(Signature predicate, Use use, SourceAccess& sources) {
  undo_if([&](const Undo& undo) { return is_in_the_way(undo, predicate, use); }, sources);
}

void DirectTotals::make_all_atoms(SourceAccess& sources) {
  undo_if([](const Undo& undo) { return !undo.rewritten.predicates.empty(); }, sources);
}

void DirectTotals::prepare_for_search(ShownAtoms shown_atoms, SourceAccess& sources) {
  const Selection& selection = grounder_.selection();
  const auto needs_atoms = [&](const totals::ReplacedPredicate& total) {
    return selection.shows(total.written, context_.symbols) != total.is_shown ||
           (total.is_shown && shown_atoms == ShownAtoms::kNeedLiterals) ||
           (selection.projected && std::ranges::count(*selection.projected, total.written) > 0);
  };
  undo_if([&](const Undo& undo) { return std::ranges::any_of(undo.rewritten.predicates, needs_atoms); },
          sources);
  if (!undone_totals_.empty()) {
    std::vector<Total>& all = grounder_.program().totals;
    std::vector<Total> old = std::exchange(all, {});
    for (std::size_t position = 0; position < old.size(); ++position) {
      if (undone_totals_.erase(position) == 0) {
        all.push_back(std::move(old[position]));
      }
    }
  }
}

void DirectTotals::note_as_undone(Signature predicate) {
  const std::vector<Total>& all = grounder_.program().totals;
  for (std::size_t position = 0; position < all.size(); ++position) {
    if (all[position].predicate == predicate.name && all[position].key.size() + 1 == predicate.arity) {
      undone_totals_.insert(position);
    }
  }
}

std::map<Signature, Row> DirectTotals::atoms_read_by(const std::vector<ast::Statement>& readers) const {
  std::map<Signature, Row> counts;
  const auto count = [&](Signature predicate, AtomRole role, const ast::Term& /*atom*/) {
    if (const Relation* atoms = grounder_.database().find(predicate); role != AtomRole::kDerived) {
      counts[predicate] = atoms == nullptr ? 0 : atoms->size();
    }
  };
  std::ranges::for_each(readers,
                        [&](const auto& reader) { for_each_predicate(reader, context_.symbols, count); });
  return counts;
}

// A reader must get the instances that it would have got, and must not have counted on a value being false.
bool DirectTotals::can_repeat_readers(const Undo& undo) const {
  const std::vector<ast::Statement>& readers = undo.rewritten.readers;
  bool can =
      undo.first_of_step == grounder_.history().first_new() && undo.seen_by_readers == atoms_read_by(readers);
  for (const ast::Statement& reader : readers) {
    can = can && !calls_out(reader) && reader.kind != ast::Statement::Kind::kDlvWeak;
    for_each_predicate(
        reader, context_.symbols, [&](Signature predicate, AtomRole role, const ast::Term& /*atom*/) {
          can = can &&
                (role != AtomRole::kOther || std::ranges::count(undo.rewritten.predicates, predicate,
                                                                &totals::ReplacedPredicate::written) == 0);
        });
  }
  return can;
}

void DirectTotals::seal(Signature predicate) {
  const Relation& atoms = *grounder_.database().find(predicate);
  for (Row row = 0; row < atoms.size(); ++row) {
    grounder_.history().seal(atoms.literal(row));
  }
}

void DirectTotals::undo_if(const std::function<bool(const Undo&)>& is_due, SourceAccess& sources) {
  for (auto due = std::ranges::find_if(undos_, is_due); due != undos_.end();
       due = std::ranges::find_if(undos_, is_due)) {
    Undo undo = std::move(*due);
    undos_.erase(due);
    ast::Program batch{.statements = std::move(undo.rewritten.weak_constraints),
                       .constants = std::move(undo.constants)};
    const bool repeats_readers = can_repeat_readers(undo);
    if (repeats_readers) {
      std::ranges::move(undo.rewritten.readers, std::back_inserter(batch.statements));
    }
    for (const totals::ReplacedPredicate& total : undo.rewritten.predicates) {
      if (undo.rewritten.definitions.empty()) {
        batch.statements.push_back(definition_of(total, context_.symbols));
      }
      note_as_undone(total.written);
    }
    std::ranges::copy(undo.rewritten.definitions, std::back_inserter(batch.statements));
    std::ranges::for_each(undo.rewritten.formula_costs, [&](Symbol cost) {
      batch.statements.push_back(totals::retraction_of(cost, context_.symbols));
    });
    std::ranges::for_each(undo.rewritten.payment_tags,
                          [&](Symbol tag) { grounder_.results().take_back_costs_with(tag); });
    grounder_.ground(std::move(batch), sources);
    if (!repeats_readers) {
      std::ranges::for_each(undo.rewritten.predicates, [&](const auto& total) { seal(total.written); });
    }
  }
}

}  // namespace hexane::grounder
