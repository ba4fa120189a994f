#include <algorithm>
#include <deque>
#include <iterator>
#include <numeric>
#include <set>
#include <tuple>

#include "grounder/instantiate/producer.hpp"
#include "solver/support/interrupt.hpp"
#include "solver/support/jagged_array.hpp"
#include "solver/support/strong_components.hpp"

namespace hexane::grounder {

namespace {

using ProducerId = std::uint32_t;
/// The position of a predicate among those in use.
using PredicateNode = std::uint32_t;

/// The producers of the current component that a predicate's new rows can wake.
struct Subscribers {
  explicit Subscribers(const Relation& relation) : awaited(relation.arity()), announced(relation.size()) {}

  void await(const std::vector<Symbol>& pattern, ProducerId producer) {
    const Row number = awaited.insert(pattern).first;
    to_awaited.resize(awaited.size());
    to_awaited[number].push_back(producer);
    std::vector<bool> is_open;
    std::ranges::transform(pattern, std::back_inserter(is_open), &Symbol::is_none);
    shapes.insert(std::move(is_open));
  }

  std::vector<ProducerId> to_all;
  /// A program that is ground already has a rule for every few atoms. Waking them all would be quadratic.
  TupleSet awaited;
  std::vector<std::vector<ProducerId>> to_awaited;
  /// Of the patterns: the columns without a value.
  std::set<std::vector<bool>> shapes;
  Row announced;
};

class Fixpoint {
 public:
  Fixpoint(std::vector<std::unique_ptr<Producer>> producers, Database& database)
      : producers_(std::move(producers)),
        database_(database),
        predicates_(database.flat().in_use),
        predicate_count_(static_cast<std::uint32_t>(predicates_.size())),
        subscribers_(predicate_count_),
        is_queued_(producers_.size()) {}

  void run() {
    // Predicates are the first nodes, and producers follow.
    std::vector<std::uint32_t> nodes = order_nodes();
    for (auto begin = nodes.begin(); begin != nodes.end();) {
      const auto is_elsewhere = [&](std::uint32_t node) { return component_[node] != component_[*begin]; };
      const auto end = std::find_if(begin, nodes.end(), is_elsewhere);
      const auto first_producer = std::lower_bound(begin, end, predicate_count_);
      std::for_each(first_producer, end, [&](std::uint32_t& node) { node -= predicate_count_; });
      run_component({begin, first_producer}, {first_producer, end});
      begin = end;
    }
  }

 private:
  /// Calls `visit` with the predicate's node. One that is not in use gains no rows, and has none.
  template <typename Visit>
  void with_node(PredicateId predicate, const Visit& visit) const {
    if (predicate < predicate_count_ && predicates_[predicate] == predicate) {
      visit(predicate);
    } else if (const auto found = std::ranges::lower_bound(predicates_, predicate);
               found != predicates_.end() && *found == predicate) {
      visit(static_cast<PredicateNode>(found - predicates_.begin()));
    }
  }

  Relation& relation_of(PredicateNode node) { return database_.relation(predicates_[node]); }

  // Negation orders the components where it can, but only positive cycles need a fixpoint.
  std::vector<std::uint32_t> order_nodes() {
    solver::Edges edges;
    solver::Edges negative_edges;
    std::vector<std::pair<std::uint32_t, PredicateNode>> writes;
    for (ProducerId producer = 0; producer < producers_.size(); ++producer) {
      const Dependencies dependencies = producers_[producer]->dependencies();
      const std::uint32_t node = predicate_count_ + producer;
      const auto read = [&](PredicateNode other) { edges.emplace_back(node, other); };
      for (const PredicateId predicate : dependencies.reads) {
        with_node(predicate, read);
      }
      for (const auto& [predicate, row] : dependencies.awaited_rows) {
        with_node(predicate, read);
      }
      for (const PredicateId predicate : dependencies.negated) {
        with_node(predicate, [&](PredicateNode other) { negative_edges.emplace_back(node, other); });
      }
      for (const PredicateId predicate : dependencies.writes) {
        with_node(predicate, [&](PredicateNode other) {
          edges.emplace_back(other, node);
          writes.emplace_back(producer, other);
        });
      }
    }
    writes_ = {producers_.size(), writes};

    const auto node_count = static_cast<std::uint32_t>(predicate_count_ + producers_.size());
    component_ = solver::strong_components(node_count, edges).of_node;
    edges.insert(edges.end(), negative_edges.begin(), negative_edges.end());
    const std::vector<std::uint32_t> stratum = solver::strong_components(node_count, edges).of_node;
    std::vector<std::uint32_t> nodes(node_count);
    std::iota(nodes.begin(), nodes.end(), 0);
    std::ranges::sort(nodes, {},
                      [&](std::uint32_t node) { return std::tuple(stratum[node], component_[node], node); });
    return nodes;
  }

