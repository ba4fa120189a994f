#include "grounder/totals/rewriting.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <map>
#include <optional>
#include <span>
#include <utility>

#include "grounder/dependencies/predicate_graph.hpp"
#include "grounder/rewrite/variables.hpp"
#include "grounder/syntax/predicates.hpp"
#include "grounder/totals/elimination.hpp"
#include "grounder/totals/terms.hpp"

namespace hexane::grounder::totals {

using ast::Term;

namespace {

using Statements = std::vector<ast::Statement>;

template <typename Item>
Item take(std::vector<Item>& items, std::size_t position) {
  Item item = std::move(items[position]);
  items.erase(items.begin() + static_cast<std::ptrdiff_t>(position));
  return item;
}

ast::Literal positive(Signature predicate, std::vector<Term> arguments, Location location) {
  ast::Literal literal{.terms = {Term::atom(predicate, std::move(arguments))}};
  literal.terms[0].location = location;
  return literal;
}

class Rewriting {
 public:
  Rewriting(ast::Program& program, Earlier earlier, Context& context, SourceAccess& sources,
            ShownAtoms shown_atoms)
      : program_(program),
        context_(context),
        sources_(sources),
        shown_atoms_(shown_atoms),
        graph_(graph_of(program, std::move(earlier.predicates), context.symbols, sources)),
        elimination_(program, std::move(earlier.weak_tuples), context) {}

  Rewritten run() && {
    for (std::size_t position = 0; position < program_.statements.size(); ++position) {
      const std::vector<ast::Aggregate>& aggregates = program_.statements[position].body.aggregates;
      const auto total = std::ranges::find_if(aggregates, [&](const ast::Aggregate& aggregate) {
        return is_assignment(aggregate) && depends_on_a_guess(aggregate);
      });
      if (total != aggregates.end() && !graph_.is_recursive(position)) {
        rewrite_total(position, static_cast<std::size_t>(total - aggregates.begin()));
      }
    }
    Rewritten rewritten{.predicates = std::move(replaced_), .payment_tags = elimination_.payment_tags()};
    for (const auto& [position, statements] : changes_) {
      const ast::Statement& written = program_.statements[position];
      if (written.is_weak() && (statements.empty() || statements[0].terms.size() != written.terms.size())) {
        rewritten.weak_constraints.push_back(written);
      } else if (reads_any(written, rewritten.predicates)) {
        rewritten.readers.push_back(written);
      }
    }
    if (!changes_.empty()) {
      context_.techniques.note_act(&solver::Techniques::direct_totals);
      Statements result;
      for (std::size_t position = 0; position < program_.statements.size(); ++position) {
        const auto changed = changes_.find(position);
        if (changed == changes_.end()) {
          result.push_back(std::move(program_.statements[position]));
        } else {
          std::ranges::move(changed->second, std::back_inserter(result));
        }
      }
      program_.statements = std::move(result);
    }
    return rewritten;
  }

 private:
  /// What has become of the statements, by their positions.
  using Changes = std::map<std::size_t, Statements>;

  bool reads_any(const ast::Statement& statement, const std::vector<ReplacedPredicate>& totals) const {
    bool does = false;
    for_each_predicate(
        statement, context_.symbols, [&](Signature predicate, AtomRole role, const Term& /*atom*/) {
          does = does || (role != AtomRole::kDerived &&
                          std::ranges::count(totals, predicate, &ReplacedPredicate::written) > 0);
        });
    return does;
  }

  bool depends_on_a_guess(const ast::Aggregate& aggregate) const {
    bool does = false;
    for_each_predicate({.body = {.aggregates = {aggregate}}}, context_.symbols,
                       [&](Signature predicate, AtomRole /*role*/, const Term& /*atom*/) {
                         does = does || graph_.is_guessed(predicate);
                       });
    return does;
  }

  std::span<const ast::Statement> current(std::size_t position) const {
    const auto changed = changes_.find(position);
    if (changed == changes_.end()) {
      return {&program_.statements[position], 1};
    }
    return changed->second;
  }

