#include "grounder/instantiate/directives.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

namespace hexane::grounder {

namespace {

class Collector {
 public:
  Collector(const Selection& selection, Database& database)
      : selection_(selection),
        database_(database),
        symbols_(database.symbols()),
        program_(database.program()) {
    for (const auto& [signature, predicate] : database.flat().named) {
      if (!selection.shown || std::ranges::count(*selection.shown, signature) > 0) {
        shown_.insert(signature);
      }
    }
    if (selection.projected) {
      program_.projection.emplace();
    }
  }

  void run() {
    for (const auto& [key, predicate] : database_.flat().directives) {
      Relation& rows = database_.relation(predicate);
      if (key.first == Directive::kShow) {
        absorb_shown_atoms(rows);
      }
      for (Row row = 0; row < rows.size(); ++row) {
        read(key.first, rows[row], rows.literal(row));
      }
    }
    for (PredicateId predicate = 0; predicate < database_.flat().predicates.size(); ++predicate) {
      if (const auto [signature, is_auxiliary] = database_.flat().predicates[predicate]; !is_auxiliary) {
        add_extension(database_.relation(predicate).release(signature));
      }
    }
  }

 private:
  // A symbol is shown once, so a predicate that shares a symbol with a shown term is shown as terms too.
  void absorb_shown_atoms(Relation& terms) {
    for (Row term = 0, written = terms.size(); term < written; ++term) {
      const Symbol symbol = terms[term][0];
      if (database_.literal_of(symbol) == kFalse || shown_.erase(symbols_.signature(symbol)) == 0) {
        continue;
      }
      const Signature signature = symbols_.signature(symbol);
      const Relation& atoms = database_.relation(database_.flat().named.at(signature));
      for (Row row = 0; row < atoms.size(); ++row) {
        const Symbol atom = symbols_.atom(signature, atoms[row]);
        const Literal literal = atoms.literal(row);
        database_.derive(HeadKind::kAlias, terms, {&atom, 1}, {&literal, literal == kTrue ? 0U : 1U});
      }
    }
  }

  void read(Directive directive, Tuple row, Literal literal) {
    switch (directive) {
      case Directive::kShow:
        program_.shown_terms.push_back({row[0], literal});
        return;
      case Directive::kCost:
        return add_cost(row[0], row[1], literal);
      case Directive::kExternal:
        return add_external(row[0], row[1], static_cast<Origin>(row[2].small_value()));
      case Directive::kHeuristic:
        return add_heuristic(row, literal);
      case Directive::kProject:
        program_.projected_atoms.push_back({row[0], database_.literal_of(row[0])});
        return project(program_.projected_atoms.back().literal);
    }
  }

  void add_cost(Symbol weight, Symbol priority, Literal literal) {
    if (!weight.is_integer() || !priority.is_integer()) {
      return;
    }
    const Weight value = symbols_.value(weight);
    Weight& total = total_weights_[priority];
    if (value <= total - kMaxWeightSum || value >= kMaxWeightSum - total) {
      throw Overflow(
          selection_.first_cost,
          fmt::format("integer overflow: the weights of priority {} exceed 2**61", symbols_.value(priority)));
    }
    total += std::abs(value);
    program_.costs[symbols_.value(priority)].push_back({literal, value});
  }

  void add_external(Symbol atom, Symbol value, Origin origin) {
    using Value = ExternalDeclaration::Value;
    const std::map<std::string, Value> values{{"free", Value::kFree},
                                              {"true", Value::kAssumedTrue},
                                              {"false", Value::kAssumedFalse},
                                              {"release", Value::kAssumedFalse}};
    const auto found = values.find(symbols_.to_string(value));
    if (found == values.end()) {
      throw InputError(program_.locations[origin],
                       "the value of #external must be true, false, free or release");
    }
    if (const Literal literal = database_.literal_of(atom); literal != kTrue) {
      program_.externals.push_back({{atom, literal}, found->second, origin});
    }
  }

  void add_heuristic(Tuple row, Literal condition) {
    const Literal atom = database_.literal_of(row[0]);
    const auto* modifier = std::ranges::find(Heuristic::kModifiers, symbols_.to_string(row[3]));
    if (atom != kTrue && row[1].is_integer() && row[2].is_integer() &&
        modifier != Heuristic::kModifiers.end()) {
      program_.heuristics.push_back({atom,
                                     static_cast<std::uint32_t>(modifier - Heuristic::kModifiers.begin()),
                                     symbols_.value(row[1]), symbols_.value(row[2]), condition});
    }
  }

  void project(Literal atom) {
    if (program_.projection && atom != kTrue) {
      program_.projection->push_back(atom);
    }
  }

  void add_extension(Extension extension) {
    extension.is_shown = shown_.contains(extension.signature);
    if (selection_.projected && std::ranges::count(*selection_.projected, extension.signature) > 0) {
      std::ranges::for_each(extension.literals, [&](Literal atom) { project(atom); });
    }
    program_.extensions.push_back(std::move(extension));
  }

  const Selection& selection_;
  Database& database_;
  SymbolTable& symbols_;
  GroundProgram& program_;
  std::set<Signature> shown_;
  std::map<Symbol, Weight> total_weights_;  // by priority
};

}  // namespace

void forbid_contradictions(Database& database) {
  database.work_on(kNoOrigin);
  const auto& named = database.flat().named;
  for (const auto& [signature, predicate] : named) {
    const auto positive = signature.is_negated ? named.find({signature.name, signature.arity}) : named.end();
    const Relation& rows = database.relation(predicate);
    for (Row row = 0; positive != named.end() && row < rows.size(); ++row) {
      database.writer().write_simplified(
          {}, {rows.literal(row), database.relation(positive->second).literal_of(rows[row])});
    }
  }
}

void collect_results(const Selection& selection, Database& database) {
  database.work_on(kNoOrigin);
  Collector(selection, database).run();
}

}  // namespace hexane::grounder
