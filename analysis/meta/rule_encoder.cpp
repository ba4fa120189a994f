#include "analysis/meta/rule_encoder.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <iterator>

namespace hexane::analysis {
namespace {

namespace ast = grounder::ast;

void refuse_constructs(const ast::Statement& rule) {
  const auto refuse = [&](grounder::Location location, std::string_view what) {
    throw grounder::InputError(
        location, fmt::format("the meta-program takes normal rules, and cannot express {}", what));
  };
  if (!rule.body.aggregates.empty()) {
    refuse(rule.body.aggregates[0].location, "an aggregate");
  }
  if (rule.aggregate &&
      (!rule.aggregate->guards.empty() || rule.aggregate->function != ast::Aggregate::Function::kSet)) {
    refuse(rule.location, "an aggregate, or the bounds of a choice");
  }
  if (!rule.body.conditionals.empty() ||
      std::ranges::any_of(rule.head, [](const auto& head) { return !head.condition.empty(); })) {
    refuse(rule.location, "a conditional literal");
  }
  if (!rule.body.externals.empty()) {
    refuse(rule.body.externals[0].location, "an external atom or a query here");
  }
}

}  // namespace

void RuleEncoder::add(const ast::Statement& rule) {
  refuse_constructs(rule);
  if (rule.aggregate) {
    for (const ast::Element& element : rule.aggregate->elements) {
      if (element.literal.value().is_positive_atom()) {
        NormalRule choice{element.literal->terms[0], true, {}, rule.body.literals};
        std::ranges::copy(element.condition, std::back_inserter(choice.body));
        add_normal(std::move(choice));
      }
    }
    return;
  }
  NormalRule all{.body = rule.body.literals};
  for (const ast::Element& element : rule.head) {
    if (const ast::Literal& literal = element.literal.value(); literal.is_positive_atom()) {
      all.rivals.push_back(literal.terms[0]);
    } else {
      all.body.push_back(literal.opposite());
    }
  }
  if (all.rivals.empty()) {
    add_normal(all);
  }
  for (std::size_t position = 0; position < all.rivals.size(); ++position) {
    NormalRule shifted = all;
    shifted.head = all.rivals[position];
    shifted.rivals.erase(shifted.rivals.begin() + static_cast<std::ptrdiff_t>(position));
    add_normal(std::move(shifted));
  }
}

ast::Term RuleEncoder::fresh_variable() {
  for (std::size_t number = variables_.size() + 1;; ++number) {
    if (const grounder::Name name = symbols_.intern(fmt::format("V{}", number)); !variables_.contains(name)) {
      variables_.add(Term::variable(name));
      return Term::variable(name);
    }
  }
}

void RuleEncoder::name_anonymous(Term& term) {
  if (term.kind == Term::Kind::kAnonymous) {
    term = fresh_variable();
  }
  std::ranges::for_each(term.arguments, [&](Term& argument) { name_anonymous(argument); });
}

void RuleEncoder::hoist(Term& term, bool is_thorough, Literals& equations) {
  std::ranges::for_each(term.arguments, [&](Term& argument) { hoist(argument, is_thorough, equations); });
  const bool is_computed = term.is_generator() || (is_thorough && term.kind == Term::Kind::kOperation);
  if (is_computed && !grounder::has_anonymous_variable(term)) {
    Term variable = fresh_variable();
    equations.push_back({.terms = {variable, std::move(term)}});
    term = std::move(variable);
  }
}

void RuleEncoder::hoist_in_atom(Term& atom, bool is_thorough, Literals& equations) {
  for (Term& argument : atom.arguments) {
    atom.kind == Term::Kind::kOperation ? hoist_in_atom(argument, is_thorough, equations)
                                        : hoist(argument, is_thorough, equations);
  }
}

std::string RuleEncoder::derivable(const Term& atom) const {
  return fmt::format("{}head({},_,{})", prefix_, program_, writer_.atom(atom));
}

// Each instance gets its own identifier, so all that varies becomes a variable. An undefined term must drop
// the whole instance, so all arithmetic is done in this one rule.
std::string RuleEncoder::define_instances(NormalRule& rule) {
  variables_ = grounder::Variables(rule.body);
  Literals equations;
  for (ast::Literal& literal : rule.body) {
    if (literal.sign == ast::Sign::kPositive) {
      std::ranges::for_each(literal.terms, [&](Term& term) { name_anonymous(term); });
    }
    if (literal.is_atom()) {
      hoist_in_atom(literal.terms[0], !literal.is_positive_atom(), equations);
    }
  }
  std::ranges::for_each(rule.rivals, [&](Term& atom) { hoist_in_atom(atom, true, equations); });
  if (rule.head) {
    hoist_in_atom(*rule.head, true, equations);
  }
  std::vector<std::string> names;
  std::ranges::for_each(variables_,
                        [&](const auto& variable) { names.emplace_back(symbols_.text(variable.first)); });
  std::string identifier =
      fmt::format(fmt::runtime(names.empty() ? "r{}" : "r{}({})"), ++rule_count_, fmt::join(names, ","));
  program_ = guard_ ? writer_.term(fresh_variable()) : "p";

  std::vector<std::string> conditions;
  if (guard_) {
    conditions.push_back(guard_(program_));
  }
  std::ranges::copy(rule.body, std::back_inserter(equations));
  for (const ast::Literal& literal : equations) {
    if (literal.sign == ast::Sign::kPositive) {
      conditions.push_back(literal.is_atom() ? derivable(literal.terms[0]) : writer_.literal(literal));
    }
  }
  instance_ = conditions.empty() ? "" : fmt::format("{}instance({},{})", prefix_, program_, identifier);
  if (!conditions.empty()) {
    out_ << fmt::format("{} :- {}.\n", instance_, fmt::join(conditions, ", "));
  }
  return identifier;
}

void RuleEncoder::write(std::string_view predicate, const std::string& rule, const std::string& atom,
                        const std::string& condition) {
  const std::string body = instance_ + (instance_.empty() || condition.empty() ? "" : ", ") + condition;
  out_ << fmt::format("{}{}({},{},{}){}{}.\n", prefix_, predicate, program_, rule, atom,
                      body.empty() ? "" : " :- ", body);
}

void RuleEncoder::add_negative(const ast::Literal& literal, const std::string& rule, std::size_t position) {
  std::string reader = rule;
  if (literal.sign == ast::Sign::kNotNot) {
    reader = fmt::format("(absent,({},{}))", rule, position);
    write("bodyN", rule, reader);
    write("head", reader, reader);
  }
  // `not p(_)` stands for all atoms that match.
  Term atom = literal.terms[0];
  const bool is_pattern = grounder::has_anonymous_variable(atom);
  name_anonymous(atom);
  write("bodyN", reader, writer_.atom(atom), is_pattern ? derivable(atom) : "");
}

void RuleEncoder::add_normal(NormalRule rule) {
  const std::string identifier = define_instances(rule);
  const std::string head = rule.head ? writer_.atom(*rule.head) : std::string(kViolation);
  write("head", identifier, head);
  for (std::size_t position = 0; position < rule.body.size(); ++position) {
    if (const ast::Literal& literal = rule.body[position]; literal.is_positive_atom()) {
      write("bodyP", identifier, writer_.atom(literal.terms[0]));
    } else if (literal.is_atom()) {
      add_negative(literal, identifier, position);
    }
  }
  for (const Term& rival : rule.rivals) {
    write("bodyN", identifier, writer_.atom(rival), fmt::format("{} != {}", writer_.atom(rival), head));
  }
  if (!rule.head) {
    write("bodyN", identifier, head);
  } else if (rule.is_choice) {
    const std::string unchosen = fmt::format("(unchosen,{})", head);
    write("bodyN", identifier, unchosen);
    write("head", unchosen, unchosen);
    write("bodyN", unchosen, head);
  }
}

}  // namespace hexane::analysis
