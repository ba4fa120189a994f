// `literal : condition` in a body: a conjunction of implications.

#include <algorithm>
#include <utility>

#include "grounder/constructs/complement.hpp"
#include "grounder/constructs/formula_producer.hpp"

namespace hexane::grounder {

namespace {

class ConditionalProducer final : public FormulaProducer {
 public:
  ConditionalProducer(Construct construct, Construct::Conditional detail, Database& database)
      : FormulaProducer(std::move(construct), {detail.premises, detail.conclusions}, database),
        detail_(detail) {}

 private:
  struct Implication {
    Literal premise;
    Literal conclusion;
  };

  /// The first rule finds the premises, and the others the conclusions.
  bool has_all_premises() const { return settled_rules().front(); }
  bool has_all_conclusions() const {
    return std::find(settled_rules().begin() + 1, settled_rules().end(), false) == settled_rules().end();
  }

  void load(Tuple key) override {
    const Relation& premises = relation(detail_.premises);
    implications_.clear();
    is_violated_ = false;
    for (const Row row : rows_of(detail_.premises, key)) {
      const Implication implication{premises.literal(row),
                                    relation(detail_.conclusions).literal_of(premises[row])};
      is_violated_ = implication.premise == kTrue && implication.conclusion == kFalse;
      if (is_violated_) {
        break;
      }
      if (implication.conclusion != kTrue) {
        implications_.push_back(implication);
      }
    }
  }

  Estimate estimate(Tuple /*result*/) override {
    if (is_violated_) {
      return Estimate::kNotYet;
    }
    return implications_.empty() && has_all_premises() ? Estimate::kCertain : Estimate::kPossible;
  }

  Literal translate(Tuple /*result*/) override {
    if (is_violated_) {
      return kFalse;
    }
    std::vector<Literal> parts;
    for (const auto [premise, conclusion] : implications_) {
      // A subset can break the implication only by losing the conclusion, and mend it only by losing the
      // premise.
      const bool may_lose_both = !has_all_premises() && !has_all_conclusions() && conclusion.is_positive();
      Complement complement(database(), is_positively_recursive() && may_lose_both);
      parts.push_back(complement.close(writer().disjunction({conclusion, complement.of(premise)})));
    }
    return writer().conjunction(std::move(parts));
  }

  Construct::Conditional detail_;
  std::vector<Implication> implications_;
  bool is_violated_ = false;
};

}  // namespace

std::unique_ptr<Producer> make_conditional(Construct construct, Database& database) {
  const auto detail = std::get<Construct::Conditional>(construct.detail);
  return std::make_unique<ConditionalProducer>(std::move(construct), detail, database);
}

}  // namespace hexane::grounder
