#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <stop_token>
#include <vector>

#include "grounder/grounder.hpp"
#include "hex/search/answer_sets.hpp"
#include "solver/portfolio/exchange.hpp"
#include "solver/portfolio/race.hpp"

namespace hexane::hex {

/// What holds for one call of a search.
struct Call {
  /// Literals of the program that each answer set must have. Only the assumptions can be in a core.
  std::vector<grounder::Literal> assumptions;
  std::vector<grounder::Literal> external_values;
  /// A request on it makes the search throw `solver::Cancelled`, if the program grows.
  std::stop_token cancel;
  UserPropagators* propagators = nullptr;
};

/// The solvers of a program that is one unit: one for each thread, and they share short nogoods.
///
/// If the program grows, each call runs in a scope, and the solvers keep their nogoods, scores and phases for
/// the next. Otherwise there is only one call, which may use them up.
class Team {
 public:
  /// Returns whether its result ends the others' jobs.
  using Job = std::function<bool(Unit& unit, std::size_t thread)>;

  Team(const grounder::GroundProgram& program, SourceRegistry& sources, solver::Options options,
       grounder::Growth growth)
      : program_(program),
        sources_(sources),
        options_(std::move(options)),
        grows_(growth == grounder::Growth::kInSteps) {}

  /// Until it has solvers, it needs no steps: a new solver loads the whole program.
  bool has_solvers() const { return !units_.empty(); }
  void add_step(grounder::GroundStep step);
  /// For a program that grows: makes the solvers, and lets the first propagate what needs no decision.
  void load(const Task& task);
  /// Between calls: the value that the first solver knows a literal to have in every answer set.
  std::optional<bool> fixed_value(grounder::Literal literal) const;

  /// If the program grows, it may be called again after `solver::Cancelled`, but after no other exception.
  void solve(const Task& task, Call call, const AnswerSetSearch::OnModel& on_model, Summary& summary);
  /// After a call without an answer set: some of its assumptions that have none by themselves.
  const std::vector<grounder::Literal>& core() const { return core_; }
  /// For a program that grows: a minimal set of the call's external values that leaves no answer set with its
  /// assumptions. It has no value if there is an answer set.
  std::optional<std::vector<grounder::Literal>> blame_external_values(const Task& task, Call call);

  /// Whether it is known that there is no answer set, whatever is assumed or added. For the rules that are
  /// not loaded yet, it goes by unit propagation.
  bool is_conflicting() const;
  solver::Statistics statistics() const;

  // These are for the search that `solve` starts.
  const grounder::GroundProgram& program() const { return program_; }
  /// Whether its solvers number their variables alike, and have no scope open.
  bool can_split() const { return !grows_; }
  /// Says how many threads there are to be. Call it once, before `run`.
  void start(std::size_t threads);
  /// As `solver::Race::run`.
  std::size_t run(const Job& job);

 private:
  void in_call(const Task& task, Call call, const std::function<void()>& work);
  void make_room(std::size_t threads);
  Unit& unit_for(std::size_t thread);
  void prepare(std::size_t thread);
  void end_call();
  bool has_too_many_leftovers() const;
  void discard_solvers();

  const grounder::GroundProgram& program_;
  SourceRegistry& sources_;
  solver::Options options_;
  bool grows_;

  std::deque<grounder::GroundStep> steps_with_calls_;
  std::optional<solver::Exchange> exchange_;
  std::deque<std::optional<Unit>> units_;
  /// Of the first solver: the calls that it has served, and the variables that these have left behind.
  std::uint64_t calls_ = 0;
  std::uint64_t leftovers_ = 0;
  // Of the solvers that were discarded.
  solver::Statistics earlier_statistics_;
  bool was_inconsistent_ = false;

  // These are about the current call.
  const Task* task_ = nullptr;
  Call call_;
  std::vector<solver::Advice> advice_;
  std::optional<solver::Race> race_;
  std::size_t winner_ = 0;
  std::vector<grounder::Literal> core_;
};

}  // namespace hexane::hex
