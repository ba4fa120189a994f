#include <boost/container_hash/hash.hpp>

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

#include "hex/learning/learning_function.hpp"

namespace hexane::hex {
namespace {

/// Equal gates of different certificates share a variable, as in expansion-based QBF solving.
class CircuitLearning final : public LearningFunction {
 public:
  explicit CircuitLearning(const SolverCall& call) : call_(call) {}

  bool observe(const Answer& answer, solver::Solver& solver) override {
    certificate_ = answer.certificate() ? &*answer.certificate() : nullptr;
    solver_ = &solver;
    return false;
  }

  void refine(Lesson& lesson) override {
    if (certificate_ == nullptr) {
      return;
    }
    translate();
    lesson.inputs.clear();
    std::vector<Literal> open = certificate_->conditions;
    while (!open.empty()) {
      const Literal condition = open.back();
      open.pop_back();
      if (const std::optional<Literal> known = image(condition)) {
        lesson.conditions.push_back(*known);
      } else if (!std::exchange(nodes_[condition.variable()].is_expanded, true)) {
        expand(condition, open);
      }
    }
  }

 private:
  using Literal = solver::Literal;

  /// Gates are never deleted, and each makes propagation slower.
  static constexpr std::size_t kMaxGates = 20'000;

  struct Node {
    std::optional<Literal> image;
    bool value = false;
    bool is_expanded = false;
  };

  bool holds(Literal literal) const { return nodes_[literal.variable()].value == literal.is_positive(); }

  std::optional<Literal> image(Literal literal) const {
    const std::optional<Literal>& positive = nodes_[literal.variable()].image;
    return positive ? std::optional(positive->with_sign(literal.is_positive())) : std::nullopt;
  }

  void translate() {
    nodes_.assign(1, {solver::kTrue, true});
    for (std::size_t input = 0; input < call_.atoms.size(); ++input) {
      nodes_.push_back({call_.literals.inputs[input], call_.atoms[input].truth == Truth::kYes});
    }
    for (std::uint32_t gate = 0; gate < certificate_->gates.size(); ++gate) {
      const solver::Literals parts = certificate_->gates[gate];
      nodes_.push_back(
          {variable_for(parts), std::ranges::all_of(parts, [&](Literal part) { return holds(part); })});
    }
  }

  std::optional<Literal> variable_for(solver::Literals parts) {
    key_.clear();
    for (const Literal part : parts) {
      const std::optional<Literal> known = image(part);
      if (!known) {
        return std::nullopt;
      }
      key_.push_back(known->index());
    }
    std::ranges::sort(key_);
    if (const auto found = gates_.find(key_); found != gates_.end()) {
      return found->second;
    }
    if (gates_.size() >= kMaxGates) {
      return std::nullopt;
    }
    const Literal gate = gates_[key_] = solver_->add_variable();
    std::vector<Literal> all_hold{~gate};
    for (const std::uint32_t part : key_) {
      all_hold.push_back(Literal::from_index(part));
      solver_->learn_for_good(std::array{gate, ~all_hold.back()});
    }
    solver_->learn_for_good(all_hold);
    return gate;
  }

  /// A gate without a variable gives way to parts that are enough for its value.
  void expand(Literal gate, std::vector<Literal>& open) const {
    const solver::Literals parts = certificate_->gates[gate.variable() - call_.atoms.size() - 1];
    if (gate.is_positive()) {
      open.insert(open.end(), parts.begin(), parts.end());
    } else {
      open.push_back(~*std::ranges::find_if_not(parts, [&](Literal part) { return holds(part); }));
    }
  }

  const SolverCall& call_;
  const Certificate* certificate_ = nullptr;
  solver::Solver* solver_ = nullptr;
  std::vector<Node> nodes_;  // by variable of the certificate
  std::vector<std::uint32_t> key_;
  std::unordered_map<std::vector<std::uint32_t>, Literal, boost::hash<std::vector<std::uint32_t>>> gates_;
};

}  // namespace

std::unique_ptr<LearningFunction> make_circuit_learning(const SolverCall& call) {
  return std::make_unique<CircuitLearning>(call);
}

}  // namespace hexane::hex
