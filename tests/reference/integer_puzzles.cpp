#include "tests/reference/integer_puzzles.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <set>

#include "tests/reference/dice.hpp"

namespace hexane::reference {
namespace integer_puzzles {

constexpr std::array<std::string_view, 3> kVariables{"x", "s(1)", "(2,a)"};
constexpr std::array<std::string_view, 4> kAtoms{"a", "b", "p", "q"};
constexpr int kLowest = -2;
constexpr int kHighest = 3;

struct World {
  std::array<int, kVariables.size()> values{};
  unsigned input = 0;
};

template <typename Result>
struct Written {
  std::string text;
  std::function<Result(const World&)> in;
};
using Number = Written<int>;
using Claim = Written<bool>;

bool compares(int left, std::string_view comparison, int right) {
  return (left < right && (comparison[0] == '<' || comparison == "!=")) ||
         (left > right && (comparison[0] == '>' || comparison == "!=")) ||
         (left == right && comparison.ends_with('=') && comparison != "!=");
}

std::string_view any_comparison(Dice& dice) {
  return dice.pick<std::string_view>({"<=", "<=", "<", ">=", ">", "=", "!="});
}

struct IntegerRule {
  // The head is an atom, a constraint on integers, or nothing.
  std::optional<std::size_t> atom;
  std::optional<Claim> claim;
  std::vector<std::pair<std::size_t, bool>> literals;
  std::vector<Claim> tests;
};

class IntegerGenerator {
 public:
  explicit IntegerGenerator(std::uint32_t seed) : dice_(seed), has_only_differences_(dice_.percent(35)) {}

  IntegerPuzzle run() && {
    text_ =
        "{ a; b }. #defined in/1. #defined p/0. #defined q/0. #show a/0. #show b/0. #show p/0. #show q/0.\n";
    for (std::size_t variable = 0; variable < kVariables.size(); ++variable) {
      add_range(variable);
    }
    const bool has_tests = dice_.percent(60);
    for (int left = dice_.between(1, 5); left > 0; --left) {
      add_rule(has_tests);
    }
    add_costs();
    IntegerPuzzle puzzle{text_, static_cast<unsigned>(dice_.between(0, 7)), has_only_differences_};
    has_least_values_ = has_only_differences_ && !has_tests && text_.find("!=") == std::string::npos;
    answers(puzzle.input);
    puzzle.has_least_values = has_least_values_;
    puzzle.answers = [self = std::move(*this)](unsigned input) mutable { return self.answers(input); };
    return puzzle;
  }

 private:
  static Number named(std::size_t variable) {
    return {std::string(kVariables.at(variable)),
            [=](const World& world) { return world.values.at(variable); }};
  }
  Number variable() { return named(static_cast<std::size_t>(dice_.between(0, 2))); }
  static Number number(int value) {
    return {fmt::format("({})", value), [=](const World&) { return value; }};
  }

  Number term() {
    Number left = variable();
    Number right = dice_.percent(20) ? variable() : number(dice_.between(-3, 3));
    switch (dice_.between(0, 4)) {
      case 0:
        return {right.text + " * " + left.text,
                [=](const World& world) { return left.in(world)*right.in(world); }};
      case 1:
        return {left.text + " - " + right.text,
                [=](const World& world) { return left.in(world)-right.in(world); }};
      case 2:
        return right;
      default:
        return left;
    }
  }

  struct Element {
    Number value;
    int extra = 0;
  };
  // Equal elements count once. `suffix` writes what follows the value.
  Written<std::vector<Element>> elements(const std::function<Element()>& make,
                                         const std::function<std::string(int)>& suffix) {
    std::vector<std::tuple<std::string, Element, int>> all;
    std::vector<std::string> texts;
    for (int left = dice_.between(1, 3); left > 0; --left) {
      const Element element = make();
      const int condition = dice_.percent(25) ? dice_.between(0, IntegerPuzzle::kInputs - 1) : -1;
      all.emplace_back(element.value.text + suffix(element.extra), element, condition);
      texts.push_back(std::get<0>(all.back()) + (condition < 0 ? "" : fmt::format(" : in({})", condition)));
    }
    return {fmt::format("{{ {} }}", fmt::join(texts, "; ")), [=](const World& world) {
              std::set<std::string> seen;
              std::vector<Element> present;
              for (const auto& [text, element, condition] : all) {
                if ((condition < 0 || (world.input >> static_cast<unsigned>(condition) & 1U) != 0) &&
                    seen.insert(text).second) {
                  present.push_back(element);
                }
              }
              return present;
            }};
  }

  Number sum() {
    const auto terms = elements([&] { return Element{term()}; }, [](int) { return ""; });
    return {terms.text, [=](const World& world) {
              int total = 0;
              std::ranges::for_each(terms.in(world),
                                    [&](const Element& one) { total += one.value.in(world); });
              return total;
            }};
  }

