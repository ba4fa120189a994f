#include "tests/reference/ground_programs.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <optional>

namespace hexane::reference {
namespace {

using AtomBits = unsigned;
constexpr int kNodeCount = 3;

bool has_literal(AtomBits atoms, int literal) {
  return ((atoms >> static_cast<unsigned>(std::abs(literal) - 1)) % 2 == 1) == (literal > 0);
}

// Negative literals are judged by the whole set, and positive ones by the part.
int weight_in(const AspifProgram::Weighted& terms, AtomBits whole, AtomBits part) {
  int sum = 0;
  for (const auto& [literal, weight] : terms) {
    sum += has_literal(literal > 0 ? part : whole, literal) ? weight : 0;
  }
  return sum;
}

int total_of(const AspifProgram::Weighted& terms) {
  int sum = 0;
  std::ranges::for_each(terms, [&](const auto& term) { sum += term.second; });
  return sum;
}

bool satisfies_reduct(const std::vector<AspifProgram::Rule>& rules, AtomBits whole, AtomBits part) {
  return std::ranges::all_of(rules, [&](const AspifProgram::Rule& rule) {
    const auto is_kept = [&](int atom) { return has_literal(part, atom); };
    const auto is_dropped = [&](int atom) { return has_literal(whole, atom) && !is_kept(atom); };
    return weight_in(rule.body, whole, part) < (rule.has_bound ? rule.bound : total_of(rule.body)) ||
           (rule.is_choice ? std::ranges::none_of(rule.head, is_dropped)
                           : std::ranges::any_of(rule.head, is_kept));
  });
}

// Some order of the nodes has all edges go forwards.
bool has_no_cycle(const std::vector<AspifProgram::Edge>& edges, AtomBits atoms) {
  std::array<int, kNodeCount> ranks{0, 1, 2};
  const auto fits = [&](const AspifProgram::Edge& edge) {
    return ranks.at(static_cast<std::size_t>(edge.from)) < ranks.at(static_cast<std::size_t>(edge.to)) ||
           !std::ranges::all_of(edge.condition, [&](int literal) { return has_literal(atoms, literal); });
  };
  while (!std::ranges::all_of(edges, fits)) {
    if (!std::ranges::next_permutation(ranks).found) {
      return false;
    }
  }
  return true;
}

std::vector<AspifProgram::Rule> with_externals(const AspifProgram& program) {
  std::vector<AspifProgram::Rule> rules = program.rules;
  for (const auto& external : program.externals) {
    const auto defines = [&](const AspifProgram::Rule& rule) {
      return std::ranges::count(rule.head, external.first) > 0 &&
             (!rule.has_bound || rule.bound <= total_of(rule.body));
    };
    if (external.second < 2 && std::ranges::none_of(program.rules, defines)) {
      rules.push_back({.is_choice = external.second == 0, .head = {external.first}});
    }
  }
  return rules;
}

std::string weighted_text(const AspifProgram::Weighted& terms, bool has_weights) {
  std::string text = std::to_string(terms.size());
  for (const auto& [literal, weight] : terms) {
    text += has_weights ? fmt::format(" {} {}", literal, weight) : fmt::format(" {}", literal);
  }
  return text;
}

std::string list_text(const std::vector<int>& numbers) {
  return fmt::format("{}{}{}", numbers.size(), numbers.empty() ? "" : " ", fmt::join(numbers, " "));
}

int random_literal(int atom_count, int percent_negative, Dice& dice) {
  const int atom = dice.between(1, atom_count);
  return dice.percent(percent_negative) ? -atom : atom;
}

AspifProgram::Rule random_rule(int atom_count, Dice& dice) {
  AspifProgram::Rule rule{.is_choice = dice.percent(15), .has_bound = dice.percent(25)};
  const int head_size = dice.pick({0, 0, 1, 1, 1, 1, 1, 1, 2, 2, 2, 3, 3, 12});
  rule.head = dice.several(head_size, head_size, [&] { return dice.between(1, atom_count); });
  rule.body = dice.several(head_size == 0 ? 2 : int{dice.percent(90)}, rule.has_bound ? 5 : 3, [&] {
    return std::pair{random_literal(atom_count, head_size == 0 ? 60 : 20, dice),
                     rule.has_bound ? dice.between(0, 3) : 1};
  });
  rule.bound = dice.between(head_size == 0 ? 3 : 0, 6);
  return rule;
}

}  // namespace

std::string AspifProgram::text() const {
  std::string result = "asp 1 0 0\n";
  for (const Rule& rule : rules) {
    result += fmt::format("1 {} {} {} {}\n", int{rule.is_choice}, list_text(rule.head),
                          rule.has_bound ? fmt::format("1 {}", rule.bound) : "0",
                          weighted_text(rule.body, rule.has_bound));
  }
  for (std::size_t level = 0; level < costs.size(); ++level) {
    result += fmt::format("2 {} {}\n", 1 - static_cast<int>(level), weighted_text(costs[level], true));
  }
  for (const auto& [from, to, condition] : edges) {
    result += fmt::format("8 {} {} {}\n4 1 e {}\n", from, to, list_text(condition), list_text(condition));
  }
  for (const auto& [atom, value] : externals) {
    result += fmt::format("5 {} {}\n", atom, value);
  }
  return result + "0\n";
}

std::string AspifProgram::truth() const {
  const std::vector<Rule> all = with_externals(*this);
  std::optional<std::vector<int>> best;
  for (AtomBits atoms = 0; atoms < 1U << static_cast<unsigned>(atom_count); ++atoms) {
    bool is_stable = satisfies_reduct(all, atoms, atoms) && has_no_cycle(edges, atoms);
    for (AtomBits part = atoms; is_stable && part > 0;) {
      part = (part - 1) & atoms;
      is_stable = !satisfies_reduct(all, atoms, part);
    }
    std::vector<int> sums;
    std::ranges::for_each(costs,
                          [&](const Weighted& terms) { sums.push_back(weight_in(terms, atoms, atoms)); });
    best = is_stable && (!best || sums < *best) ? sums : best;
  }
  return !best ? "no answer set" : costs.empty() ? "" : fmt::format("optimum {}", fmt::join(*best, " "));
}

AspifProgram random_aspif_program(Dice& dice) {
  const int count = dice.pick({3, 4, 5, 6, 7, 8, 9});
  AspifProgram program{.atom_count = count};
  program.rules = dice.several(count, 3 * count, [&] { return random_rule(count, dice); });
  program.rules.push_back({.is_choice = dice.percent(70), .head = {1, 2, 3}});
  if (dice.percent(30)) {
    program.rules.push_back({.head = dice.pick(program.rules).head, .body = {{dice.between(1, count), 1}}});
  }
  program.rules.push_back({.body = {{-dice.between(1, count), 1}}});
  program.edges = dice.several(0, dice.percent(30) ? 6 : 0, [&] {
    return AspifProgram::Edge{dice.between(0, kNodeCount - 1), dice.between(0, kNodeCount - 1),
                              dice.several(1, 2, [&] { return random_literal(count, 30, dice); })};
  });
  program.costs = dice.several(0, 3, [&] {
    return dice.several(0, 7,
                        [&] { return std::pair{random_literal(count, 40, dice), dice.between(-2, 6)}; });
  });
  program.externals =
      dice.several(0, 1, [&] { return std::pair{dice.between(1, count), dice.between(0, 3)}; });
  return program;
}

void damage(AspifProgram& program, Dice& dice) {
  const auto some = [&](auto& list) {
    return list.begin() + dice.between(0, static_cast<int>(list.size()) - 1);
  };
  const auto change = [&](AspifProgram::Weighted& terms, bool has_weights) {
    const auto term = some(terms);
    has_weights&& dice.percent(50) ? term->second = dice.between(0, 4)
                                   : term->first = random_literal(program.atom_count, 50, dice);
  };
  const auto rule = some(program.rules);
  const int kind = dice.between(0, 7);
  if (kind == 0 && !rule->body.empty()) {
    change(rule->body, rule->has_bound);
  } else if (kind == 1 && !program.costs.empty() && !program.costs.back().empty()) {
    change(program.costs.back(), true);
  } else if (kind == 2 && !program.edges.empty()) {
    some(program.edges)->to = dice.between(0, kNodeCount - 1);
  } else if (kind == 3) {
    rule->head.push_back(dice.between(1, program.atom_count));
  } else if (kind == 4 && rule->has_bound) {
    rule->bound += dice.pick({-1, 1});
  } else if (kind == 5) {
    rule->is_choice = !rule->is_choice;
  } else if (kind == 6) {
    program.rules.push_back(random_rule(program.atom_count, dice));
  } else {
    program.rules.erase(rule);
  }
}

}  // namespace hexane::reference
