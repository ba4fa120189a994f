#pragma once

#include <boost/container/small_vector.hpp>

#include <vector>

#include "hex/propagators/user_propagator.hpp"
#include "solver/preprocess/load.hpp"
#include "solver/solver.hpp"

namespace hexane::hex {

/// One thread's part in one call of a search, as the users' propagators see it.
///
/// They hear of nothing on the universal level. What is fixed comes to them on the input level, and is undone
/// with it. So each call finds a propagator with nothing assigned, whether its `init` resets it or not.
///
/// A nogood is refused only if it is violated, and then the level on which `propagate` was called is undone.
/// So a propagator that returns at once loses none of its changes.
class UserSearch final : public UserAssignment {
 public:
  UserSearch(solver::Solver& solver, const solver::LiteralMap& image, UserPropagators& propagators,
             std::size_t thread);

  UserLiteral size() override;
  std::optional<bool> value(UserLiteral literal) override;
  solver::Level level(UserLiteral literal) override { return assignment_.level(image_of(literal)); }
  solver::Level decision_level() const override {
    return undone_level_.value_or(assignment_.current_level());
  }
  bool has_conflict() const override { return solver_.has_conflict(); }
  bool is_total() override { return assignment_.is_complete(); }
  UserLiterals trail() override;
  std::size_t trail_size_at(solver::Level level) override;

  std::size_t thread() const { return thread_; }

  // These are for `propagate` and `check`. After one has returned false, the propagator should return.

  /// One that `is_tagged` holds for this call only, and one that `is_locked` is never deleted.
  bool add_nogood(UserLiterals nogood, bool is_tagged, bool is_locked);
  bool propagate() { return solver_.propagate_now(); }
  UserLiteral add_literal();
  void set_watch(UserLiteral literal, bool is_on);
  bool has_watch(UserLiteral literal);

  // These are for the solver.

  void on_fixpoint();
  void on_total_assignment();
  void on_backtrack();
  solver::Literal revise(solver::Literal decision);
  /// Hands over what outlasts the call. No thread may be searching.
  void end();

 private:
  using Few = boost::container::small_vector<UserLiteral, 1>;

  /// What one propagator has been told on one level.
  struct Frame {
    solver::Level level = 0;
    std::size_t first_told = 0;
    std::uint32_t first_read = 0;
  };
  struct Listener {
    UserPropagator* propagator = nullptr;
    /// By the solver's literal.
    std::vector<Few> watches;
    std::vector<UserLiteral> told;
    std::vector<Frame> frames;
    /// So much of the trail has been read, and so much was there at the last check of a fixpoint.
    std::uint32_t read = 0;
    std::uint32_t checked = 0;
    std::unordered_map<UserLiteral, bool> watch_changes;
    std::set<UserPropagator::Nogood> locked;
    std::set<UserPropagator::Nogood> log;
  };

  bool is_atom(UserLiteral literal) const { return std::abs(literal) <= atom_count_; }
  solver::Literal image_of(UserLiteral literal);
  void number_new_variables();
  void change_watch(Listener& listener, UserLiteral literal, bool is_on);
  void note_level(Listener& listener, std::uint32_t first_read) const;
  bool tell_changes(Listener& listener);
  bool check(Listener& listener);
  /// Returns whether the propagator has given the solver something to do.
  template <typename Callback>
  bool call(Listener& listener, const Callback& callback);

  solver::Solver& solver_;
  const solver::Assignment& assignment_ = solver_.assignment();
  const solver::LiteralMap& image_;
  UserLiteral atom_count_ = image_.size();
  solver::Literal guard_ = solver_.scope().guard();
  UserPropagators& propagators_;
  std::size_t thread_;
  std::vector<Listener> listeners_;
  Listener* current_ = nullptr;
  std::optional<solver::Level> undone_level_;

  // Most propagators need none of the rest, so it is filled on demand.
  /// By variable: the users' literals that are its positive literal.
  std::vector<Few> numbers_;
  /// The variables that are no atom, in the order of their numbers.
  std::vector<solver::Variable> others_;
  std::vector<UserLiteral> trail_;
  /// For each length of the solver's trail, that of `trail_`.
  std::vector<std::size_t> trail_sizes_{0};
};

/// Stays in a solver, and passes its events on to the current call.
class UserSearchSlot final : public solver::Propagator {
 public:
  void begin(solver::Solver& solver, const solver::LiteralMap& image, UserPropagators& propagators,
             std::size_t thread);
  void end(solver::Solver& solver);

  void propagate(solver::Solver& /*solver*/) override { search_ ? search_->on_fixpoint() : void(); }
  void check(solver::Solver& /*solver*/) override { search_ ? search_->on_total_assignment() : void(); }
  void backtrack(const solver::Assignment& /*assignment*/) override {
    search_ ? search_->on_backtrack() : void();
  }

 private:
  std::unique_ptr<UserSearch> search_;
};

}  // namespace hexane::hex