  Claim comparison() {
    const std::string_view sign = any_comparison(dice_);
    if (has_only_differences_ || dice_.percent(30)) {
      const Number left = dice_.percent(20) ? number(0) : variable();
      const Number right = dice_.percent(20) ? number(0) : variable();
      const int bound = dice_.between(-3, 3);
      return {fmt::format("&diff {{ {} - {} }} {} {}", left.text, right.text, sign, bound),
              [=](const World& world) { return compares(left.in(world)-right.in(world), sign, bound); }};
    }
    const Number left = sum();
    const Number right = term();
    return {fmt::format("&sum {} {} {}", left.text, sign, right.text),
            [=](const World& world) { return compares(left.in(world), sign, right.in(world)); }};
  }

  Claim apart(bool has_lengths) {
    const auto intervals =
        elements([&] { return Element{term(), has_lengths ? dice_.between(0, 2) : 1}; },
                 [&](int length) { return has_lengths ? fmt::format(" @ {}", length) : ""; });
    return {(has_lengths ? "&disjoint " : "&distinct ") + intervals.text, [=](const World& world) {
              std::multiset<int> points;
              for (const auto& [start, length] : intervals.in(world)) {
                for (int offset = 0; offset < length; ++offset) {
                  points.insert(start.in(world) + offset);
                }
              }
              return std::ranges::adjacent_find(points) == points.end();
            }};
  }

  Claim domain() {
    const Number owner = variable();
    const auto ranges = elements(
        [&] {
          return Element{number(dice_.between(kLowest, kHighest)), dice_.between(kLowest, kHighest + 1)};
        },
        [](int high) { return fmt::format(" .. {}", high); });
    return {fmt::format("&dom {} = {}", ranges.text, owner.text), [=](const World& world) {
              return std::ranges::any_of(ranges.in(world), [&](const Element& range) {
                return range.value.in(world) <= owner.in(world) && owner.in(world) <= range.extra;
              });
            }};
  }

  void add_range(std::size_t position) {
    const Number one = named(position);
    const int low = dice_.between(kLowest, 1);
    const int high = dice_.between(1, kHighest);
    text_ += has_only_differences_ ? fmt::format("&diff {{ 0 - {0} }} <= {1}. &diff {{ {0} - 0 }} <= {2}.\n",
                                                 one.text, -low, high)
                                   : fmt::format("&dom {{ {} .. {} }} = {}.\n", low, high, one.text);
    rules_.push_back({.claim = Claim{"", [=](const World& world) {
                                       return low <= one.in(world) && one.in(world) <= high;
                                     }}});
  }

  void add_rule(bool has_tests) {
    IntegerRule& rule = rules_.emplace_back();
    const int kind = dice_.between(0, has_only_differences_ ? 6 : 9);
    if (kind >= 1 && kind <= 2) {
      rule.atom = dice_.between(2, 3);
    } else if (kind > 2) {
      const Claim of_sets = kind == 9 ? domain() : apart(kind == 8);
      rule.claim = kind <= 6 ? comparison() : of_sets;
    }
    std::vector<std::string> body;
    for (int left = dice_.between(kind == 0 ? 1 : 0, 2); left > 0; --left) {
      const bool is_positive = dice_.percent(65);
      std::string text;
      if (has_tests && dice_.percent(45)) {
        const Claim test = comparison();
        rule.tests.push_back(
            {text = test.text, [=](const World& world) { return test.in(world) == is_positive; }});
      } else if (const auto input = static_cast<unsigned>(dice_.between(0, 8));
                 input < IntegerPuzzle::kInputs) {
        rule.tests.push_back({text = fmt::format("in({})", input), [=](const World& world) {
                                return ((world.input >> input & 1U) != 0) == is_positive;
                              }});
      } else {
        text = kAtoms.at(rule.literals.emplace_back(dice_.between(0, 3), is_positive).first);
      }
      body.push_back((is_positive ? "" : "not ") + text);
    }
    const std::string head =
        rule.atom ? std::string(kAtoms.at(*rule.atom)) : rule.claim.value_or(Claim()).text;
    text_ += fmt::format("{}{}{}.\n", head, body.empty() ? "" : " :- ", fmt::join(body, ", "));
  }

  void add_costs() {
    if (!has_only_differences_ && dice_.percent(40)) {
      const Number cost = sum();
      const int sign = dice_.percent(50) ? 1 : -1;
      text_ += fmt::format("&{} {}.\n", sign > 0 ? "minimize" : "maximize", cost.text);
      cost_ = [=](const World& world) { return sign * cost.in(world); };
    }
    for (std::size_t atom = 0; atom < 2; ++atom) {
      if (dice_.percent(20)) {
        const auto [weight, priority] = weights_[atom] = {dice_.pick({-2, 1, 3}), dice_.between(-1, 1)};
        text_ += fmt::format(":~ {0}. [{1}@{2},{0}]\n", kAtoms.at(atom), weight, priority);
      }
    }
  }

