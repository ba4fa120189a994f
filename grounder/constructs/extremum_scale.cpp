// #min and #max.

#include <algorithm>
#include <map>
#include <utility>

#include "grounder/constructs/scale.hpp"

namespace hexane::grounder {

namespace {

/// An element beats another if it is smaller for #min, or larger for #max. Rank 0 beats all others, and the
/// last rank is the value when no uncertain element is true.
class ExtremumScale final : public Scale {
 public:
  ExtremumScale(bool is_maximum, std::vector<AggregateElement> elements, Database& database)
      : is_maximum_(is_maximum), database_(database) {
    const auto beats = [&](Symbol a, Symbol b) {
      return holds(is_maximum ? Comparison::kGreater : Comparison::kLess, a, b, database.symbols());
    };
    Symbol certain = is_maximum ? Symbol::infimum() : Symbol::supremum();
    for (const auto& [term, literal] : elements) {
      certain = literal == kTrue && !term.is_none() && beats(term, certain) ? term : certain;
    }
    std::erase_if(elements, [&](const auto& element) {
      return element.term.is_none() || !beats(element.term, certain);
    });
    std::ranges::stable_sort(elements, beats, &AggregateElement::term);
    for (const auto& [term, literal] : elements) {
      if (values_.empty() || values_.back() != term) {
        values_.push_back(term);
        rank_starts_.push_back(literals_.size());
      }
      literals_.push_back(literal);
    }
    values_.push_back(certain);
    rank_starts_.push_back(literals_.size());
    if (is_maximum) {
      std::ranges::reverse(values_);
    }
  }

  Weight last() const override { return std::ssize(values_) - 1; }

  Place locate(Symbol bound) const override {
    const auto equal = std::ranges::equal_range(
        values_, bound, [&](Symbol a, Symbol b) { return std::is_lt(database_.symbols().compare(a, b)); });
    return {equal.begin() - values_.begin() - 1, equal.end() - values_.begin()};
  }

  std::vector<Symbol> values() override { return values_; }
  bool is_monotone() const override { return true; }

  Literal at_least(Weight point, Complement& complement) override {
    return is_maximum_ ? any_before(last() - point + 1) : none_before(point, complement);
  }

  Literal at_most(Weight point, Complement& complement) override {
    return is_maximum_ ? none_before(last() - point, complement) : any_before(point + 1);
  }

 private:
  // Builds on the nearest earlier result, so that asking for every rank takes linear space.
  Literal any_before(Weight rank) {
    const auto [known_rank, known] = *std::prev(any_before_.upper_bound(rank));
    std::vector<Literal> alternatives{known};
    const Literals rest = between(known_rank, rank);
    alternatives.insert(alternatives.end(), rest.begin(), rest.end());
    return any_before_[rank] = database_.writer().disjunction(std::move(alternatives));
  }

  Literal none_before(Weight rank, Complement& complement) {
    if (!complement.saturates()) {
      return complement.of(any_before(rank));
    }
    std::vector<Literal> all_false;
    for (const Literal literal : between(0, rank)) {
      all_false.push_back(complement.of(literal));
    }
    return database_.writer().conjunction(std::move(all_false));
  }

  Literals between(Weight first_rank, Weight end_rank) const {
    const std::size_t begin = rank_starts_[static_cast<std::size_t>(first_rank)];
    return Literals(literals_).subspan(begin, rank_starts_[static_cast<std::size_t>(end_rank)] - begin);
  }

  bool is_maximum_;
  Database& database_;
  std::vector<Symbol> values_;     // rising
  std::vector<Literal> literals_;  // by rank
  std::vector<std::size_t> rank_starts_;
  std::map<Weight, Literal> any_before_{{0, kFalse}};
};

}  // namespace

std::unique_ptr<Scale> make_extremum_scale(bool is_maximum, std::vector<AggregateElement> elements,
                                           Database& database) {
  return std::make_unique<ExtremumScale>(is_maximum, std::move(elements), database);
}

}  // namespace hexane::grounder