  void rewrite_total(std::size_t position, std::size_t aggregate) {
    // Changes only append aggregates, so this one is still in its place.
    if (current(position).size() != 1) {
      return;
    }
    ast::Statement statement = current(position).front();
    std::optional<Sum> sum = elimination_.sum_of(statement.body.aggregates[aggregate], statement);
    const Term value = take(statement.body.aggregates, aggregate).guards[0].bound;
    if (!sum || has_kind(current(position).front(), Term::Kind::kPool) || is_tested(statement, value)) {
      return;
    }
    sum->is_faithful = graph_.has_visible_instances(position);
    if (std::optional<Statements> direct = elimination_.eliminate(statement, value, *sum)) {
      commit({{position, std::move(*direct)}});
    } else if (const std::optional<ReplacedPredicate> total = predicate_of(statement, value.name)) {
      replace_predicate(position, std::move(statement), *total, *sum);
    }
  }

  /// Whether the rest of the statement gives the value, so that the sum is only compared with it.
  bool is_tested(const ast::Statement& statement, const Term& value) {
    const auto has_it = [&](const ast::Literal& literal) { return Variables(literal).contains(value.name); };
    const auto is_equation = [](const ast::Literal& literal) {
      return !literal.is_atom() && literal.comparison == Comparison::kEqual;
    };
    ast::Statement rest{.body = statement.body, .location = statement.location};
    std::erase_if(rest.body.literals, [&](const ast::Literal& literal) {
      return has_it(literal) && !literal.is_positive_atom() && !is_equation(literal);
    });
    const auto& literals = rest.body.literals;
    return std::ranges::any_of(literals, [&](const auto& one) { return one.is_atom() && has_it(one); }) ||
           (std::ranges::any_of(literals, has_it) && are_safe({rest}));
  }

  bool are_safe(Statements statements) {
    try {
      check_rules({.statements = std::move(statements), .constants = program_.constants}, context_, sources_);
    } catch (const InputError&) {
      return false;
    }
    return true;
  }

  /// That of a rule's head, if the value is one of its arguments and nothing keeps it from being replaced.
  std::optional<ReplacedPredicate> predicate_of(const ast::Statement& rule, Name value) {
    if (rule.kind != ast::Statement::Kind::kRule || rule.head.size() != 1 ||
        !rule.head[0].condition.empty()) {
      return std::nullopt;
    }
    const ast::Literal& head = rule.head[0].literal.value();
    const std::vector<Term>& arguments = head.terms[0].arguments;
    const auto found =
        std::ranges::find_if(arguments, [&](const Term& term) { return is_variable(term, value); });
    if (!head.is_positive_atom() || head.terms[0].kind != Term::Kind::kFunction || found == arguments.end()) {
      return std::nullopt;
    }
    const Signature written{head.terms[0].name, static_cast<std::uint32_t>(arguments.size())};
    const auto hidden = [&](std::string_view role, std::uint32_t arity) {
      return Signature{context_.symbols.invent(fmt::format("#{}", role)), arity};
    };
    const bool is_shown = !program_.shown || std::ranges::count(*program_.shown, written) > 0;
    if (graph_.plain_definitions(written) != 1 || (is_shown && !can_be_computed(written)) ||
        (program_.projected && std::ranges::count(*program_.projected, written) > 0)) {
      return std::nullopt;
    }
    return ReplacedPredicate{.written = written,
                             .position = static_cast<std::size_t>(found - arguments.begin()),
                             .keys = hidden("keys", written.arity - 1),
                             .parts = hidden("parts", written.arity + 1),
                             .bounds = hidden("bounds", written.arity - 1),
                             .is_shown = is_shown,
                             .location = rule.location};
  }

  // A symbol is shown once, so no `#show` may give the same as a term.
  bool can_be_computed(Signature predicate) const {
    const auto may_show_it = [&](const ast::Statement& statement) {
      return may_show(statement, predicate, program_, context_.symbols);
    };
    return shown_atoms_ == ShownAtoms::kMayBeComputed &&
           std::ranges::none_of(program_.statements, may_show_it);
  }

