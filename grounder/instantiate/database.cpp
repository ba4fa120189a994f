#include "grounder/instantiate/database.hpp"

#include <algorithm>
#include <utility>

namespace hexane::grounder {

Database::Database(Context& context, FlatProgram& flat, GroundProgram& program, RuleConsumer consumer,
                   AtomHistory* history)
    : context_(context),
      flat_(flat),
      program_(program),
      writer_(program, std::move(consumer)),
      history_(history) {}

void Database::open_step() {
  has_changed_earlier_alias_ = false;
  add_new_relations();
  std::ranges::sort(flat_.in_use);
  std::ranges::for_each(flat_.in_use, [&](PredicateId predicate) { relations_[predicate].reopen(); });
}

void Database::add_new_relations() {
  for (const PredicateId predicate : std::exchange(flat_.reused, {})) {
    relations_[predicate] = Relation(flat_.predicates[predicate].signature.arity);
  }
  while (relations_.size() < flat_.predicates.size()) {
    relations_.emplace_back(flat_.predicates[relations_.size()].signature.arity);
  }
}

void Database::close_step() {
  definitions_.clear();
  for (const PredicateId predicate : std::exchange(flat_.in_use, {})) {
    flat_.predicates[predicate].is_in_use = false;
    relations_[predicate].end_step();
    const auto is_this = [&](const auto& directive) { return directive.second == predicate; };
    if (flat_.predicates[predicate].is_auxiliary && std::ranges::none_of(flat_.directives, is_this)) {
      relations_[predicate] = Relation(0);
      flat_.spare.push_back(predicate);
    }
  }
}

void Database::refuse_redefinition(const Relation& relation, Row row) {
  if (const Literal atom = relation.literal(row); is_settled(atom) && !history_->try_to_reopen(atom)) {
    const Signature predicate =
        flat_.predicates[static_cast<std::size_t>(&relation - relations_.data())].signature;
    std::string name;
    symbols().print_atom(name, predicate, relation[row]);
    throw InputError(context_.current_rule, history_->describe_redefinition(atom, name));
  }
}

void Database::work_on(Origin origin) {
  writer_.set_origin(origin);
  context_.work_on(origin == kNoOrigin ? Location() : program_.locations[origin]);
}

const Relation* Database::find(Signature predicate) const {
  const auto found = flat_.named.find(predicate);
  // A predicate has its number as soon as a rule names it, but its relation only when the step is opened.
  return found == flat_.named.end() || found->second >= relations_.size() ? nullptr
                                                                          : &relations_[found->second];
}

Literal Database::literal_of(Symbol atom) const {
  const Relation* atoms = atom.is_atomic() ? find(symbols().signature(atom)) : nullptr;
  return atoms == nullptr ? kFalse : atoms->literal_of(symbols().arguments(atom));
}

Literal Database::number_atom(Relation& relation, Row row) {
  const Literal promised = relation.find_promised_atom(relation[row]);
  const Literal atom = promised == kFalse ? writer_.add_atom() : promised;
  relation.set_literal(row, atom);
  return atom;
}

Literal Database::declare(Relation& relation, Tuple atom) {
  const auto [row, is_new] = relation.insert(atom);
  if (!is_new) {
    refuse_redefinition(relation, row);
  }
  const Literal literal = is_new ? number_atom(relation, row) : relation.literal(row);
  only_declared_.erase(literal.variable());
  return literal;
}

void Database::support(HeadKind kind, Relation& relation, Row row, bool is_new, Literals body) {
  if (history_ != nullptr && !is_new && kind != HeadKind::kAlias && kind != HeadKind::kExternal) {
    refuse_redefinition(relation, row);
  }
  if (kind == HeadKind::kAlias) {
    support_alias(relation, row, is_new, body);
  } else if (kind == HeadKind::kDisjunction && body.empty()) {
    // A fact needs no rule, unless other rules already use an atom for it.
    const Literal used = is_new ? relation.find_promised_atom(relation[row]) : relation.literal(row);
    if (used != kFalse) {
      writer_.write({&used, 1}, {});
      relation.set_literal(row, kTrue);
    }
  } else if (kind == HeadKind::kExternal) {
    if (is_new) {
      only_declared_.insert(number_atom(relation, row).variable());
    }
  } else {
    const Literal atom = is_new ? number_atom(relation, row) : relation.literal(row);
    if (kind != HeadKind::kDeclaration) {
      writer_.write({&atom, 1}, body, kind == HeadKind::kChoice);
    }
    only_declared_.erase(atom.variable());
  }
}

void Database::support_alias(Relation& relation, Row row, bool is_new, Literals body) {
  has_changed_earlier_alias_ = has_changed_earlier_alias_ || row < relation.earlier_rows();
  if (body.empty() || (is_new && body.size() == 1)) {
    relation.set_literal(row, body.empty() ? kTrue : body[0]);
    relation.set_alias(row, true);
    return;
  }
  const Literal before = relation.literal(row);
  if (body.size() == 1 && body[0] == before) {
    return;
  }
  if (is_new || relation.is_alias(row) || is_settled(before)) {
    relation.set_literal(row, writer_.add_atom());
    relation.set_alias(row, false);
    if (!is_new) {
      define(relation.literal(row), {&before, 1});
    }
  }
  define(relation.literal(row), body);
}

void Database::define(Literal atom, Literals body) {
  writer_.write({&atom, 1}, body);
  if (remembers_definitions_) {
    definitions_[atom.index()].emplace_back(body.begin(), body.end());
  }
}

const Database::Bodies* Database::definition_of(Literal atom) const {
  const auto found = definitions_.find(atom.index());
  return found == definitions_.end() ? nullptr : &found->second;
}

Literal Database::negative_literal(ast::Sign sign, Relation& relation, Tuple atom) {
  Literal literal = relation.literal_of(atom);
  if (literal == kFalse && !relation.is_complete()) {
    Literal& promised = relation.promised_atom(atom);
    promised = promised == kFalse ? writer_.add_atom() : promised;
    literal = promised;
  }
  return writer_.with_sign(sign, literal);
}

}  // namespace hexane::grounder
