// A wrong variable or constant, an offset, and a comparison that is off by one or turned round.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "analysis/mending/mutations.hpp"

namespace hexane::analysis::mending {
namespace {

class TermEditor {
 public:
  TermEditor(const Subject& subject, const Sites::Term& site)
      : subject_(subject),
        site_(site),
        term_(*site.term),
        written_(subject.text_of(term_.extent)),
        values_(site.column ? subject.peers.values_of(*site.column) : nullptr) {}

  void run() const {
    using enum ast::Term::Kind;
    const bool is_variable = term_.kind == kVariable || term_.kind == kAnonymous;
    if (!is_variable && term_.kind != kValue && site_.place != Place::kArgument &&
        site_.place != Place::kBound) {
      offer_offsets();
      return;
    }
    for (const Name variable : subject_.sites.scopes[site_.scope].variables) {
      offer(mutator_.name(variable), is_variable ? 2.6 : 3.4);
    }
    if (site_.atom && !is_head(subject_.sites.atoms[*site_.atom].role) && site_.place != Place::kOperand &&
        site_.place != Place::kBound) {
      offer("_", 3.2);
    }
    if (values_ == nullptr || values_->has_numbers()) {
      offer_numbers();
      offer_offsets();
    }
    if (term_.kind == kValue && !term_.value.is_integer()) {
      offer_names();
    }
  }

 private:
  using Place = Sites::Term::Place;

  void offer(const std::string& text, double rarity) const {
    if (text != written_) {
      const std::string where =
          site_.atom ? " in " + subject_.text_of(subject_.sites.atoms[*site_.atom].literal->terms[0].extent)
                     : "";
      subject_.offer({{term_.extent, text}}, rarity, fmt::format("Change {} to {}{}", written_, text, where));
    }
  }

  void offer_numbers() const {
    const bool is_value = term_.kind == ast::Term::Kind::kValue;
    if (is_value && term_.value.is_small_integer()) {
      offer(std::to_string(term_.value.small_value() + 1), 2.6);
      if (term_.value.small_value() != (site_.place == Place::kOperand ? 1 : 0)) {
        offer(std::to_string(term_.value.small_value() - 1), 2.6);
      }
    }
    const bool is_in_head = site_.atom && is_head(subject_.sites.atoms[*site_.atom].role);
    if (site_.place == Place::kBound) {
      offer("1", 3);
    }
    for (const Name constant : mutator_.material.numbers) {
      if (is_value || site_.place == Place::kBound) {
        offer(mutator_.name(constant), 2.8);
      }
      if (is_in_head && site_.place == Place::kArgument) {
        offer("1.." + mutator_.name(constant), term_.kind == ast::Term::Kind::kVariable ? 4.5 : 3.4);
      }
    }
  }

  void offer_offsets() const {
    if (is_shift(term_)) {
      const std::string variable = subject_.text_of(term_.arguments[0].extent);
      offer(variable, 2.4);
      offer(variable + (term_.operation == grounder::Operator::kAdd ? "-" : "+") +
                subject_.text_of(term_.arguments[1].extent),
            2.4);
      return;
    }
    const bool is_number =
        term_.value.is_constant() && mutator_.material.numbers.contains(mutator_.symbols.name(term_.value));
    const bool is_variable = term_.kind == ast::Term::Kind::kVariable &&
                             std::ranges::all_of(subject_.columns_of(term_.name), [&](Column column) {
                               const Material::Values* values = subject_.peers.values_of(column);
                               return values == nullptr || values->others == 0;
                             });
    if ((is_number || is_variable) && site_.place != Place::kOperand) {
      offer(written_ + "+1", is_number ? 3 : 3.8);
      offer(written_ + "-1", is_number ? 3 : 3.8);
    }
  }

  /// The constants of its column: any of a few, and of many those with nearly its name.
  void offer_names() const {
    constexpr std::size_t kFewValues = 5;
    if (values_ == nullptr) {
      return;
    }
    for (const Symbol value : values_->some) {
      const std::string name = mutator_.symbols.to_string(value);
      const double distance = written_.size() > 2 ? distance_of_names(written_, name) : 2;
      if (!value.is_integer() && (distance == 0 || values_->some.size() <= kFewValues)) {
        offer(name, 1 + distance);
      }
    }
  }

  const Subject& subject_;
  const Mutator& mutator_ = subject_.mutator;
  const Sites::Term& site_;
  const ast::Term& term_;
  std::string written_;
  const Material::Values* values_;
};

/// `between` has the operator, if there is one.
void edit_operator(const Subject& subject, Extent between, Extent whole) {
  constexpr std::array<std::string_view, 6> kOperators{"=", "!=", "<", "<=", ">", ">="};
  const std::string_view text = slice(subject.text, between);
  const std::size_t start = text.find_first_of("<>=!");
  if (start == std::string_view::npos) {
    return;
  }
  const std::string_view written = text.substr(start, text.find_first_not_of("<>=!", start) - start);
  const auto is_order = [](std::string_view one) { return one != "<>" && (one[0] == '<' || one[0] == '>'); };
  const Extent extent{static_cast<std::uint32_t>(between.begin + start),
                      static_cast<std::uint32_t>(between.begin + start + written.size())};
  for (const std::string_view other : kOperators) {
    const bool is_neighbour = is_order(written) && is_order(other) && written[0] == other[0];
    const bool is_turned =
        is_order(written) == is_order(other) && (!is_order(other) || written.size() == other.size());
    if (other != written && !(written == "==" && other == "=") && !(written == "<>" && other == "!=")) {
      subject.offer({{extent, std::string(other)}}, is_neighbour ? 1.6 : (is_turned ? 2.3 : 3.2),
                    fmt::format("Change {} to {} in {}", written, other, subject.text_of(whole)));
    }
  }
}

}  // namespace

void edit_terms(const Subject& subject) {
  for (const Sites::Term& site : subject.sites.terms) {
    if (site.term->extent != Extent()) {
      TermEditor(subject, site).run();
    }
  }
  for (const Sites::Comparison& site : subject.sites.comparisons) {
    const std::vector<ast::Term>& sides = site.literal->terms;
    for (std::size_t side = 1; side < sides.size(); ++side) {
      if (sides[side - 1].extent != Extent() && sides[side - 1].extent.end < sides[side].extent.begin) {
        edit_operator(subject, {sides[side - 1].extent.end, sides[side].extent.begin}, site.literal->extent);
      }
    }
  }
  for (const ast::Aggregate* aggregate : subject.sites.aggregates) {
    for (const ast::Guard& guard : aggregate->guards) {
      const Extent bound = guard.bound.extent;
      const Extent between =
          bound.begin < aggregate->location.offset
              ? Extent{bound.end, aggregate->location.offset}
              : Extent{static_cast<std::uint32_t>(subject.text.rfind('}', bound.begin)), bound.begin};
      edit_operator(subject, between, aggregate->extent);
    }
  }
}

}  // namespace hexane::analysis::mending
