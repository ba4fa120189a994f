#include "grounder/lazy/enforcer.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "grounder/lazy/matcher.hpp"
#include "solver/solver.hpp"
#include "solver/support/jagged_array.hpp"

namespace hexane::grounder::lazy {

namespace {

class InstanceMaker final : public solver::Propagator {
 public:
  InstanceMaker(std::shared_ptr<const Body> body, double size, solver::Solver& solver)
      : body_(std::move(body)),
        size_(size),
        solver_(solver),
        matcher_(*body_, solver.assignment(), solver.options().stop),
        names_(solver.options().observer == nullptr ? 0 : body_->member_count) {}

  void add(const Enforcer::Instance& instance) {
    const Member member = member_of(instance.atom);
    matcher_.literal(member) = instance.condition;
    if (!names_.empty()) {
      names_[member] = instance.name;
    }
    solver_.watch(instance.condition, *this, member);
  }

  void on_true(std::uint32_t member) override { true_members_.push_back(member); }

  void on_undone(std::uint32_t /*member*/) override {
    true_members_.pop_back();
    if (matcher_.size() > true_members_.size()) {
      matcher_.pop();
    }
  }

  // Unit propagation is cheaper, so it gets each new literal at once.
  void propagate(solver::Solver& solver) override {
    const std::uint32_t assigned = solver.assignment().size();
    while (!is_ground_ && matcher_.size() < true_members_.size() && solver.assignment().size() == assigned) {
      const Member member = true_members_[matcher_.size()];
      matcher_.push(member);
      if (!join_from(member)) {
        matcher_.pop();  // its joins are not finished
        return;
      }
    }
  }

  void inprocess(solver::Solver& solver) override {
    constexpr double kMostInstances = 6'000'000;
    constexpr double kWorkPerInstance = 10;
    const solver::Techniques& techniques = solver.options().techniques;
    if (is_ground_ || size_ > kMostInstances || !techniques.late_grounding ||
        static_cast<double>(matcher_.work()) <= techniques.threshold(kWorkPerInstance * size_, 0)) {
      return;
    }
    solver.return_to_universal_level();  // there, all instances that can be violated match
    solver::JaggedArray<Literal> nogoods;
    is_ground_ = matcher_.find({.open = Search::kAllGoals}, kNoMember, [&] {
      collect_literals(kNoGoal);
      nogoods.push_back(literals_);
      return nogoods.size() < kMostInstances;
    });
    size_ = 2 * kMostInstances;  // it tries only once
    for (std::uint32_t nogood = 0; is_ground_ && nogood < nogoods.size(); ++nogood) {
      solver.add_nogood(nogoods[nogood]);
      techniques.note_act(&solver::Techniques::late_grounding);
    }
  }

 private:
  /// Returns false at a violated instance.
  bool join_from(Member member) {
    const std::uint32_t table = body_->table_number_of(member);
    for (const std::uint32_t start : body_->guessed_goals) {
      if (body_->rule.body[start].predicate != table) {
        continue;
      }
      open_ = kNoGoal;
      for (const std::uint32_t goal : body_->guessed_goals) {
        if (goal == start || matcher_.lists_all_of(goal)) {
          continue;
        }
        open_ = goal;
        if (!matcher_.find({start, goal}, member, act_)) {
          return false;
        }
      }
      if (open_ == kNoGoal && !matcher_.find({start}, member, act_)) {
        return false;
      }
    }
    return true;
  }

  void collect_literals(std::uint32_t left_out) {
    literals_.clear();
    for (const std::uint32_t goal : body_->guessed_goals) {
      if (const Member member = matcher_.member_at(goal); goal != left_out && member != kNoMember) {
        literals_.push_back(matcher_.literal(member));
      }
    }
  }

  bool act_on_instance() {
    if (!names_.empty()) {
      tell_observer();
    }
    const Member open = open_ == kNoGoal ? kNoMember : matcher_.member_at(open_);
    if (open == kNoMember || solver_.assignment().is_true(matcher_.literal(open))) {
      collect_literals(kNoGoal);
      solver_.learn(literals_);
      return false;
    }
    collect_literals(open_);
    solver_.imply(std::array{~matcher_.literal(open)}, literals_);
    return true;
  }

  void tell_observer() {
    std::vector<std::uint32_t> names;
    for (const std::uint32_t goal : body_->guessed_goals) {
      if (const Member member = matcher_.member_at(goal);
          member != kNoMember && matcher_.literal(member) != kTrue) {
        names.push_back(names_[member]);
      }
    }
    collect_literals(kNoGoal);
    if (!names.empty()) {
      solver_.options().observer->on_clash(names, literals_);
    }
  }

  std::shared_ptr<const Body> body_;
  double size_;
  solver::Solver& solver_;
  Matcher matcher_;
  std::vector<std::uint32_t> names_;  // by member, for an observer
  /// In the order of the trail. The matcher lists those whose joins have run.
  std::vector<Member> true_members_;
  bool is_ground_ = false;
  std::uint32_t open_ = kNoGoal;  // of the running join
  Matcher::OnInstance act_ = [this] { return act_on_instance(); };
  std::vector<Literal> literals_;
};

class LazyEnforcer final : public Enforcer {
 public:
  explicit LazyEnforcer(InstanceMaker& maker) : maker_(maker) {}

  void add(const Instance& instance) override { maker_.add(instance); }
  void end_step() override {}

 private:
  InstanceMaker& maker_;
};

}  // namespace

std::unique_ptr<Enforcer> make_enforcer(std::shared_ptr<const Body> body, double size,
                                        solver::Solver& solver) {
  auto maker = std::make_unique<InstanceMaker>(std::move(body), size, solver);
  auto enforcer = std::make_unique<LazyEnforcer>(*maker);
  solver.add_propagator(std::move(maker));
  return enforcer;
}

}  // namespace hexane::grounder::lazy
