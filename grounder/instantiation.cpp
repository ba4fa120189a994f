#include "grounder/instantiation.hpp"

#include <memory>
#include <utility>

#include "grounder/constructs/construct_producer.hpp"

namespace hexane::grounder {
namespace {

std::unique_ptr<Producer> make_producer(Construct construct, Database& database,
                                        SourceAccess& source_access) {
  if (const auto* aggregate = std::get_if<Construct::Aggregate>(&construct.detail)) {
    const auto make = ast::Aggregate::is_list(aggregate->function) ? make_list : make_aggregate;
    return make(std::move(construct), database);
  }
  if (std::holds_alternative<Construct::Conditional>(construct.detail)) {
    return make_conditional(std::move(construct), database);
  }
  if (std::holds_alternative<Construct::Disjunction>(construct.detail)) {
    return make_disjunction(std::move(construct), database);
  }
  return make_external(std::move(construct), database, source_access);
}

}  // namespace

void instantiate(FlatProgram& flat, Database& database, SourceAccess& source_access) {
  std::vector<std::unique_ptr<Producer>> producers;
  for (FlatRule& rule : std::exchange(flat.rules, {})) {
    producers.push_back(std::make_unique<RuleProducer>(std::move(rule), database));
  }
  for (Construct& construct : std::exchange(flat.constructs, {})) {
    producers.push_back(make_producer(std::move(construct), database, source_access));
  }
  run_to_fixpoint(std::move(producers), database);
}

}  // namespace hexane::grounder
