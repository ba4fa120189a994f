#include "analysis/trace/recorder.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <iterator>
#include <optional>
#include <set>
#include <string>

#include "analysis/steps/telling/cycles.hpp"

namespace hexane::analysis {
namespace {

std::uint32_t paper_level(solver::Level level) {
  return std::max(level, solver::kInputLevel) - solver::kInputLevel;
}

/// Going back along the trail, a node is one if all paths to the conflict that are still open lead through
/// it.
std::vector<std::uint32_t> find_implication_points(const Trace::Conflict& conflict) {
  const auto& [nodes, causes] = conflict.graph;
  std::vector<std::uint32_t> points;
  std::set<std::uint32_t> open{static_cast<std::uint32_t>(nodes.size() - 1)};
  while (!open.empty()) {
    const std::uint32_t latest = open.extract(std::prev(open.end())).value();
    if (open.empty() && nodes[latest].literal) {
      points.push_back(latest);
    }
    std::ranges::copy_if(causes[latest], std::inserter(open, open.end()),
                         [&](std::uint32_t cause) { return nodes[cause].level == conflict.level; });
  }
  return points;
}

}  // namespace

Trace::NogoodId Recorder::identify(solver::Literals nogood) {
  const auto [entry, is_new] =
      known_.try_emplace(Catalogue::normal_form(nogood), static_cast<Trace::NogoodId>(trace_.nogoods.size()));
  if (is_new) {
    const auto& [label, phrase, locations] = catalogue_.origin_of(entry->first);
    trace_.nogoods.push_back(
        {entry->first, label.empty() ? fmt::format("δ{}", ++labels_made_) : label, phrase, locations});
  }
  return entry->second;
}

void Recorder::catch_up(solver::ImplicationGraph& graph) {
  const solver::Assignment& assignment = graph.assignment();
  for (const Literal literal : assignment.trail().subspan(trail_.size() + 1)) {
    Trace::Node node{literal, paper_level(assignment.level(literal)), std::nullopt,
                     static_cast<std::uint32_t>(trail_.size())};
    if (assignment.reason(literal).kind != solver::Reason::Kind::kNone) {
      std::vector<Literal> nogood{~literal};
      graph.all_causes(literal, [&](Literal cause) {
        nogood.push_back(cause);
        return true;
      });
      node.nogood = identify(nogood);
    }
    catalogue_.name_of(literal.variable());
    trail_.push_back(node);
    trace_.events.emplace_back(node);
  }
}

void Recorder::refuse_if_assigned(const ScriptedDecision& decision,
                                  const solver::Assignment& assignment) const {
  if (!assignment.is_assigned(decision.literal)) {
    return;
  }
  const Trace::Node& node = trail_[assignment.position(decision.literal) - 1];
  throw grounder::InputError(
      decision.location,
      fmt::format(
          "cannot decide on {}: it is {} already, on level {}{}. Leave it out, or decide on it earlier",
          catalogue_.name_of(decision.literal.variable()), node.literal->is_positive() ? "true" : "false",
          node.level, node.nogood ? ", by " + trace_.nogoods[*node.nogood].origin : ""));
}

Recorder::Literal Recorder::decide(solver::ImplicationGraph& graph) {
  catch_up(graph);
  ++trace_.search.decisions;
  if (next_scripted_ < script_.size()) {
    refuse_if_assigned(script_[next_scripted_], graph.assignment());
    return script_[next_scripted_++].literal;
  }
  for (;; ++next_in_order_) {
    const auto variable = next_in_order_ < order_.size()
                              ? order_[next_in_order_]
                              : static_cast<solver::Variable>(next_in_order_ - order_.size());
    if (!graph.assignment().is_assigned({variable, false})) {
      return {variable, false};
    }
  }
}

Trace::Graph Recorder::ancestors_of(const std::vector<Trace::Node>& tops,
                                    const solver::Assignment& assignment) const {
  const auto causes_of = [&](const Trace::Node& node) {
    std::vector<std::uint32_t> positions;
    for (const Literal literal :
         node.nogood ? solver::Literals(trace_.nogoods[*node.nogood].literals) : solver::Literals()) {
      if (node.literal != ~literal) {
        positions.push_back(assignment.position(literal) - 1);
      }
    }
    std::ranges::sort(positions);
    return positions;
  };
  std::map<std::uint32_t, Trace::Node> found;  // by position
  std::ranges::for_each(tops, [&](const Trace::Node& node) { found[node.position] = node; });
  for (auto entry = found.end(); entry != found.begin();) {
    std::ranges::for_each(causes_of((--entry)->second),
                          [&](std::uint32_t cause) { found[cause] = trail_[cause]; });
  }
  Trace::Graph graph;
  std::vector<std::uint32_t> numbers(trail_.size() + 1);
  for (const auto& [position, node] : found) {
    numbers[position] = static_cast<std::uint32_t>(graph.nodes.size());
    graph.nodes.push_back(node);
    std::ranges::transform(causes_of(node), std::back_inserter(graph.causes.emplace_back()),
                           [&](std::uint32_t cause) { return numbers[cause]; });
  }
  return graph;
}

void Recorder::note_learned(Trace::Conflict& conflict, const solver::ConflictAnalysis::Learned& learned) {
  const std::set<Literal> kept(learned.nogood.begin(), learned.nogood.end());
  const std::set<Literal> involved(learned.involved.begin(), learned.involved.end());
  for (std::uint32_t node = 0; node + 1 < conflict.graph.nodes.size(); ++node) {
    if (const Literal literal = conflict.graph.nodes[node].literal.value(); involved.contains(literal)) {
      (kept.contains(literal) ? conflict.learned : conflict.pivots).push_back(node);
    }
  }
  conflict.implication_points = find_implication_points(conflict);
  conflict.backjump = paper_level(learned.backjump_level);
  const std::size_t number = trace_.conflicts.size() + 1;
  catalogue_.attribute(
      learned.nogood,
      catalogue_.add({fmt::format("λ{}", number), fmt::format("the nogood learned at conflict {}", number)}));
  conflict.learned_nogood = identify(learned.nogood);
}

void Recorder::on_conflict(solver::ImplicationGraph& graph, solver::Literals conflict,
                           const solver::ConflictAnalysis::Learned* learned) {
  catch_up(graph);
  Trace::Conflict record{.level = learned == nullptr ? 0 : paper_level(graph.assignment().current_level())};
  record.graph = ancestors_of(
      {{std::nullopt, record.level, identify(conflict), static_cast<std::uint32_t>(trail_.size())}},
      graph.assignment());
  if (learned != nullptr) {
    note_learned(record, *learned);
  }
  for (std::uint32_t node = 0; learned == nullptr && node + 1 < record.graph.nodes.size(); ++node) {
    (record.graph.nodes[node].nogood ? record.pivots : record.learned).push_back(node);
  }
  std::ranges::reverse(record.pivots);
  ++trace_.search.conflicts;
  trace_.conflicts.push_back(std::move(record));
  trace_.events.emplace_back(Trace::NextConflict());
  if (learned != nullptr && trace_.conflicts.size() == conflict_limit_) {
    throw EnoughConflicts();
  }
}

void Recorder::on_backtrack(solver::ImplicationGraph& graph, solver::Level level) {
  catch_up(graph);
  trail_.resize(graph.assignment().size_at(level) - 1);
  trace_.events.emplace_back(Trace::Backjump{paper_level(level), static_cast<std::uint32_t>(trail_.size())});
  next_in_order_ = 0;
}

void Recorder::on_solution(solver::ImplicationGraph& graph) {
  catch_up(graph);
  if (next_scripted_ < script_.size()) {
    refuse_if_assigned(script_[next_scripted_], graph.assignment());
  }
  trace_.solution = ancestors_of(trail_, graph.assignment());
}

void Recorder::on_cycle(std::span<const std::uint32_t> edges, solver::Literals conditions) {
  std::vector<std::string> nodes;
  std::set<grounder::Location> rules;
  for (const std::uint32_t edge : edges) {
    nodes.push_back(catalogue_.edges[edge].from);
    rules.insert(catalogue_.edges[edge].location);
  }
  catalogue_.attribute(
      conditions,
      catalogue_.add({"", "the #edge cycle " + describe_cycle(nodes), {rules.begin(), rules.end()}}));
}

void Recorder::on_unfounded_set(solver::Literals atoms, solver::Literals causes) {
  constexpr std::size_t kMaxNamed = 8;
  std::vector<std::string> names;
  std::set<grounder::Location> rules;
  for (const Literal atom : Catalogue::normal_form(atoms)) {
    if (names.size() <= kMaxNamed) {
      names.push_back(names.size() < kMaxNamed ? catalogue_.name_of(atom.variable())
                                               : fmt::format("{} more", atoms.size() - kMaxNamed));
    }
    std::ranges::copy(catalogue_.rules_of[atom.variable()], std::inserter(rules, rules.end()));
  }
  const auto origin =
      catalogue_.add({"",
                      fmt::format("the loop nogood of the unfounded set {{{}}}", fmt::join(names, ", ")),
                      {rules.begin(), rules.end()}});
  std::vector<Literal> nogood(causes.begin(), causes.end());
  nogood.emplace_back();
  for (const Literal atom : atoms) {
    nogood.back() = atom;
    catalogue_.attribute(nogood, origin);
  }
}

}  // namespace hexane::analysis
