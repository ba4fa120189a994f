#include "analysis/explanation_steps/telling/counts.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "analysis/explanation_steps/proof/trail.hpp"
#include "analysis/explanation_steps/telling/folding.hpp"

namespace hexane::analysis::steps {

namespace {

std::string in_words(Comparison comparison, Symbol value, const SymbolTable& symbols) {
  constexpr std::array kWords{"", "other than ", "less than ", "at most ", "more than ", "at least "};
  return kWords[static_cast<std::size_t>(comparison)] + symbols.to_string(value);
}

/// Names each tuple whose truth `is_wanted` by one literal of its condition: a guess rather than a fact.
template <typename IsWanted>
std::string name_tuples(const GroundAggregate& aggregate, const std::set<Literal>& known,
                        const InstanceGraph& graph, const IsWanted& is_wanted) {
  const auto is_known = [&](Literal literal) { return known.contains(literal); };
  const auto interest = [&](Literal literal) {
    const Proposition& proposition = graph[literal];
    return std::tuple(proposition.kind == Proposition::Kind::kAtom, proposition.status == Status::kPossible,
                      literal.is_positive());
  };
  const SymbolTable& symbols = graph.setting().symbols;
  const std::vector<Truth> truths = tuple_truths(aggregate, is_known);
  std::array<std::vector<AtomPattern>, 2> by_sign;
  std::size_t nameless = 0;
  for (std::size_t tuple = 0; tuple < truths.size(); ++tuple) {
    if (!is_wanted(truths[tuple])) {
      continue;
    }
    const auto& conditions = aggregate.conditions[tuple];
    const auto met =
        std::ranges::find_if(conditions, [&](Literals all) { return std::ranges::all_of(all, is_known); });
    const Literals condition = met == conditions.end() ? conditions.front() : *met;
    const auto label = std::ranges::max_element(condition, {}, interest);
    if (label == condition.end() || graph[*label].kind != Proposition::Kind::kAtom) {
      ++nameless;
    } else {
      by_sign[label->is_positive() ? 0 : 1].push_back(AtomPattern::of(graph[*label].atom, symbols));
    }
  }
  std::vector<Fold> folds = fold(by_sign[0], symbols);
  for (const Fold& negative : fold(by_sign[1], symbols)) {
    folds.push_back({"not " + negative.text, 0, negative.size});
  }
  if (nameless > 0) {
    folds.push_back({fmt::format("{} element{}", nameless, nameless == 1 ? "" : "s"), 0, nameless});
  }
  return listed(folds);
}

/// As in `5 + 7 = `, for a sum of a few tuples that count.
std::string addition(const GroundAggregate& aggregate, const std::vector<Truth>& truths, Symbol value) {
  constexpr std::size_t kMostTerms = 12;
  const Tally& tally = aggregate.tally;
  std::vector<std::int64_t> weights;
  for (std::size_t tuple = 0; tuple < truths.size() && tally.is_small_sum(); ++tuple) {
    if (truths[tuple] == Truth::kYes && tally.weight(tuple) != 0) {
      weights.push_back(tally.weight(tuple));
    }
  }
  const bool is_worth_it = weights.size() > 1 && weights.size() <= kMostTerms &&
                           std::ranges::count(weights, 1) < std::ssize(weights) &&
                           value == Symbol::small_integer(std::reduce(weights.begin(), weights.end()));
  return is_worth_it ? fmt::format("{} = ", fmt::join(weights, " + ")) : "";
}

}  // namespace

bool is_counting(const Aggregate& aggregate) {
  return (aggregate.form == Aggregate::Form::kAggregate || aggregate.form == Aggregate::Form::kSet) &&
         !grounder::ast::Aggregate::is_list(aggregate.function);
}

std::string name_of(const Tally& tally) {
  constexpr std::array kNames{"the count", "the count", "the sum", "the sum", "the minimum", "the maximum"};
  return kNames[static_cast<std::size_t>(tally.function())];
}

std::string describe_span(const Tally& tally, Span span, const SymbolTable& symbols) {
  if (span.low == span.high) {
    return symbols.to_string(span.low);
  }
  if (tally.truth({span.low, Symbol::supremum()}) != Truth::kUnknown) {
    return in_words(Comparison::kGreaterEqual, span.low, symbols);
  }
  if (tally.truth({Symbol::infimum(), span.high}) != Truth::kUnknown) {
    return in_words(Comparison::kLessEqual, span.high, symbols);
  }
  return fmt::format("between {} and {}", symbols.to_string(span.low), symbols.to_string(span.high));
}

std::string describe_requirement(const Tally& tally, bool keeps_bounds, const SymbolTable& symbols) {
  const std::vector<Tally::Bound>& bounds = tally.bounds();
  if (bounds.size() == 2 && bounds[0].value == bounds[1].value &&
      bounds[0].comparison == Comparison::kGreaterEqual && bounds[1].comparison == Comparison::kLessEqual) {
    return fmt::format("{} must {}be {}", name_of(tally), keeps_bounds ? "" : "not ",
                       symbols.to_string(bounds[0].value));
  }
  std::vector<std::string> parts;
  for (const auto [comparison, value] : bounds) {
    parts.push_back(in_words(keeps_bounds ? comparison : opposite(comparison), value, symbols));
  }
  if (parts.empty()) {
    return name_of(tally) + " must not have a value";
  }
  return fmt::format("{} must be {}", name_of(tally), fmt::join(parts, keeps_bounds ? " and " : " or "));
}

std::string describe_counted(const GroundAggregate& aggregate, const std::set<Literal>& known,
                             const InstanceGraph& graph) {
  return name_tuples(aggregate, known, graph, [](Truth truth) { return truth == Truth::kYes; });
}

std::string describe_evidence(const GroundAggregate& aggregate, const std::set<Literal>& known,
                              const std::string& subject, const InstanceGraph& graph) {
  const auto named = [&](Truth wanted) {
    return name_tuples(aggregate, known, graph, [&](Truth truth) { return truth == wanted; });
  };
  const std::string counted = named(Truth::kYes);
  const std::string open = named(Truth::kUnknown);
  const std::string lost = named(Truth::kNo);
  const std::vector<Truth> truths =
      tuple_truths(aggregate, [&](Literal part) { return known.contains(part); });
  const Span span = aggregate.tally.span(truths);
  std::string value = describe_span(aggregate.tally, span, graph.setting().symbols);
  if (span.low == span.high || value.starts_with("at least")) {
    value.insert(value.rfind(' ') + 1, addition(aggregate, truths, span.low));
  }
  if (aggregate.conditions.empty()) {
    return subject + " has no element";
  }
  if (counted.empty()) {
    return open.empty() ? fmt::format("without {} {} is {}", lost, subject, value)
                        : fmt::format("only {} can count, so {} is {}", open, subject, value);
  }
  return lost.empty() ? fmt::format("with {} {} is {}", counted, subject, value)
                      : fmt::format("with {}, and without {}, {} is {}", counted, lost, subject, value);
}

}  // namespace hexane::analysis::steps
