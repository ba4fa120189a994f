// A head with conditions. The disjunct `atoms : condition` needs the condition to hold, and derives the atoms
// from it.

#include <algorithm>
#include <utility>

#include "grounder/constructs/construct_producer.hpp"
#include "solver/support/interrupt.hpp"

namespace hexane::grounder {

namespace {

class DisjunctionProducer final : public ConstructProducer {
 public:
  DisjunctionProducer(Construct construct, Construct::Disjunction detail, Database& database)
      : ConstructProducer(std::move(construct), {detail.premises, detail.conclusions}, database),
        detail_(detail) {}

  void finish() override {
    database().work_on(construct().origin);
    const Relation& bodies = relation(construct().asked);
    for (Row body = 0; body < bodies.size(); ++body) {
      solver::throw_if_stopped(database().context().stop);
      std::vector<Literal> head;
      for (const Row premise : rows_of(detail_.premises, bodies[body])) {
        head.push_back(disjunct(premise));
      }
      std::ranges::sort(head);
      head.erase(std::ranges::unique(head).begin(), head.end());
      writer().write_simplified(head, {bodies.literal(body)});
    }
  }

 private:
  // Its rules have declared the head atoms, and the rest must wait for all disjuncts.
  void update(Tuple /*key*/) override {}

  Literal disjunct(Row premise) {
    const Relation& premises = relation(detail_.premises);
    std::vector<Literal> atoms;
    for (const Row row : rows_of(detail_.conclusions, premises[premise])) {
      atoms.push_back(database().literal_of(relation(detail_.conclusions)[row].back()));
    }
    std::erase(atoms, kTrue);
    const Literal condition = premises.literal(premise);
    if (condition == kTrue && atoms.size() <= 1) {
      return atoms.empty() ? kTrue : atoms[0];
    }
    const Literal chosen = writer().add_atom();
    for (const Literal atom : atoms) {
      writer().write_simplified({atom}, {chosen, condition});
    }
    writer().write_simplified({}, {chosen, writer().negation(condition)});
    atoms.push_back(condition);
    writer().write_simplified({chosen}, std::move(atoms));
    return chosen;
  }

  Construct::Disjunction detail_;
};

}  // namespace

std::unique_ptr<Producer> make_disjunction(Construct construct, Database& database) {
  const auto detail = std::get<Construct::Disjunction>(construct.detail);
  return std::make_unique<DisjunctionProducer>(std::move(construct), detail, database);
}

}  // namespace hexane::grounder
