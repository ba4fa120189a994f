#include "analysis/trace/rule_instances.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace hexane::analysis {
namespace {

constexpr int kMaxNesting = 4;

/// Joins the texts of the positions below `count`, and cuts a long list off.
template <typename Text>
std::string short_list(std::size_t count, std::string_view separator, const Text& text_of) {
  constexpr std::size_t kMaxItems = 6;
  std::vector<std::string> texts;
  for (std::size_t position = 0; position < std::min(count, kMaxItems + 1); ++position) {
    texts.push_back(position < kMaxItems ? text_of(position) : "...");
  }
  return fmt::format("{}", fmt::join(texts, separator));
}

}  // namespace

RuleInstances::RuleInstances(const grounder::GroundProgram& program, std::vector<std::string> names)
    : program_(program),
      names_(std::move(names)),
      definitions_(program.atom_count),
      first_users_(program.atom_count) {
  names_.resize(program.atom_count);
  names_[solver::kTrue.variable()] = "#true";
  for (std::uint32_t index = 0; index < program.rules.size(); ++index) {
    const grounder::Rule rule = program.rules[index];
    if (rule.head.size() == 1 && is_auxiliary(rule.head[0])) {
      definitions_[rule.head[0].variable()].push_back(index);
    }
    for (const solver::Literal literal : rule.body) {
      first_users_[literal.variable()] = first_users_[literal.variable()].value_or(index);
    }
  }
}

std::string RuleInstances::operator()(std::uint32_t index) const {
  grounder::Rule rule = program_.rules[index];
  for (int depth = 0; depth < kMaxNesting && rule.head.size() == 1 && is_auxiliary(rule.head[0]); ++depth) {
    rule = program_.rules[index = first_users_[rule.head[0].variable()].value_or(index)];
  }
  const grounder::Location place =
      rule.origin == grounder::kNoOrigin ? grounder::Location() : program_.locations[rule.origin];
  if (rule.head.empty() && rule.body.size() == 1 && rule.weights.empty() && !rule.body[0].is_positive() &&
      place.is_known() && !program_.comes_from_constraint(rule) && is_auxiliary(rule.body[0])) {
    const std::string bounds = literal_text(~rule.body[0], kMaxNesting);
    return bounds.find('{') == std::string::npos ? ":- " + body_text(rule, kMaxNesting) + "." : bounds + ".";
  }
  std::string head =
      short_list(rule.head.size(), "; ", [&](std::size_t at) { return literal_text(rule.head[at], 0); });
  head = rule.is_choice ? "{ " + head + " }" : head;
  if (rule.body.empty() && !head.empty()) {
    return head + ".";
  }
  return fmt::format("{}{}:- {}.", head, head.empty() ? "" : " ", body_text(rule, kMaxNesting));
}

std::string RuleInstances::literal_text(solver::Literal literal, int depth) const {
  const std::string sign = literal.is_positive() ? "" : "not ";
  const std::vector<std::uint32_t>& rules = definitions_[literal.variable()];
  if (!is_auxiliary(literal)) {
    return sign + names_[literal.variable()];
  }
  if (depth == 0 || rules.empty()) {
    return sign + "...";
  }
  const std::string text = short_list(
      rules.size(), " or ", [&](std::size_t at) { return body_text(program_.rules[rules[at]], depth - 1); });
  const grounder::Rule first = program_.rules[rules[0]];
  const bool needs_no_brackets =
      rules.size() == 1 && (literal.is_positive() || !first.weights.empty() || first.body.size() == 1 ||
                            !range_text(first, 0).empty());
  return sign + (needs_no_brackets ? text : "(" + text + ")");
}

std::string RuleInstances::set_text(const grounder::Rule& rule, int depth) const {
  return fmt::format("{{ {} }}", short_list(rule.body.size(), "; ", [&](std::size_t at) {
                       return (rule.weight(at) == 1 ? "" : fmt::format("{}*", rule.weight(at))) +
                              literal_text(rule.body[at], depth);
                     }));
}

std::string RuleInstances::range_text(const grounder::Rule& rule, int depth) const {
  if (!rule.weights.empty() || rule.body.size() != 2 || !rule.body[0].is_positive() ||
      rule.body[1].is_positive() || !std::ranges::all_of(rule.body, [&](solver::Literal one) {
        return definitions_[one.variable()].size() == 1;
      })) {
    return "";
  }
  const grounder::Rule lower = program_.rules[definitions_[rule.body[0].variable()][0]];
  const grounder::Rule upper = program_.rules[definitions_[rule.body[1].variable()][0]];
  for (std::size_t at = 0; at < lower.body.size(); ++at) {
    if (lower.body.size() != upper.body.size() || lower.body[at] != upper.body[at] ||
        lower.weight(at) != upper.weight(at)) {
      return "";
    }
  }
  return fmt::format("{} {} {}", lower.threshold(), set_text(lower, depth), upper.threshold() - 1);
}

std::string RuleInstances::body_text(const grounder::Rule& rule, int depth) const {
  if (!rule.weights.empty()) {
    return fmt::format("{} {}", rule.bound, set_text(rule, depth));
  }
  if (std::string range = range_text(rule, depth); !range.empty()) {
    return range;
  }
  return rule.body.empty() ? "#true" : short_list(rule.body.size(), ", ", [&](std::size_t at) {
    return literal_text(rule.body[at], depth);
  });
}

}  // namespace hexane::analysis