  bool is_answer(unsigned atoms, const World& world) const {
    const auto applies = [&](const IntegerRule& rule, unsigned derived) {
      return std::ranges::all_of(rule.tests, [&](const Claim& test) { return test.in(world); }) &&
             std::ranges::all_of(rule.literals, [&](const auto& literal) {
               return literal.second ? (derived >> literal.first & 1U) != 0
                                     : (atoms >> literal.first & 1U) == 0;
             });
    };
    unsigned derived = atoms & 3U;
    for (std::size_t round = 0; round < 2; ++round) {
      std::ranges::for_each(rules_, [&](const IntegerRule& rule) {
        derived |= rule.atom && applies(rule, derived) ? 1U << *rule.atom : 0;
      });
    }
    return derived == atoms && std::ranges::all_of(rules_, [&](const IntegerRule& rule) {
             return rule.atom || !applies(rule, atoms) || (rule.claim && rule.claim->in(world));
           });
  }

  AnswerSet describe(unsigned atoms, const World& world) const {
    AnswerSet answer;
    for (std::size_t atom = 0; atom < kAtoms.size(); ++atom) {
      if ((atoms >> atom & 1U) != 0) {
        answer.shown.emplace_back(kAtoms.at(atom));
        answer.cost[weights_.contains(atom) ? weights_.at(atom).second : 0] +=
            weights_.contains(atom) ? weights_.at(atom).first : 0;
      }
    }
    answer.cost[0] += cost_ ? cost_(world) : 0;
    std::erase_if(answer.cost, [](const auto& level) { return level.second == 0; });
    for (std::size_t variable = 0;
         variable < kVariables.size() && (!has_only_differences_ || has_least_values_); ++variable) {
      answer.shown.push_back(fmt::format("{}({},{})", has_only_differences_ ? "dl" : "__csp",
                                         kVariables.at(variable), world.values.at(variable)));
    }
    std::ranges::sort(answer.shown);
    return answer;
  }

  // The worlds come in ascending order. Of differences, the first solution that is not negative is the least.
  std::vector<AnswerSet> answers(unsigned input) {
    constexpr int kSize = kHighest - kLowest + 1;
    std::vector<AnswerSet> found;
    for (unsigned atoms = 0; atoms < 1U << kAtoms.size(); ++atoms) {
      std::vector<World> worlds;
      for (int code = 0; code < kSize * kSize * kSize; ++code) {
        const World world{
            {kLowest + code / kSize / kSize, kLowest + code / kSize % kSize, kLowest + code % kSize}, input};
        worlds.insert(worlds.end(), is_answer(atoms, world) ? 1 : 0, world);
      }
      if (has_only_differences_ && !worlds.empty()) {
        const auto least = std::ranges::find_if(
            worlds, [](const World& world) { return std::ranges::min(world.values) >= 0; });
        has_least_values_ = has_least_values_ && least != worlds.end();
        worlds = {least == worlds.end() ? worlds[0] : *least};
      }
      std::ranges::for_each(worlds, [&](const World& world) { found.push_back(describe(atoms, world)); });
    }
    std::ranges::sort(found);
    return found;
  }