  void run_component(std::span<const PredicateNode> predicates, std::span<const ProducerId> producers) {
    if (!predicates.empty() && !producers.empty()) {
      subscribe(predicates, producers);
    }
    std::ranges::for_each(producers, [&](ProducerId producer) { enqueue(producer); });
    for (; !queue_.empty(); queue_.pop_front()) {
      solver::throw_if_stopped(database_.context().stop);
      const ProducerId producer = queue_.front();
      is_queued_[producer] = false;
      producers_[producer]->run();
      std::ranges::for_each(writes_[producer], [&](PredicateNode predicate) { announce(predicate); });
    }
    for (const PredicateNode predicate : predicates) {
      relation_of(predicate).mark_complete();
      subscribers_[predicate].reset();
    }
    for (const ProducerId producer : producers) {
      producers_[producer]->finish();
      producers_[producer].reset();
    }
  }

  void subscribe(std::span<const PredicateNode> predicates, std::span<const ProducerId> producers) {
    for (const PredicateNode predicate : predicates) {
      subscribers_[predicate] = std::make_unique<Subscribers>(relation_of(predicate));
    }
    for (const ProducerId producer : producers) {
      const Dependencies dependencies = producers_[producer]->dependencies();
      for (const PredicateId predicate : dependencies.reads) {
        with_node(predicate, [&](PredicateNode node) {
          if (subscribers_[node]) {
            subscribers_[node]->to_all.push_back(producer);
          }
        });
      }
      for (const auto& awaited : dependencies.awaited_rows) {
        with_node(awaited.first, [&](PredicateNode node) {
          if (Subscribers* subscribers = subscribers_[node].get()) {
            subscribers->await(awaited.second, producer);
          }
        });
      }
    }
  }

  void announce(PredicateNode predicate) {
    const Relation& relation = relation_of(predicate);
    Subscribers* subscribers = subscribers_[predicate].get();
    if (subscribers == nullptr || subscribers->announced == relation.size()) {
      return;
    }
    const auto wake = [&](ProducerId producer) { enqueue(producer); };
    std::ranges::for_each(subscribers->to_all, wake);
    for (const std::vector<bool>& is_open : subscribers->shapes) {
      pattern_.resize(is_open.size());
      for (Row row = subscribers->announced; row < relation.size(); ++row) {
        std::ranges::transform(relation[row], is_open, pattern_.begin(),
                               [](Symbol value, bool is_hidden) { return is_hidden ? Symbol() : value; });
        if (const Row number = subscribers->awaited.find(pattern_); number != kNoRow) {
          std::ranges::for_each(subscribers->to_awaited[number], wake);
        }
      }
    }
    subscribers->announced = relation.size();
  }

  void enqueue(ProducerId producer) {
    if (!is_queued_[producer]) {
      is_queued_[producer] = true;
      queue_.push_back(producer);
    }
  }

  std::vector<std::unique_ptr<Producer>> producers_;
  Database& database_;
  std::vector<PredicateId> predicates_;  // sorted
  std::uint32_t predicate_count_;
  std::vector<std::uint32_t> component_;                   // by node
  solver::JaggedArray<PredicateNode> writes_;              // by producer
  std::vector<std::unique_ptr<Subscribers>> subscribers_;  // by predicate
  std::vector<bool> is_queued_;
  std::deque<ProducerId> queue_;
  std::vector<Symbol> pattern_;
};

}  // namespace

void run_to_fixpoint(std::vector<std::unique_ptr<Producer>> producers, Database& database) {
  Fixpoint(std::move(producers), database).run();
}

}  // namespace hexane::grounder