  void replace_predicate(std::size_t position, ast::Statement rule, ReplacedPredicate total, const Sum& sum) {
    total.sum_location = sum.location;
    const bool always_exists = total.keys.arity == 0 && rule.body.is_empty();
    std::optional<Statements> definitions = define(std::move(rule), total, sum);
    if (!definitions) {
      return;
    }
    Changes changes{{position, std::move(*definitions)}};
    for (std::size_t other = 0; other < program_.statements.size(); ++other) {
      const auto reads_it = [&](const ast::Statement& statement) { return count_in(statement, total) > 0; };
      if (other == position || std::ranges::none_of(current(other), reads_it)) {
        continue;
      }
      for (const ast::Statement& statement : current(other)) {
        if (!replace_uses(statement, total, {always_exists, graph_.has_visible_instances(other)},
                          changes[other])) {
          return;
        }
      }
    }
    if (commit(std::move(changes))) {
      replaced_.push_back(total);
    }
  }

  /// The rules for the keys, the parts and the bounds. `rule` has lost its aggregate.
  std::optional<Statements> define(ast::Statement rule, ReplacedPredicate& total, Sum sum) {
    // The statements that read the total see to that.
    const bool has_faithful_use = std::exchange(sum.is_faithful, false);
    std::vector<Term> key = rule.head[0].literal.value().terms[0].arguments;
    const Term value = take(key, total.position);
    rule.head[0].literal = positive(total.keys, key, total.location);
    std::optional<Statements> rules = elimination_.eliminate(rule, value, sum);
    const auto is_in_key = [&](Name name) {
      return std::ranges::any_of(key, [&](const Term& term) { return is_variable(term, name); });
    };
    if (!rules || !std::ranges::all_of(sum.keys, is_in_key)) {
      return std::nullopt;
    }
    if (has_faithful_use && rules->front().body.aggregates.size() > rule.body.aggregates.size()) {
      rules->push_back(define_bounds(rules->front(), total));
    }
    for (Term& term : key) {
      term = term.kind == Term::Kind::kVariable ? term : elimination_.fresh_variable(total.location);
    }
    for (const ast::Element& part : sum.parts) {
      std::vector<Term> arguments = key;
      std::ranges::copy(part.tuple, std::back_inserter(arguments));
      rules->push_back({.head = {{.literal = positive(total.parts, std::move(arguments), total.location)}},
                        .body = {.literals = part.condition},
                        .location = total.location});
      rules->back().body.literals.push_back(positive(total.keys, key, total.location));
      rules->back().body.literals.back().is_guard = true;  // so that a part can be a fact
    }
    return rules;
  }

  /// The rule for the keys, with the bounds of its last aggregate in the head.
  ast::Statement define_bounds(ast::Statement rule, ReplacedPredicate& total) {
    std::vector<Term> arguments = rule.head[0].literal.value().terms[0].arguments;
    for (ast::Guard& guard : rule.body.aggregates.back().guards) {
      arguments.push_back(elimination_.fresh_variable(total.location));
      rule.body.literals.push_back(
          {.terms = {arguments.back(), std::exchange(guard.bound, arguments.back())}});
      total.comparisons.push_back(guard.comparison);
      ++total.bounds.arity;
    }
    rule.head[0].literal = positive(total.bounds, std::move(arguments), total.location);
    return rule;
  }

  std::size_t count_in(const ast::Statement& statement, const ReplacedPredicate& total) const {
    std::size_t count = 0;
    for_each_predicate(statement, context_.symbols, [&](Signature predicate, AtomRole /*role*/, const Term&) {
      count += predicate == total.written ? 1U : 0U;
    });
    return count;
  }

  struct Reading {
    /// Whether the total has no key and no condition.
    bool always_exists;
    bool is_faithful;
  };

