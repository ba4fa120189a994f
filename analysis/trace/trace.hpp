#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "grounder/syntax/source_files.hpp"
#include "solver/solver.hpp"

namespace hexane::analysis {

/// The record of an observed search. Levels are the paper's, so the first decision is on level 1.
struct Trace {
  using Literal = solver::Literal;
  /// A position in `nogoods`.
  using NogoodId = std::uint32_t;

  struct Nogood {
    std::vector<Literal> literals;
    /// `δ3`, `λ1` for the first learned one, or the user's own.
    std::string label;
    /// Where it comes from, as a phrase.
    std::string origin;
    std::vector<grounder::Location> locations;
    /// The ground rules behind it.
    std::vector<std::string> instances;
    /// Whether its origin says no more than that it comes from those rules.
    bool is_plain = false;
  };

  /// A literal of the assignment, or the conflict.
  struct Node {
    std::optional<Literal> literal;
    std::uint32_t level = 0;
    /// None for a decision or an input.
    std::optional<NogoodId> nogood;
    /// On the trail.
    std::uint32_t position = 0;
  };

  /// Some nodes with all their ancestors, in the order of assignment.
  struct Graph {
    std::vector<Node> nodes;
    /// By node.
    std::vector<std::vector<std::uint32_t>> causes;
  };

  struct Conflict {
    std::uint32_t level = 0;
    /// Its last node is the conflict.
    Graph graph;
    /// The nodes that resolution takes out, in order.
    std::vector<std::uint32_t> pivots;
    /// The unique implication points; the first one comes first.
    std::vector<std::uint32_t> implication_points;
    /// The nodes that are left. On level 0, these are the inputs to blame.
    std::vector<std::uint32_t> learned;
    /// None on level 0.
    std::optional<NogoodId> learned_nogood;
    std::uint32_t backjump = 0;
  };

  /// Levels are undone, because of a conflict or because a new nogood applies earlier.
  struct Backjump {
    std::uint32_t level = 0;
    std::uint32_t trail_size = 0;
  };

  /// An assignment, the next of `conflicts`, or a backjump.
  struct NextConflict {};
  using Event = std::variant<Node, NextConflict, Backjump>;
  /// Returns false for a conflict, which leaves the trail as it is.
  static bool apply(const Event& event, std::vector<Node>& trail);

  /// Where resolution stops.
  enum class Scheme : std::uint8_t {
    kFirstUip,
    kLastUip,   ///< at the decision of the conflict's level
    kDecision,  ///< at the decisions of all levels
  };

  enum class Result : std::uint8_t { kUnknown, kSatisfiable, kUnsatisfiable };

  /// `T a`
  std::string text(Literal literal) const {
    return (literal.is_positive() ? "T " : "F ") + names[literal.variable()];
  }
  /// `T a@1/δ2`
  std::string text(const Node& node) const;
  std::string_view result_name() const {
    return std::array{"UNKNOWN", "SATISFIABLE", "UNSATISFIABLE"}[static_cast<std::size_t>(result)];
  }

  /// By variable. No two are the same.
  std::vector<std::string> names;
  /// By variable: whether it stands for a body or an aggregate, and not for an atom.
  std::vector<bool> is_auxiliary;
  Scheme scheme = Scheme::kFirstUip;
  std::vector<Nogood> nogoods;
  std::vector<Event> events;
  std::vector<Conflict> conflicts;
  /// The whole assignment, if it is a solution.
  Graph solution;
  solver::Statistics search;
  bool has_inputs = false;
  Result result = Result::kUnknown;
  bool is_interrupted = false;
};

/// `tops` are in the order of the trail. `position_of` finds a true literal on it.
Trace::Graph ancestors_of(const std::vector<Trace::Node>& tops, const std::vector<Trace::Node>& trail,
                          const Trace& trace,
                          const std::function<std::uint32_t(solver::Literal)>& position_of);

/// The first one comes first.
std::vector<std::uint32_t> find_implication_points(const Trace::Conflict& conflict);

/// Calls `visit` with each pivot, and the nodes of the nogood that resolving on it gives.
void for_each_resolvent(const Trace::Conflict& conflict,
                        const std::function<void(std::uint32_t, const std::set<std::uint32_t>&)>& visit);

}  // namespace hexane::analysis
