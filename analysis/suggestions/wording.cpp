#include "analysis/suggestions/wording.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "analysis/suggestions/row_rewrites.hpp"
#include "analysis/suggestions/trials.hpp"
#include "analysis/words/rows.hpp"
#include "grounder/output/syntax_writer.hpp"
#include "grounder/syntax/lexer.hpp"
#include "grounder/syntax/parser.hpp"

namespace hexane::analysis {

namespace ast = grounder::ast;

namespace {

/// A statement such as `p(1..9).` is written anew with the facts that it keeps.
std::vector<Rewrite> rewrite_removals(const Edit& edit, bool is_change, const ast::Program& prepared,
                                      const grounder::Context& context) {
  const grounder::SymbolTable& symbols = context.symbols;
  const auto is_removed = [&](Symbol atom) {
    return std::ranges::count(edit.remove, atom, &DomainAtom::atom) > 0;
  };
  std::map<Location, std::vector<AtomPattern>> kept;
  for (const ast::Fact& fact : prepared.facts) {
    if (is_removed(fact.atom) && !is_row(fact.atom, context)) {
      kept[fact.location];
    }
  }
  for (const auto& [atom, location] : prepared.facts) {
    if (kept.contains(location) &&
        (!is_removed(atom) || (is_change && location == edit.remove[0].location))) {
      kept[location].push_back(AtomPattern::of(is_removed(atom) ? edit.add[0] : atom, symbols));
    }
  }
  std::vector<Rewrite> rewrites;
  for (const auto& [location, atoms] : kept) {
    std::vector<std::string> facts;
    std::ranges::for_each(fold(atoms, symbols), [&](const Fold& one) { facts.push_back(one.text + "."); });
    rewrites.push_back({Rewrite::Kind::kReplace, location, fmt::format("{}", fmt::join(facts, " "))});
  }
  return rewrites;
}

/// Replaces only the arguments that differ, if the fact is written once, and with plain values. So the layout
/// of its statement stays, and so do the other facts of a pool.
std::vector<Rewrite> rewrite_arguments(const Edit& change, const ast::Program& prepared,
                                       grounder::Context& context) {
  const auto [old_atom, is_given, location] = change.remove[0];
  const grounder::SymbolTable& symbols = context.symbols;
  const std::vector<ast::Statement> typed = grounder::statements_as_typed(location, context);
  if (typed.size() != 1 || !typed[0].is_fact() ||
      symbols.signature(old_atom) != symbols.signature(change.add[0]) ||
      std::ranges::count(prepared.facts, old_atom, &ast::Fact::atom) != 1) {
    return {};
  }
  const ast::Term& head = typed[0].head[0].literal.value().terms[0];
  std::vector<Rewrite> rewrites;
  for (const ast::Term& atom : head.kind == ast::Term::Kind::kPool ? head.arguments : std::span(&head, 1)) {
    const bool is_old =
        atom.kind == ast::Term::Kind::kFunction &&
        std::ranges::equal(atom.arguments, symbols.arguments(old_atom), {}, &ast::Term::value);
    for (std::size_t position = 0; is_old && position < atom.arguments.size(); ++position) {
      if (const Symbol value = symbols.arguments(change.add[0])[position];
          value != atom.arguments[position].value) {
        rewrites.push_back(
            {Rewrite::Kind::kSetValue, location, symbols.to_string(value), atom.arguments[position].extent});
      }
    }
  }
  return rewrites;
}

/// A new fact goes after the greatest smaller one of its predicate, or else near any fact of the input.
Rewrite rewrite_addition(Symbol atom, const ast::Program& prepared, const Domain& domain,
                         const grounder::SymbolTable& symbols) {
  Rewrite rewrite{Rewrite::Kind::kPutBefore, {}, symbols.to_string(atom) + "."};
  Symbol below;
  Location first_sibling;
  Location last_input;
  for (const auto& [other, location] : prepared.facts) {
    last_input = domain.find(other) ? location : last_input;
    if (symbols.signature(other) == symbols.signature(atom)) {
      first_sibling = std::min(first_sibling, location);
      if (std::is_lt(symbols.compare(other, atom)) &&
          (below.is_none() || std::is_lt(symbols.compare(below, other)))) {
        below = other;
        rewrite.statement = location;
      }
    }
  }
  if (!below.is_none() || (!first_sibling.is_known() && last_input.is_known())) {
    return {Rewrite::Kind::kPutAfter, below.is_none() ? last_input : rewrite.statement, rewrite.text};
  }
  rewrite.statement = first_sibling.is_known() ? first_sibling : prepared.statements.at(0).location;
  return rewrite;
}

void describe_facts(Suggestion& suggestion, const ast::Program& prepared, const Domain& domain,
                    grounder::Context& context) {
  const grounder::SymbolTable& symbols = context.symbols;
  const Edit& edit = suggestion.edit;
  const bool is_change = edit.add.size() == 1 && edit.remove.size() == 1 &&
                         (symbols.name(edit.add[0]) == symbols.name(edit.remove[0].atom) ||
                          (!is_row(edit.add[0], context) && !is_row(edit.remove[0].atom, context)));
  suggestion.rewrites = rewrite_removals(edit, is_change, prepared, context);
  const auto add_rewrites = [&](const std::vector<Rewrite>& more) {
    suggestion.rewrites.insert(suggestion.rewrites.end(), more.begin(), more.end());
  };
  if (is_change) {
    if (is_row(edit.remove[0].atom, context)) {
      add_rewrites(rewrite_row(edit.remove[0].atom, edit.add[0], prepared, context));
    } else if (std::vector<Rewrite> in_place = rewrite_arguments(edit, prepared, context);
               !in_place.empty()) {
      suggestion.rewrites = std::move(in_place);
    }
    suggestion.action = fmt::format("Change {} to {}", symbols.to_string(edit.remove[0].atom),
                                    symbols.to_string(edit.add[0]));
    return;
  }
  std::vector<Fold> removed;
  for (const DomainAtom& fact : edit.remove) {
    removed.push_back({symbols.to_string(fact.atom)});
    if (is_row(fact.atom, context)) {
      add_rewrites(rewrite_row(fact.atom, {}, prepared, context));
    }
  }
  std::vector<Fold> added;
  for (const Symbol atom : edit.add) {
    added.push_back({symbols.to_string(atom)});
    add_rewrites(is_row(atom, context) ? rewrite_row({}, atom, prepared, context)
                                       : std::vector{rewrite_addition(atom, prepared, domain, symbols)});
  }
  if (!removed.empty()) {
    suggestion.action = "Remove " + listed(removed, removed.size());
  }
  if (!added.empty()) {
    suggestion.action += (removed.empty() ? "Add " : ", and add ") + listed(added, added.size());
  }
}

void describe_rule(Suggestion& suggestion, const ast::Program& prepared, grounder::Context& context) {
  const Edit::DroppedRule& rule = suggestion.edit.rule.value();
  if (rule.values.empty()) {
    suggestion.action = fmt::format("Drop the rule '{}'", grounder::rule_text(context.files, rule.location));
    suggestion.rewrites = {{Rewrite::Kind::kReplace, rule.location}};
    return;
  }
  // After a conditional literal, a comma would lengthen its condition.
  const ast::Body& body =
      std::ranges::find(prepared.statements, rule.location, &ast::Statement::location)->body;
  const std::string exception = grounder::SyntaxWriter({}, context).literal(exception_for(rule));
  suggestion.action = fmt::format("Drop the instance '{}' by adding {}", rule.instance, exception);
  suggestion.rewrites = {
      {Rewrite::Kind::kExtendBody, rule.location, (body.conditionals.empty() ? ", " : "; ") + exception}};
}

}  // namespace

Suggestion put_into_words(const Candidate& candidate, const ast::Program& prepared, const Domain& domain,
                          const mending::Pieces& pieces, grounder::Context& context) {
  Suggestion suggestion{.edit = candidate.edit, .evidence = candidate.evidence};
  if (const auto& constant = candidate.edit.constant) {
    suggestion.action =
        fmt::format("Change the constant {} from {} to {}", context.symbols.text(constant->name),
                    candidate.number.value().start, constant->value);
    suggestion.rewrites = {
        {Rewrite::Kind::kSetValue, constant->location, std::to_string(constant->value), constant->old_value}};
  } else if (!candidate.edit.draft.empty()) {
    suggestion.action = candidate.action;
    suggestion.rewrites = pieces.rewrites_for(candidate.edit.draft);
  } else if (candidate.edit.rule) {
    describe_rule(suggestion, prepared, context);
  } else {
    describe_facts(suggestion, prepared, domain, context);
  }
  suggestion.action = candidate.edit.rule ? rule_with_rows(suggestion.action, context)
                                          : sentence_with_rows(suggestion.action, context);
  suggestion.evidence = sentence_with_rows(" " + suggestion.evidence, context).substr(1);
  return suggestion;
}

}  // namespace hexane::analysis