  /// Appends what says the same as `statement` without the predicate, if it can.
  bool replace_uses(ast::Statement statement, const ReplacedPredicate& total, Reading reading,
                    Statements& result) {
    if (count_in(statement, total) == 0) {
      result.push_back(std::move(statement));
      return true;
    }
    std::vector<ast::Literal>& literals = statement.body.literals;
    const auto use = std::ranges::find_if(literals, [&](const ast::Literal& literal) {
      return count_in({.body = {.literals = {literal}}}, total) > 0;
    });
    if (use == literals.end() || has_kind(statement, Term::Kind::kPool) || has_generator(use->terms[0])) {
      return false;
    }
    const ast::Sign sign = use->sign;
    if (sign != ast::Sign::kPositive && (!reading.always_exists || has_anonymous_variable(use->terms[0]))) {
      return false;
    }
    for_each_subterm(use->terms[0], [&](Term& term) {
      term = term.kind == Term::Kind::kAnonymous ? elimination_.fresh_variable(term.location) : term;
    });
    std::vector<Term> key = arguments_of(use->terms[0], context_.symbols);
    const Term value = take(key, total.position);
    Sum sum = sum_at(key, total);
    sum.is_faithful = reading.is_faithful;
    const bool reads_bounds = reading.is_faithful && !total.comparisons.empty();
    for (std::size_t next = 0; reads_bounds && next < total.comparisons.size(); ++next) {
      key.push_back(elimination_.fresh_variable(total.location));
      sum.guards.push_back({total.comparisons[next], key.back()});
    }
    *use = positive(reads_bounds ? total.bounds : total.keys, std::move(key), use->terms[0].location);
    std::optional<Statements> direct;
    if (sign == ast::Sign::kPositive) {
      direct = elimination_.eliminate(std::move(statement), value, sum);
    } else {
      statement.body.aggregates.push_back(equation(sum, value));
      statement.body.aggregates.back().sign = sign;
      direct = {std::move(statement)};
    }
    return direct && std::ranges::all_of(*direct, [&](const ast::Statement& rest) {
             return replace_uses(rest, total, reading, result);
           });
  }

  Sum sum_at(std::vector<Term> key, const ReplacedPredicate& total) {
    Sum sum{.location = total.sum_location};
    for (const auto& [name, location] : Variables(key)) {
      sum.keys.push_back(name);
    }
    const std::vector<Term> tuple{elimination_.fresh_variable(sum.location),
                                  elimination_.fresh_variable(sum.location)};
    std::ranges::copy(tuple, std::back_inserter(key));
    sum.parts.push_back({.tuple = tuple, .condition = {positive(total.parts, std::move(key), sum.location)}});
    return sum;
  }

  /// Makes the changes, unless a statement is unsafe before or after. Its error must be about the user's
  /// text.
  bool commit(Changes changes) {
    Statements both;
    for (const auto& [position, statements] : changes) {
      both.push_back(program_.statements[position]);
      std::ranges::copy(statements, std::back_inserter(both));
    }
    if (!are_safe(std::move(both))) {
      return false;
    }
    changes.merge(changes_);
    changes_ = std::move(changes);
    return true;
  }

  ast::Program& program_;
  Context& context_;
  SourceAccess& sources_;
  ShownAtoms shown_atoms_;
  PredicateGraph graph_;
  Elimination elimination_;
  Changes changes_;
  std::vector<ReplacedPredicate> replaced_;
};

}  // namespace

PredicateGraph graph_of(const ast::Program& program, PredicateGraph::Given given, const SymbolTable& symbols,
                        SourceAccess& sources) {
  auto last = given.end();
  for (const ast::Fact& fact : program.facts) {
    last = given.try_emplace(last, symbols.signature(fact.atom), false);
  }
  std::vector<const ast::Statement*> statements;
  std::ranges::for_each(program.statements, [&](const ast::Statement& one) { statements.push_back(&one); });
  return {statements, given, symbols, sources};
}

bool is_assignment(const ast::Aggregate& aggregate) {
  return aggregate.sign == ast::Sign::kPositive && aggregate.guards.size() == 1 &&
         !ast::Aggregate::is_list(aggregate.function) &&
         aggregate.guards[0].comparison == Comparison::kEqual &&
         aggregate.guards[0].bound.kind == Term::Kind::kVariable;
}

bool may_show(const ast::Statement& statement, Signature predicate, const ast::Program& program,
              const SymbolTable& symbols) {
  if (statement.kind != ast::Statement::Kind::kShow || statement.terms.empty()) {
    return false;
  }
  const Term& term = statement.terms[0];
  if (term.kind == Term::Kind::kValue) {
    return term.value.is_function() ? symbols.signature(term.value) == predicate : !program.constants.empty();
  }
  return term.kind != Term::Kind::kFunction || term.name == predicate.name;
}

Rewritten rewrite(ast::Program& program, Earlier earlier, Context& context, SourceAccess& sources,
                  ShownAtoms shown_atoms) {
  return Rewriting(program, std::move(earlier), context, sources, shown_atoms).run();
}

}  // namespace hexane::grounder::totals
