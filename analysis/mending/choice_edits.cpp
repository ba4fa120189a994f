// A rule where a choice was meant, a condition on the wrong side of the braces, and a missing or wrong bound.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "analysis/mending/mutations.hpp"

namespace hexane::analysis::mending {
namespace {

bool has_variable(const Subject& subject, Extent part, Name variable) {
  return std::ranges::any_of(subject.sites.terms, [&](const Sites::Term& site) {
    return site.term->kind == ast::Term::Kind::kVariable && site.term->name == variable &&
           part.begin <= site.term->extent.begin && site.term->extent.end <= part.end;
  });
}

std::vector<std::string> bounds_of(const Mutator& mutator) {
  std::vector<std::string> bounds{"1"};
  std::ranges::for_each(mutator.material.numbers,
                        [&](Name constant) { bounds.push_back(mutator.name(constant)); });
  return bounds;
}

/// Writes the rule anew, with the parts of its body that `is_moved` in the condition.
template <typename IsMoved>
void offer_as_condition(const Subject& subject, const std::string& atom, const IsMoved& is_moved) {
  std::vector<std::string> condition;
  std::vector<std::string> body;
  for (const Extent part : subject.sites.scopes[0].parts) {
    (is_moved(part) ? condition : body).push_back(subject.text_of(part));
  }
  if (condition.empty()) {
    return;
  }
  const std::string choice = fmt::format("{{ {} : {} }}", atom, fmt::join(condition, ", "));
  const auto offer = [&](const std::string& head, double rarity) {
    subject.mutator.replace(subject.slot,
                            body.empty() ? head + "." : fmt::format("{} :- {}.", head, fmt::join(body, ", ")),
                            rarity, "Make the rule the choice " + head, 0.5);
  };
  offer(choice, 4.2);
  for (const std::string& bound : bounds_of(subject.mutator)) {
    offer(fmt::format("{} {}", choice, bound), 4.4);
    offer(fmt::format("{1} {0} {1}", choice, bound), 4.3);
  }
}

void make_choice(const Subject& subject) {
  const ast::Statement& rule = subject.sites.statement;
  std::vector<std::string> atoms;
  std::ranges::for_each(rule.head,
                        [&](const ast::Element& one) { atoms.push_back(subject.text_of(one.extent)); });
  const Extent head{rule.head.front().extent.begin, rule.head.back().extent.end};
  const std::string choice = fmt::format("{{ {} }}", fmt::join(atoms, "; "));
  subject.offer({{head, choice}}, 3.2, "Make the head the choice " + choice, 0.5);
  if (atoms.size() > 1) {
    subject.offer({{head, "1 " + choice}}, 3.4, "Make the head the choice 1 " + choice);
  }
  if (subject.sites.scopes.size() > 1 || atoms.size() > 1 ||
      subject.text.find('%') != std::string_view::npos) {
    return;
  }
  offer_as_condition(subject, atoms[0], [](Extent /*part*/) { return true; });
  for (const Name variable : subject.sites.scopes[0].variables) {
    if (has_variable(subject, head, variable)) {
      offer_as_condition(subject, atoms[0],
                         [&](Extent part) { return has_variable(subject, part, variable); });
    }
  }
}

void move_conditions(const Subject& subject, std::size_t scope) {
  const std::vector<Extent>& body = subject.sites.scopes[0].parts;
  for (std::size_t part = 0; part < body.size(); ++part) {
    Splices splices = subject.without_part(0, part);
    splices.push_back(subject.with_part(scope, subject.text_of(body[part])));
    subject.offer(std::move(splices), part + 1 == body.size() ? 2 : 2.4,
                  fmt::format("Move {} into the braces", subject.text_of(body[part])));
  }
  const std::vector<Extent>& condition = subject.sites.scopes[scope].parts;
  for (std::size_t part = 0; part < condition.size(); ++part) {
    Splices splices = subject.without_part(scope, part);
    splices.push_back(subject.with_part(0, subject.text_of(condition[part])));
    subject.offer(std::move(splices), 2.2,
                  fmt::format("Move {} into the body", subject.text_of(condition[part])));
  }
}

void change_bounds(const Subject& subject, const ast::Aggregate& choice) {
  const bool has_upper =
      !choice.guards.empty() && choice.guards.back().bound.extent.begin > choice.location.offset;
  const auto end = static_cast<std::uint32_t>(
      has_upper ? subject.text.rfind('}', choice.guards.back().bound.extent.begin) + 1 : choice.extent.end);
  const Extent left{choice.extent.begin, choice.location.offset};
  const Extent right{end, choice.extent.end};
  subject.offer({{left, ""}}, 2.8, "Remove the lower bound");
  subject.offer({{right, ""}}, 2.8, "Remove the bound after the braces");
  subject.offer({{left, ""}, {right, ""}}, 4, "Remove the bounds");
  for (const std::string& bound : bounds_of(subject.mutator)) {
    subject.offer({{left, bound + " "}}, 2.5, "Make the lower bound " + bound);
    subject.offer({{right, " " + bound}}, 2.5, "Make the upper bound " + bound);
    subject.offer({{left, bound + " "}, {right, " " + bound}}, 2.9, "Make both bounds " + bound);
    subject.offer({{left, ""}, {right, " " + bound}}, 3.6, "Keep only an upper bound of " + bound);
  }
}

}  // namespace

void edit_choices(const Subject& subject) {
  const ast::Statement& statement = subject.sites.statement;
  if (statement.kind == ast::Statement::Kind::kRule && !statement.is_constraint()) {
    make_choice(subject);
  }
  if (!statement.aggregate) {
    return;
  }
  const ast::Aggregate& choice = *statement.aggregate;
  if (choice.function == ast::Aggregate::Function::kTheory) {
    return;
  }
  change_bounds(subject, choice);
  for (std::size_t scope = 1; scope < subject.sites.scopes.size(); ++scope) {
    if (subject.sites.scopes[scope].aggregate == &choice) {
      move_conditions(subject, scope);
    }
  }
  if (choice.elements.size() == 1 && choice.elements[0].condition.empty() &&
      choice.function == ast::Aggregate::Function::kSet) {
    subject.offer({{choice.extent, subject.text_of(choice.elements[0].extent)}}, 3.4,
                  "Make the choice a plain rule");
  }
}

}  // namespace hexane::analysis::mending
