// #count, #sum and #sum+.

#include <algorithm>
#include <map>
#include <optional>

#include "grounder/constructs/scale.hpp"
#include "grounder/instantiate/weights.hpp"

namespace hexane::grounder {

using Function = ast::Aggregate::Function;

namespace {

class SumScale final : public Scale {
 public:
  SumScale(bool is_recursive, Location location, Database& database)
      : is_recursive_(is_recursive), location_(location), database_(database) {}

  void add(Literal literal, Weight weight) {
    bool overflows = (literal == kTrue || weight < 0) && __builtin_add_overflow(lowest_, weight, &lowest_);
    overflows |= (literal == kTrue || weight > 0) && __builtin_add_overflow(highest_, weight, &highest_);
    Weight span = 0;
    if (overflows || __builtin_sub_overflow(highest_, lowest_, &span)) {
      throw Overflow(location_, "integer overflow: this sum does not fit in 64 bits");
    }
    if (span >= kMaxWeightSum) {
      throw Overflow(location_, "integer overflow: the weights that the solver chooses from exceed 2**61");
    }
    if (literal != kTrue && weight != 0) {
      terms_.push_back({literal, weight});
      heaviest_ = std::max(heaviest_, std::abs(weight));
    }
  }

  Weight last() const override { return highest_ - lowest_; }

  Place locate(Symbol bound) const override {
    const SymbolTable& symbols = database_.symbols();
    if (bound.is_integer() ? symbols.value(bound) < lowest_ : bound == Symbol::infimum()) {
      return {-1, 0};
    }
    if (!bound.is_integer() || symbols.value(bound) > highest_) {
      return {last(), last() + 1};
    }
    const Weight point = symbols.value(bound) - lowest_;
    return {point - 1, point + 1};
  }

  std::vector<Symbol> values() override {
    const std::vector<Weight>& sums = sums_.emplace(all_sums(false));
    std::vector<Symbol> result;
    result.reserve(sums.size());
    for (const Weight sum : sums) {
      result.push_back(database_.symbols().integer(sum));
    }
    return result;
  }

  bool may_have_value(Weight low, Weight high) override {
    // From one end to the other, no step is longer than the greatest weight.
    if (low == 0 || high == last() || high - low + 1 >= heaviest_) {
      return true;
    }
    if (!sums_) {
      sums_ = all_sums(true);
    }
    return round_up(low) <= high;
  }

  bool is_monotone() const override {
    const auto has_sign = [&](bool is_positive) {
      return std::ranges::any_of(terms_, [&](const WeightedLiteral& term) {
        return term.literal.is_positive() && (term.weight > 0) == is_positive;
      });
    };
    return !has_sign(true) || !has_sign(false);
  }

  Literal at_least(Weight point, Complement& complement) override {
    if (is_recursive_) {
      return reaches(point, 1, complement);
    }
    // Propagation would not see that the points in a gap between two values mean the same.
    point = round_up(point);
    const auto [entry, is_new] = thresholds_.try_emplace(point);
    return is_new ? entry->second = reaches(point, 1, complement) : entry->second;
  }

  Literal at_most(Weight point, Complement& complement) override {
    return is_recursive_ ? reaches(last() - point, -1, complement)
                         : database_.writer().negation(at_least(point + 1, complement));
  }

 private:
  static constexpr std::size_t kManyValues = 10'000;

  /// To the next point that is a value, if the values are known.
  Weight round_up(Weight point) const {
    return sums_ && !sums_->empty() ? *std::ranges::lower_bound(*sums_, lowest_ + point) - lowest_ : point;
  }

  /// In rising order. With `gives_up`, there are none instead of many.
  std::vector<Weight> all_sums(bool gives_up) const {
    std::map<Weight, Weight> counts;
    for (const WeightedLiteral& term : terms_) {
      ++counts[std::abs(term.weight)];
    }
    std::vector<Weight> sums{lowest_};
    for (auto [weight, count] : counts) {
      // Any number of copies up to `count` is a sum of 1, 2, 4, ... and a rest.
      for (Weight copies = 1; count > 0; copies *= 2) {
        extend(sums, weight * std::min(copies, count));
        count -= copies;
        if (gives_up && sums.size() > kManyValues) {
          return {};
        }
        warn_if_many(sums.size());
      }
    }
    return sums;
  }

  void warn_if_many(std::size_t values) const {
    // Where facts are left open for an explanation, the values are not the user's doing.
    if (values > database_.context().techniques.threshold(kManyValues, 50) &&
        database_.program().inputs.empty()) {
      database_.context().warn(location_, "this aggregate can have " +
                                              std::string(values > kManyValues ? "over 10,000" : "many") +
                                              " values, and its rule is grounded once for each; it is much "
                                              "faster to bound it directly, as in ':- #sum { W,X : p(X,W) } "
                                              "> 100.', or to minimise it directly, "
                                              "as in '#minimize { W,X : p(X,W) }.'");
    }
  }

  void extend(std::vector<Weight>& sums, Weight weight) const {
    database_.context().spend(sums.size());
    std::vector<Weight> raised = sums;
    std::ranges::for_each(raised, [&](Weight& sum) { sum += weight; });
    std::vector<Weight> all;
    std::ranges::set_union(sums, raised, std::back_inserter(all));
    sums = std::move(all);
  }

  /// The value is at least `distance` from the lower end of the scale, or from the upper if `direction` is
  /// -1.
  Literal reaches(Weight distance, Weight direction, Complement& complement) {
    database_.context().spend(terms_.size());
    std::vector<WeightedLiteral> positive_terms;
    positive_terms.reserve(terms_.size());
    for (const auto& [literal, weight] : terms_) {
      positive_terms.push_back({weight * direction > 0 ? literal : complement.of(literal), std::abs(weight)});
    }
    return database_.writer().at_least(distance, positive_terms);
  }

  bool is_recursive_;
  Location location_;
  Database& database_;
  Weight lowest_ = 0;
  Weight highest_ = 0;
  Weight heaviest_ = 0;
  std::optional<std::vector<Weight>> sums_;
  std::vector<WeightedLiteral> terms_;
  std::map<Weight, Literal> thresholds_;
};

}  // namespace

std::unique_ptr<Scale> make_sum_scale(Function function, const std::vector<AggregateElement>& elements,
                                      bool is_recursive, Location location, Database& database) {
  auto scale = std::make_unique<SumScale>(is_recursive, location, database);
  for (const auto& [term, literal] : elements) {
    if (function == Function::kSet || function == Function::kCount) {
      scale->add(literal, 1);
    } else if (term.is_integer()) {
      const Weight weight = database.symbols().value(term);
      scale->add(literal, function == Function::kSumPlus ? std::max<Weight>(weight, 0) : weight);
    } else {
      warn_about_non_integer("weight", term, location, database.context());
    }
  }
  return scale;
}

}  // namespace hexane::grounder
