// External atoms: asks the oracle which outputs are possible, and gives the uncertain ones replacement atoms.

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "grounder/constructs/construct_producer.hpp"

namespace hexane::grounder {

namespace {

class ExternalProducer final : public ConstructProducer {
 public:
  ExternalProducer(Construct construct, Construct::External detail, Database& database, SourceOracle& oracle)
      : ConstructProducer(std::move(construct), {}, database), detail_(std::move(detail)), oracle_(oracle) {
    if (detail_.predicate_names) {
      inputs_ = predicates_named(*detail_.predicate_names);
    } else {
      for (const auto& [signature, predicate] : database.flat().named) {
        inputs_.push_back(predicate);
      }
    }
  }

  Dependencies dependencies() const override {
    Dependencies all = ConstructProducer::dependencies();
    all.reads.insert(all.reads.end(), inputs_.begin(), inputs_.end());
    return all;
  }

  void finish() override {
    for (auto& [group, call] : calls_) {
      call.input_atoms = input_atoms(call.inputs);
      database().program().calls.push_back(std::move(call));
    }
  }

 private:
  /// Of any arity, but not classically negated.
  std::vector<PredicateId> predicates_named(const std::vector<Name>& names) const {
    const auto& named = database().flat().named;
    std::vector<PredicateId> predicates;
    for (const Name name : names) {
      for (auto entry = named.lower_bound({name}); entry != named.end() && entry->first.name == name;
           ++entry) {
        if (!entry->first.is_negated && std::ranges::count(predicates, entry->second) == 0) {
          predicates.push_back(entry->second);
        }
      }
    }
    return predicates;
  }

  std::vector<NamedLiteral> input_atoms(Tuple inputs) {
    SymbolTable& symbols = database().symbols();
    std::vector<Name> names;
    for (std::size_t position = 0; position < inputs.size(); ++position) {
      if (!detail_.description.is_predicate[position]) {
        continue;
      }
      if (!inputs[position].is_constant() || inputs[position].is_negated()) {
        throw InputError(
            construct().location,
            fmt::format("input {} of '&{}' must be the name of a predicate, but it is {}", position + 1,
                        symbols.text(detail_.source), symbols.to_string(inputs[position])));
      }
      names.push_back(symbols.name(inputs[position]));
    }
    std::vector<NamedLiteral> atoms;
    for (const PredicateId predicate : predicates_named(names)) {
      const Relation& rows = relation(predicate);
      for (Row row = 0; row < rows.size(); ++row) {
        atoms.push_back(
            {symbols.atom(database().flat().predicates[predicate].signature, rows[row]), rows.literal(row)});
      }
    }
    return atoms;
  }

  bool has_other_news() override {
    std::size_t rows = 0;
    for (const PredicateId predicate : inputs_) {
      rows += relation(predicate).size();
    }
    return std::exchange(input_rows_, rows) != rows && detail_.generates;
  }

  void update(Tuple inputs) override {
    std::vector<SourceOracle::InputAtom> atoms;
    if (detail_.generates || !is_recursive()) {
      for (const auto& [atom, literal] : input_atoms(inputs)) {
        atoms.push_back({atom, literal == kTrue});
      }
    }
    if (detail_.generates) {
      for (const auto& [outputs, is_certain] :
           oracle_.possible_outputs(detail_.description.use, inputs, atoms)) {
        add_result(inputs, outputs, is_certain && !is_recursive() ? std::optional(true) : std::nullopt);
      }
    } else {
      test_asked_outputs(inputs, atoms);
    }
  }

  void test_asked_outputs(Tuple inputs, const std::vector<SourceOracle::InputAtom>& atoms) {
    const bool asks_oracle =
        !is_recursive() && (detail_.description.is_cheap_to_bound ||
                            std::ranges::all_of(atoms, &SourceOracle::InputAtom::is_fact));
    std::map<std::vector<Symbol>, bool> possible;
    if (asks_oracle) {
      for (auto& [outputs, is_certain] : oracle_.possible_outputs(detail_.description.use, inputs, atoms)) {
        possible.emplace(std::move(outputs), is_certain);
      }
    }
    for (const Row row : rows_of(construct().asked, inputs)) {
      const Tuple outputs = relation(construct().asked)[row].subspan(inputs.size());
      const auto found = possible.find({outputs.begin(), outputs.end()});
      const bool is_decided = asks_oracle && (found == possible.end() || found->second);
      add_result(inputs, outputs, is_decided ? std::optional(found != possible.end()) : std::nullopt);
    }
  }

  /// `value` is that of the external atom without its sign, if it is decided.
  void add_result(Tuple inputs, Tuple outputs, std::optional<bool> value) {
    const bool is_positive = construct().sign == ast::Sign::kPositive;
    if (value && *value != is_positive) {
      return;
    }
    std::vector<Symbol> result(inputs.begin(), inputs.end());
    result.insert(result.end(), outputs.begin(), outputs.end());
    Relation& results = relation(construct().result);
    const auto [row, is_new] = results.insert(result);
    if (!is_new || value) {
      return;
    }
    const auto [entry, is_first] = calls_.try_emplace(relation(construct().groups).find(inputs));
    if (is_first) {
      entry->second = {.use = detail_.description.use,
                       .source = detail_.source,
                       .inputs = {inputs.begin(), inputs.end()},
                       .location = construct().location,
                       .origin = construct().origin,
                       .is_query = detail_.description.is_query};
    }
    const Literal replacement = writer().add_atom();
    entry->second.outputs.push_back({{outputs.begin(), outputs.end()}, replacement});
    results.set_literal(row, replacement.with_sign(is_positive));
  }

  Construct::External detail_;
  SourceOracle& oracle_;
  std::vector<PredicateId> inputs_;
  std::size_t input_rows_ = 0;
  std::map<Row, SourceCall> calls_;  // by group
};

}  // namespace

std::unique_ptr<Producer> make_external(Construct construct, Database& database, SourceOracle& oracle) {
  auto detail = std::get<Construct::External>(construct.detail);
  return std::make_unique<ExternalProducer>(std::move(construct), std::move(detail), database, oracle);
}

}  // namespace hexane::grounder
