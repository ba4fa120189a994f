#include "analysis/trace/recorder.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <functional>
#include <iterator>
#include <optional>
#include <set>
#include <string>

namespace hexane::analysis {
namespace {

std::uint32_t paper_level(solver::Level level) {
  return std::max(level, solver::kInputLevel) - solver::kInputLevel;
}

}  // namespace

Trace::NogoodId Recorder::identify(solver::Literals nogood) {
  const auto [entry, is_new] =
      known_.try_emplace(Catalogue::normal_form(nogood), static_cast<Trace::NogoodId>(trace_.nogoods.size()));
  if (is_new) {
    const Catalogue::Origin& origin = catalogue_.origin_of(entry->first);
    trace_.nogoods.push_back({entry->first,
                              origin.label.empty() ? fmt::format("δ{}", ++labels_made_) : origin.label,
                              origin.phrase,
                              origin.locations,
                              {},
                              origin.is_plain});
    std::ranges::transform(origin.rules, std::back_inserter(trace_.nogoods.back().instances),
                           std::cref(catalogue_.instance_of));
    if (!origin.instance.empty()) {
      trace_.nogoods.back().instances.push_back(origin.instance);
    }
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
  const Literal own = own_decision(graph);
  return chooser_ ? chooser_(graph.assignment(), own) : own;
}

Recorder::Literal Recorder::own_decision(const solver::ImplicationGraph& graph) {
  for (;; ++next_in_order_) {
    const auto variable = next_in_order_ < order_.size()
                              ? order_[next_in_order_]
                              : static_cast<solver::Variable>(next_in_order_ - order_.size());
    if (!graph.assignment().is_assigned({variable, false})) {
      return {variable, false};
    }
  }
}

Trace::Graph Recorder::graph_of(const std::vector<Trace::Node>& tops,
                                const solver::Assignment& assignment) const {
  return ancestors_of(tops, trail_, trace_,
                      [&](Literal literal) { return assignment.position(literal) - 1; });
}

const solver::ConflictAnalysis::Learned& Recorder::choose_cut(
    solver::ImplicationGraph& graph, const solver::ConflictAnalysis::Learned& first_uip) {
  if (trace_.scheme == Trace::Scheme::kFirstUip) {
    return cut_ = first_uip;
  }
  const solver::Assignment& assignment = graph.assignment();
  const solver::Level lowest =
      trace_.scheme == Trace::Scheme::kLastUip ? assignment.current_level() : solver::kInputLevel + 1;
  std::map<std::uint32_t, Literal> open;  // by position
  std::ranges::for_each(first_uip.nogood,
                        [&](Literal literal) { open[assignment.position(literal)] = literal; });
  cut_ = {.glue = first_uip.glue, .involved = first_uip.involved};
  while (!open.empty()) {
    const Literal latest = open.extract(std::prev(open.end())).mapped();
    cut_.involved.push_back(latest);
    if (assignment.level(latest) < lowest || assignment.reason(latest).kind == solver::Reason::Kind::kNone) {
      cut_.nogood.push_back(latest);
      continue;
    }
    graph.all_causes(latest, [&](Literal cause) {
      if (cause != solver::kTrue) {
        open[assignment.position(cause)] = cause;
      }
      return true;
    });
  }
  // A source can imply a literal late, and then no path may lead back to this level's decision.
  if (cut_.nogood.empty() || assignment.level(cut_.nogood[0]) != assignment.current_level()) {
    return cut_ = first_uip;
  }
  cut_.backjump_level = cut_.nogood.size() > 1 ? assignment.level(cut_.nogood[1]) : solver::kUniversalLevel;
  return cut_;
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
  record.graph =
      graph_of({{std::nullopt, record.level, identify(conflict), static_cast<std::uint32_t>(trail_.size())}},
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
  trace_.solution = graph_of(trail_, graph.assignment());
}

void Recorder::on_clash(std::span<const std::uint32_t> names, solver::Literals conditions) {
  catalogue_.attribute(conditions, catalogue_.add(catalogue_.origin_of_clash(names)));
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