  Dice dice_;
  bool has_only_differences_;
  bool has_least_values_ = false;
  std::string text_;
  std::vector<IntegerRule> rules_;
  std::function<int(const World&)> cost_;
  std::map<std::size_t, std::pair<int, int>> weights_;  // by atom, with their priorities
};

// Here the three values are the loads of three crews.
Number formula(Dice& dice, int depth) {
  const auto crew = static_cast<std::size_t>(dice.between(0, 2));
  const int kind = depth == 0 ? 0 : dice.between(0, 7);
  if (kind == 0) {
    return {std::string(1, "ABC"[crew]), [=](const World& world) { return world.values.at(crew); }};
  }
  const Number left = formula(dice, depth - 1);
  const Number right = formula(dice, depth - 1);
  const int number = dice.pick({2, 3, -2});
  const std::array<Number, 7> all{{
      {fmt::format("({} + {})", left.text, right.text),
       [=](const World& world) { return left.in(world) + right.in(world); }},
      {fmt::format("({} - {})", left.text, right.text),
       [=](const World& world) { return left.in(world)-right.in(world); }},
      {fmt::format("|{} - {}|", left.text, right.text),
       [=](const World& world) { return std::abs(left.in(world)-right.in(world)); }},
      {fmt::format("({} * {})", number, left.text),
       [=](const World& world) { return number * left.in(world); }},
      {fmt::format("({} / {})", left.text, number),
       [=](const World& world) { return left.in(world) / number; }},
      {fmt::format("({} \\ {})", left.text, number),
       [=](const World& world) { return left.in(world) % number; }},
      {fmt::format("({} + {})", number, left.text),
       [=](const World& world) { return number + left.in(world); }},
  }};
  return all.at(static_cast<std::size_t>(kind - 1));
}

// Of all loads, or of those that differ.
Number over_all_loads(Dice& dice) {
  const std::array<Number, 4> all{{
      {"#max { L : load(_,L) }", [](const World& world) { return std::ranges::max(world.values); }},
      {"#min { L : load(_,L); 2 }",
       [](const World& world) { return std::min(std::ranges::min(world.values), 2); }},
      {"#sum { 2*L,K : load(K,L) }",
       [](const World& world) { return 2 * (world.values[0] + world.values[1] + world.values[2]); }},
      {"#sum { L : load(_,L) }",
       [](const World& world) {
         int total = 0;
         std::ranges::for_each(std::set(world.values.begin(), world.values.end()),
                               [&](int load) { total += load; });
         return total;
       }},
  }};
  return all.at(static_cast<std::size_t>(dice.between(0, 3)));
}

}  // namespace integer_puzzles

std::string IntegerPuzzle::facts(unsigned input) {
  std::string text;
  for (unsigned bit = 0; bit < kInputs; ++bit) {
    text += (input >> bit & 1U) != 0 ? fmt::format("in({}). ", bit) : "";
  }
  return text;
}

IntegerPuzzle random_integers(std::uint32_t seed) {
  return integer_puzzles::IntegerGenerator(seed).run();
}

Puzzle random_assignments(std::uint32_t seed) {
  constexpr std::uint32_t kFarAway = 1'000'003;
  const IntegerPuzzle puzzle = random_integers(seed);
  return puzzle.has_only_differences
             ? random_assignments(seed + kFarAway)
             : Puzzle{puzzle.rules + IntegerPuzzle::facts(puzzle.input), puzzle.answers(puzzle.input)};
}

Puzzle random_formulas(std::uint32_t seed) {
  using namespace integer_puzzles;
  Dice dice(seed);
  const std::vector<int> hours = dice.several(3, 3, [&] { return dice.between(-3, 6); });
  const Number value = dice.percent(30) ? over_all_loads(dice) : formula(dice, 2);
  const Number limit = formula(dice, 1);
  const std::string_view sign = any_comparison(dice);
  const int cost = dice.between(0, 3);
  const std::string loads = "load(0,A), load(1,B), load(2,C)";
  Puzzle puzzle{fmt::format(
      "hours(0,{}). hours(1,{}). hours(2,{}). {{ does(0..2,J) }} 1 :- hours(J,_).\n"
      "load(K,L) :- K = 0..2, L = #sum {{ H,J : does(K,J), hours(J,H) }}.\n"
      "value(V) :- V = {}{}.\nodd :- value(V), V {} {}, {}.\n{}\n#show does/2. #show value/1. #show odd/0.",
      hours[0], hours[1], hours[2], value.text, value.text.starts_with('#') ? "" : ", " + loads, sign,
      limit.text, loads,
      std::array{":- odd.", "#minimize { V : value(V) }.", ":~ load(K,L). [|L|@1,K]", ":~ load(K,L). [L/2]"}
          .at(static_cast<std::size_t>(cost)))};
  for (unsigned code = 0; code < 64; ++code) {
    World world;
    AnswerSet answer;
    for (unsigned job = 0; job < 3; ++job) {
      if (const unsigned crew = code >> (2 * job) & 3U; crew < 3) {
        world.values.at(crew) += hours[job];
        answer.shown.push_back(fmt::format("does({},{})", crew, job));
      }
    }
    const bool is_odd = compares(value.in(world), sign, limit.in(world));
    answer.shown.push_back(fmt::format("value({})", value.in(world)));
    answer.shown.insert(answer.shown.end(), is_odd ? 1 : 0, "odd");
    std::ranges::sort(answer.shown);
    answer.cost[0] = cost == 1 ? value.in(world) : 0;
    std::set<int> halves;
    for (const int load : world.values) {
      answer.cost[1] += cost == 2 ? std::abs(load) : 0;
      answer.cost[0] += cost == 3 && halves.insert(load / 2).second ? load / 2 : 0;
    }
    std::erase_if(answer.cost, [](const auto& level) { return level.second == 0; });
    puzzle.answer_sets.insert(puzzle.answer_sets.end(), cost == 0 && is_odd ? 0 : 1, answer);
  }
  return puzzle;
}

}  // namespace hexane::reference
