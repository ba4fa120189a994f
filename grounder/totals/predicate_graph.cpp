#include "grounder/totals/predicate_graph.hpp"

#include <algorithm>

#include "grounder/syntax/predicates.hpp"

namespace hexane::grounder::totals {

PredicateGraph::PredicateGraph(const ast::Program& program, const SymbolTable& symbols, SourceAccess& sources)
    : symbols_(symbols), node_count_(static_cast<std::uint32_t>(program.statements.size())) {
  for (const ast::Fact& fact : program.facts) {
    ++add(symbols.signature(fact.atom)).definitions;
  }
  solver::Edges unsure_edges;  // a cycle through one of these is a guess
  for (std::uint32_t statement = 0; statement < program.statements.size(); ++statement) {
    const auto connect = [&](Signature signature, AtomRole role, const ast::Term& /*atom*/) {
      Predicate& predicate = add(signature);
      if (role == AtomRole::kDerived) {
        ++predicate.definitions;
        edges_.emplace_back(predicate.node, statement);
        return;
      }
      edges_.emplace_back(statement, predicate.node);
      if (role == AtomRole::kOther) {
        unsure_edges.push_back(edges_.back());
      }
    };
    for_each_predicate(program.statements[statement], symbols, connect);
  }
  for (std::uint32_t statement = 0; statement < program.statements.size(); ++statement) {
    for (const ast::ExternalAtom& atom : program.statements[statement].body.externals) {
      add_source_inputs(atom, statement, sources);
    }
  }
  components_ = solver::strong_components(node_count_, edges_);
  spread_guesses(program, unsure_edges);
  spread_visibility(program);
}

PredicateGraph::Predicate& PredicateGraph::add(Signature predicate) {
  const auto [entry, is_new] = predicates_.try_emplace(predicate, Predicate{.node = node_count_});
  node_count_ += is_new ? 1 : 0;
  return entry->second;
}

void PredicateGraph::add_source_inputs(const ast::ExternalAtom& atom, std::uint32_t statement,
                                       SourceAccess& sources) {
  const std::vector<bool> is_predicate = sources.describe(atom).is_predicate;
  for (std::size_t position = 0; position < atom.inputs.size(); ++position) {
    const Symbol name = atom.inputs[position].value;
    for (const auto& [signature, predicate] : predicates_) {
      // A variable may name any predicate.
      if (is_predicate[position] && (!name.is_constant() || symbols_.name(name) == signature.name)) {
        read_by_sources_.insert(signature);
        edges_.emplace_back(statement, predicate.node);
      }
    }
  }
}

void PredicateGraph::spread_guesses(const ast::Program& program, const solver::Edges& unsure_edges) {
  const std::vector<std::uint32_t>& component = components_.of_node;
  is_recursive_.resize(components_.count);
  is_guessed_.resize(components_.count);
  for (std::size_t position = 0; position < program.statements.size(); ++position) {
    if (const ast::Statement& statement = program.statements[position];
        statement.kind != ast::Statement::Kind::kRule || statement.head.size() != 1 ||
        !statement.head[0].condition.empty()) {
      is_guessed_[component[position]] = true;
    }
  }
  for (const auto& [from, to] : unsure_edges) {
    if (component[from] == component[to]) {
      is_guessed_[component[from]] = true;
    }
  }
  std::ranges::sort(edges_, {}, [&](const auto& edge) { return component[edge.first]; });
  for (const auto& [from, to] : edges_) {
    if (component[from] == component[to]) {
      is_recursive_[component[from]] = true;
    } else if (is_guessed_[component[to]]) {
      is_guessed_[component[from]] = true;
    }
  }
}

void PredicateGraph::spread_visibility(const ast::Program& program) {
  const std::vector<std::uint32_t>& component = components_.of_node;
  is_visible_.resize(components_.count);
  for (std::size_t position = 0; position < program.statements.size(); ++position) {
    if (const ast::Statement& statement = program.statements[position];
        statement.is_weak() || statement.kind == ast::Statement::Kind::kExternal ||
        statement.kind == ast::Statement::Kind::kProject) {
      is_visible_[component[position]] = true;
    }
  }
  for (auto edge = edges_.rbegin(); edge != edges_.rend(); ++edge) {
    if (is_visible_[component[edge->first]]) {
      is_visible_[component[edge->second]] = true;
    }
  }
}

bool PredicateGraph::depends_on_a_guess(const ast::Aggregate& aggregate) const {
  bool does = false;
  for_each_predicate(
      {.body = {.aggregates = {aggregate}}}, symbols_,
      [&](Signature signature, AtomRole /*role*/, const ast::Term& /*atom*/) {
        const auto found = predicates_.find(signature);
        does = does || (found != predicates_.end() && is_guessed_[components_.of_node[found->second.node]]);
      });
  return does;
}

bool PredicateGraph::has_one_plain_definition(Signature predicate) const {
  return predicates_.at(predicate).definitions == 1 && !read_by_sources_.contains(predicate) &&
         !predicates_.contains({predicate.name, predicate.arity, !predicate.is_negated});
}

}  // namespace hexane::grounder::totals
