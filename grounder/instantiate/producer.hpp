#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "grounder/instantiate/database.hpp"

namespace hexane::grounder {

struct Dependencies {
  /// New rows of these can make it produce more.
  std::vector<PredicateId> reads;
  /// The same, but only for the rows that fit a pattern. It has no value in the place of a variable.
  std::vector<std::pair<PredicateId, std::vector<Symbol>>> awaited_rows;
  /// These it reads under `not`, which is simpler if they are complete.
  std::vector<PredicateId> negated;
  std::vector<PredicateId> writes;
};

/// Something that adds rows to relations: a rule or a construct.
class Producer {
 public:
  Producer() = default;
  Producer(const Producer&) = delete;
  Producer& operator=(const Producer&) = delete;
  virtual ~Producer() = default;

  virtual Dependencies dependencies() const = 0;
  /// Produces what follows from the rows that it has not seen yet.
  virtual void run() = 0;
  /// Called once, when no more rows will come.
  virtual void finish() {}
};

/// Runs the producers to a fixpoint, one strongly connected component of their dependencies at a time.
void run_to_fixpoint(std::vector<std::unique_ptr<Producer>> producers, Database& database);

}  // namespace hexane::grounder
