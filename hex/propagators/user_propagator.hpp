// Propagators that users write, in Python or against the installed header.
#pragma once

#include <atomic>
#include <cstdint>
#include <exception>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "solver/core/assignment.hpp"

namespace hexane::hex {

/// Users number the atoms of the program from 1 on, and that one is true. A negative number says "not". The
/// numbers above the atoms are a solver's own variables, and hold for one thread in one call.
using UserLiteral = std::int64_t;
using UserLiterals = std::span<const UserLiteral>;

inline UserLiteral user_literal_of(solver::Literal literal) {
  return (literal.is_positive() ? 1 : -1) * (UserLiteral{literal.variable()} + 1);
}
inline solver::Literal program_literal_of(UserLiteral literal) {
  return {static_cast<solver::Variable>(std::abs(literal) - 1), literal > 0};
}

/// What a propagator can read. A literal or a level that does not exist is a `std::invalid_argument`.
class UserAssignment {
 public:
  UserAssignment() = default;
  UserAssignment(const UserAssignment&) = delete;
  UserAssignment& operator=(const UserAssignment&) = delete;
  virtual ~UserAssignment() = default;

  /// The highest literal.
  virtual UserLiteral size() = 0;
  virtual std::optional<bool> value(UserLiteral literal) = 0;
  /// Of a literal that has a value.
  virtual solver::Level level(UserLiteral literal) = 0;
  virtual solver::Level decision_level() const = 0;
  virtual bool has_conflict() const = 0;
  virtual bool is_total() = 0;
  /// The true literals, in the order in which they became so.
  virtual UserLiterals trail() = 0;
  /// How many of them lie on the levels up to this one.
  virtual std::size_t trail_size_at(solver::Level level) = 0;

  bool has_literal(UserLiteral literal) { return literal != 0 && literal <= size() && literal >= -size(); }
  void require(UserLiteral literal) {
    if (!has_literal(literal)) {
      throw std::invalid_argument(std::to_string(literal) + " is no literal of this search");
    }
  }
};

class UserSearch;

class UserPropagator {
 public:
  using Nogood = std::vector<UserLiteral>;

  explicit UserPropagator(std::string its_name) : name(std::move(its_name)) {}
  UserPropagator(const UserPropagator&) = delete;
  UserPropagator& operator=(const UserPropagator&) = delete;
  virtual ~UserPropagator() = default;

  // The threads of a search call these at the same time.

  /// Watched literals have become true.
  virtual void propagate(UserSearch& search, UserLiterals changes) = 0;
  /// Once for each decision level that is undone, with the changes that `propagate` got on it.
  virtual void undo(UserSearch& search, UserLiterals changes) = 0;
  virtual void check(UserSearch& search) = 0;
  /// Returns 0 to leave the decision to the next propagator.
  virtual UserLiteral decide(UserSearch& search, UserLiteral fallback) = 0;

  /// Without a thread, it is for all.
  void set_watch(UserLiteral literal, std::optional<std::size_t> thread, bool is_on) {
    const std::uint64_t threads = thread ? std::uint64_t{1} << *thread : ~std::uint64_t{0};
    watches[literal] = is_on ? watches[literal] | threads : watches[literal] & ~threads;
  }

  std::string name;
  /// For each literal, one bit for each thread that watches it.
  std::unordered_map<UserLiteral, std::uint64_t> watches;
  bool checks_total = true;
  bool checks_fixpoints = false;
  /// Whether `undo` is called for a level that had only a check.
  bool always_undoes = false;
  bool decides = false;

  /// Those that it has locked in a search. They have yet to join the program.
  std::set<Nogood> locked;
  /// If it has a value, it gets all nogoods of a search.
  std::optional<std::set<Nogood>> log;
};

/// The propagators of a search. What one of them throws cancels the search, and is kept for its caller.
class UserPropagators {
 public:
  void note_failure() {
    const std::scoped_lock lock(mutex_);
    failure_ = failure_ ? failure_ : std::current_exception();
    has_failed_ = true;
  }
  bool has_failed() const { return has_failed_; }
  /// Call it after the search.
  void rethrow_failure() {
    if (has_failed_.exchange(false)) {
      std::rethrow_exception(std::exchange(failure_, nullptr));
    }
  }

  std::vector<UserPropagator*> all;

 private:
  std::mutex mutex_;
  std::exception_ptr failure_;
  std::atomic<bool> has_failed_ = false;
};

}  // namespace hexane::hex
