#include "analysis/comparing/pairing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <variant>

#include "grounder/ground.hpp"
#include "grounder/rewrite/constants.hpp"
#include "grounder/syntax/parser.hpp"
#include "grounder/syntax/predicates.hpp"
#include "grounder/theory/lowering.hpp"

namespace hexane::analysis::comparing {

using grounder::Signature;

namespace {

template <typename List>
void append(List& list, const List& more) {
  list.insert(list.end(), more.begin(), more.end());
}

ast::Program joined(ast::Program program, const ast::Program& input) {
  append(program.facts, input.facts);
  append(program.statements, input.statements);
  append(program.constants, input.constants);
  append(program.defined, input.defined);
  append(program.theories, input.theories);
  append(program.subprograms, input.subprograms);
  if (input.shown) {
    append(program.shown ? *program.shown : program.shown.emplace(), *input.shown);
  }
  program.higher_order_atom = program.higher_order_atom ? program.higher_order_atom : input.higher_order_atom;
  program.parts.clear();
  return program;
}

bool is_show(const ast::Statement& statement) {
  return statement.kind == ast::Statement::Kind::kShow;
}

/// Of `#show p(X) : ...`.
std::optional<Signature> predicate_shown_by(const ast::Statement& statement,
                                            const grounder::SymbolTable& symbols) {
  if (!is_show(statement) || statement.terms.empty()) {
    return std::nullopt;
  }
  const ast::Term& term = statement.terms[0];
  if (term.kind == ast::Term::Kind::kFunction) {
    return Signature{term.name, static_cast<std::uint32_t>(term.arguments.size())};
  }
  return term.value.is_atomic() ? std::optional(symbols.signature(term.value)) : std::nullopt;
}

std::vector<Signature> parse_signatures(const std::vector<std::string>& texts, grounder::Context& context) {
  std::vector<Signature> signatures;
  for (const std::string& text : texts) {
    const auto pattern = grounder::parse_atom_pattern("--show", text, context);
    if (!std::holds_alternative<Signature>(pattern)) {
      throw grounder::InputError({}, fmt::format("--show: '{}' is not a predicate such as p/2", text));
    }
    signatures.push_back(std::get<Signature>(pattern));
  }
  return signatures;
}

/// The patterns are read with the reference's facts and constants, so that a program cannot choose its own
/// tests. A fact that the domain has is taken out if both programs state it, as it is if it comes from the
/// input.
std::vector<Symbol> open_domain_of(Pairing& pairing, const std::vector<std::string>& patterns,
                                   Environment& environment) {
  std::vector<std::set<Symbol>> facts;
  for (Contender* side : {&pairing.program, &pairing.reference}) {
    side->work(environment, [&, &program = side->lowered.program] {
      grounder::evaluate_facts(program, environment.context, environment.sources);
      facts.emplace_back();
      std::ranges::for_each(program.facts, [&](const ast::Fact& fact) { facts.back().insert(fact.atom); });
    });
  }
  const ast::Program& reference = pairing.reference.lowered.program;
  std::vector<ExternalInput> externals;
  pairing.reference.work(environment, [&] { externals = find_externals(reference, environment); });
  const ast::Program stated{.facts = reference.facts, .constants = reference.constants};
  const Domain domain = choose_domain(stated, externals, {.patterns = patterns}, environment);
  for (Contender* side : {&pairing.program, &pairing.reference}) {
    std::erase_if(side->lowered.program.facts, [&](const ast::Fact& fact) {
      return domain.find(fact.atom) && facts[0].contains(fact.atom) && facts[1].contains(fact.atom);
    });
  }
  std::vector<Symbol> atoms;
  std::ranges::transform(domain.atoms(), std::back_inserter(atoms), &DomainAtom::atom);
  grounder::Constants constants(pairing.program.lowered.program.constants, environment.context);
  for (const Symbol atom : atoms) {
    if (constants.in_atom(atom, {}) != atom) {
      throw grounder::InputError({},
                                 fmt::format("a #const of the program would change the fact {} of the domain",
                                             environment.context.symbols.to_string(atom)));
    }
  }
  return atoms;
}

/// Makes both show what the reference shows. Where one has a predicate, the other may have `#show p(X) :
/// ...`.
void follow_reference(Pairing& pairing, const grounder::SymbolTable& symbols) {
  ast::Program& program = pairing.program.lowered.program;
  ast::Program& reference = pairing.reference.lowered.program;
  if (!reference.shown) {
    std::set<Signature> all = predicates_of(reference, false, symbols);
    std::ranges::for_each(pairing.domain, [&](Symbol atom) { all.insert(symbols.signature(atom)); });
    reference.shown.emplace(all.begin(), all.end());
  }
  pairing.compared = reference.shown.value();
  const std::vector<Signature> own = program.shown.value_or(std::vector<Signature>());
  bool shows_any_term = false;
  if (std::ranges::none_of(reference.statements, is_show)) {
    std::erase_if(program.statements, [&](const ast::Statement& statement) {
      const std::optional<Signature> predicate = predicate_shown_by(statement, symbols);
      return is_show(statement) && (!predicate || std::ranges::count(pairing.compared, *predicate) == 0);
    });
  } else {
    const bool has_own_terms = std::ranges::any_of(program.statements, is_show);
    for (const ast::Statement& statement : reference.statements) {
      const std::optional<Signature> predicate = predicate_shown_by(statement, symbols);
      const bool is_constant =
          predicate && predicate->arity == 0 &&
          std::ranges::count(reference.constants, predicate->name, &ast::ConstantDefinition::name) > 0;
      shows_any_term = shows_any_term || (is_show(statement) && (!predicate || is_constant));
      if (predicate && (!has_own_terms || std::ranges::count(own, *predicate) > 0)) {
        pairing.compared.push_back(*predicate);
      }
    }
  }
  // A program that shows some atoms of a predicate as terms does not mean to show them all.
  std::vector<Signature> shown = pairing.compared;
  for (const ast::Statement& statement : program.statements) {
    if (const std::optional<Signature> predicate = predicate_shown_by(statement, symbols);
        predicate && program.shown && std::ranges::count(own, *predicate) == 0) {
      std::erase(shown, *predicate);
    }
  }
  // After `#show X : ...`, any atom that the program shows may be meant.
  append(shown, shows_any_term ? own : std::vector<Signature>());
  program.shown = std::move(shown);
}

/// Constraints on integers decide which answer sets there are, but the values are no part of those.
void check_integers(const ast::Program& program, grounder::Context& context) {
  grounder::Location first;
  for (const ast::Statement& statement : program.statements) {
    if (grounder::is_integer_cost(statement, context.symbols)) {
      throw grounder::InputError(statement.location, "compare takes only weak constraints as costs");
    }
    if (!first.is_known() && grounder::is_integer_constraint(statement, context.symbols)) {
      first = statement.location;
      context.warn(first,
                   "compare looks at the atoms of answer sets, and not at the values of integer variables");
    }
  }
}

}  // namespace

Pairing::Pairing(const ComparedTexts& texts, const ComparedTexts::Input& input, const CompareOptions& options,
                 const Lowerer& lower, Environment& environment)
    : name(input.name),
      reference{.is_hidden = options.hides_reference},
      compared(parse_signatures(options.shown, environment.context)),
      allows_fewer(options.allows_fewer) {
  const auto take = [&](Contender& side, const ast::Program& text) {
    side.work(environment, [&] {
      side.lowered = lower(joined(text, input.text), options.domain.empty());
      check_integers(side.lowered.program, environment.context);
    });
    side.lowered.program.projected.reset();
    std::erase_if(side.lowered.program.statements, [&](const ast::Statement& statement) {
      return !statement.is_rule() && !statement.is_weak() && !(is_show(statement) && compared.empty());
    });
  };
  take(program, texts.program);
  take(reference, texts.reference);
  if (!options.domain.empty()) {
    domain = open_domain_of(*this, options.domain, environment);
  }
  if (compared.empty()) {
    follow_reference(*this, environment.context.symbols);
  } else {
    program.lowered.program.shown = reference.lowered.program.shown = compared;
  }
}

std::set<Signature> predicates_of(const ast::Program& program, bool counts_readers,
                                  const grounder::SymbolTable& symbols) {
  std::set<Signature> predicates;
  std::ranges::for_each(program.facts,
                        [&](const ast::Fact& fact) { predicates.insert(symbols.signature(fact.atom)); });
  for (const ast::Statement& statement : program.statements) {
    grounder::for_each_predicate(statement, symbols,
                                 [&](Signature predicate, grounder::AtomRole role, const ast::Term&) {
                                   if (counts_readers || role == grounder::AtomRole::kDerived) {
                                     predicates.insert(predicate);
                                   }
                                 });
  }
  std::erase_if(predicates, [&](Signature predicate) { return symbols.is_invented(predicate.name); });
  return predicates;
}

}  // namespace hexane::analysis::comparing
