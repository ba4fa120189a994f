#include <algorithm>
#include <limits>
#include <utility>

#include "grounder/constructs/formula_producer.hpp"
#include "grounder/constructs/scale.hpp"

namespace hexane::grounder {

using Function = ast::Aggregate::Function;

namespace {

struct Interval {
  Weight low;
  Weight high;
};

/// The parts of `intervals` whose points compare to a bound at `place` as required.
std::vector<Interval> restrict(const std::vector<Interval>& intervals, Comparison comparison,
                               Scale::Place place) {
  using enum Comparison;
  std::vector<Interval> kept;
  const auto keep = [&](Weight low, Weight high) {
    if (low <= high && !kept.empty() && kept.back().high + 1 == low) {
      kept.back().high = high;
    } else if (low <= high) {
      kept.push_back({low, high});
    }
  };
  for (const auto [low, high] : intervals) {
    if (comparison == kLess || comparison == kLessEqual || comparison == kNotEqual) {
      keep(low, std::min(high, place.below));
    }
    if (comparison == kEqual || comparison == kLessEqual || comparison == kGreaterEqual) {
      keep(std::max(low, place.below + 1), std::min(high, place.above - 1));
    }
    if (comparison == kGreater || comparison == kGreaterEqual || comparison == kNotEqual) {
      keep(std::max(low, place.above), high);
    }
  }
  return kept;
}

/// The same for the comparison of `factor * value + offset` with a bound, which are the parts of `guard`.
std::vector<Interval> restrict_linearly(const std::vector<Interval>& intervals, Comparison comparison,
                                        Symbol guard, const Scale& scale, SymbolTable& symbols) {
  __extension__ using Wide = __int128;
  const Tuple parts = symbols.arguments(guard);
  if (!parts[2].is_integer()) {
    return restrict(intervals, comparison, scale.locate(parts[2]));
  }
  const Wide factor = symbols.value(parts[0]);
  const Wide rest = Wide{symbols.value(parts[2])} - symbols.value(parts[1]);
  if (factor == 0) {
    return restrict(intervals, comparison, {rest > 0 ? scale.last() : -1, rest < 0 ? 0 : scale.last() + 1});
  }
  const auto locate = [&](Wide value) {
    if (value < std::numeric_limits<Weight>::min() || value > std::numeric_limits<Weight>::max()) {
      return scale.locate(value < 0 ? Symbol::infimum() : Symbol::supremum());
    }
    return scale.locate(symbols.integer(static_cast<Weight>(value)));
  };
  const bool is_whole = rest % factor == 0;
  const Wide floor = rest / factor - (!is_whole && (rest < 0) != (factor < 0) ? 1 : 0);
  return restrict(intervals, factor < 0 ? mirrored(comparison) : comparison,
                  {locate(is_whole ? floor : floor + 1).below, locate(floor).above});
}

class AggregateProducer final : public FormulaProducer {
 public:
  AggregateProducer(Construct construct, const Construct::Aggregate& detail, Database& database)
      : FormulaProducer(std::move(construct), {detail.elements}, database), detail_(detail) {}

 private:
  void load(Tuple key) override {
    const Relation& all = relation(detail_.elements);
    std::vector<AggregateElement> elements;
    for (const Row row : rows_of(detail_.elements, key)) {
      elements.push_back({all[row][key.size()], all.literal(row)});
    }
    scale_ = detail_.function == Function::kMin || detail_.function == Function::kMax
                 ? make_extremum_scale(detail_.function == Function::kMax, std::move(elements), database())
                 : make_sum_scale(detail_.function, elements, is_positively_recursive(), construct().location,
                                  database());
  }

  std::optional<std::vector<Symbol>> extensions() override {
    return detail_.is_assignment ? std::optional(scale_->values()) : std::nullopt;
  }

  bool is_faithful() const { return detail_.total == ast::Aggregate::Total::kFaithful; }

  /// The points of the scale that satisfy the guards.
  std::vector<Interval> allowed(Tuple result) const {
    const Tuple bounds = result.last(detail_.comparisons.size());
    std::vector<Interval> intervals{{0, scale_->last()}};
    for (std::size_t guard = 0; guard < bounds.size(); ++guard) {
      const Comparison comparison = detail_.comparisons[guard];
      intervals =
          detail_.total == ast::Aggregate::Total::kNone
              ? restrict(intervals, comparison, scale_->locate(bounds[guard]))
              : restrict_linearly(intervals, comparison, bounds[guard], *scale_, database().symbols());
    }
    if (is_faithful()) {
      std::erase_if(intervals, [&](Interval one) { return !scale_->may_have_value(one.low, one.high); });
    }
    return intervals;
  }

  /// Whether no further element can make a satisfied guard fail.
  bool stays_true(Comparison comparison) const {
    const Comparison rising = detail_.function == Function::kMin ? mirrored(comparison) : comparison;
    return detail_.function != Function::kSum &&
           (rising == Comparison::kGreater || rising == Comparison::kGreaterEqual);
  }

  Estimate estimate(Tuple result) override {
    const std::vector<Interval> intervals = allowed(result);
    if (intervals.empty()) {
      return Estimate::kNotYet;
    }
    const bool holds_now = intervals[0].low == 0 && intervals[0].high == scale_->last();
    const auto is_stable = [&](Comparison comparison) { return stays_true(comparison); };
    return holds_now && std::ranges::all_of(detail_.comparisons, is_stable) ? Estimate::kCertain
                                                                            : Estimate::kPossible;
  }

  Literal translate(Tuple result) override {
    const std::vector<Interval> intervals = allowed(result);
    Complement complement(database(),
                          is_positively_recursive() && (intervals.size() > 1 || !scale_->is_monotone()));
    std::vector<Literal> alternatives;
    for (const auto [low, high] : intervals) {
      alternatives.push_back(
          writer().conjunction({low > 0 ? scale_->at_least(low, complement) : kTrue,
                                high < scale_->last() ? scale_->at_most(high, complement) : kTrue}));
    }
    const Literal formula = complement.close(writer().disjunction(std::move(alternatives)));
    if (formula != kTrue || !is_faithful() || scale_->last() == 0) {
      return formula;
    }
    // With a rule for each value, the grounder would not know that one of them applies.
    const Literal atom = writer().add_atom();
    writer().write({&atom, 1}, {});
    return atom;
  }

  Construct::Aggregate detail_;
  std::unique_ptr<Scale> scale_;
};

}  // namespace

std::unique_ptr<Producer> make_aggregate(Construct construct, Database& database) {
  const auto detail = std::get<Construct::Aggregate>(construct.detail);
  return std::make_unique<AggregateProducer>(std::move(construct), detail, database);
}

}  // namespace hexane::grounder
