#include "analysis/trace/folding.hpp"

#include <boost/algorithm/string/replace.hpp>
#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace hexane::analysis {
namespace {

class TraceFolder {
 public:
  explicit TraceFolder(const Trace& full)
      : full_(full),
        folded_{.names = full.names,
                .is_auxiliary = full.is_auxiliary,
                .scheme = full.scheme,
                .search = full.search,
                .has_inputs = full.has_inputs,
                .result = full.result,
                .is_interrupted = full.is_interrupted},
        is_hidden_(full.is_auxiliary),
        is_learned_(full.nogoods.size()),
        entries_(full.names.size()) {
    std::ranges::for_each(full.conflicts,
                          [&](const Trace::Conflict& conflict) { keep_learned_variables(conflict); });
  }

  Trace run() && {
    for (const Trace::Event& event : full_.events) {
      if (const auto* node = std::get_if<Trace::Node>(&event)) {
        assign(*node);
      } else if (const auto* backjump = std::get_if<Trace::Backjump>(&event)) {
        while (!trail_.empty() &&
               entry(trail_.back().literal.value()).full_position >= backjump->trail_size) {
          trail_.pop_back();
        }
        folded_.events.emplace_back(
            Trace::Backjump{backjump->level, static_cast<std::uint32_t>(trail_.size())});
      } else {
        add_conflict(full_.conflicts[folded_.conflicts.size()]);
      }
    }
    if (!full_.solution.nodes.empty()) {
      folded_.solution = graph_of(trail_);
    }
    return std::move(folded_);
  }

 private:
  using Literal = solver::Literal;

  /// The shown literals that something rests on, and the nogoods in between.
  struct Support {
    std::set<Literal> literals;
    std::vector<Trace::NogoodId> nogoods;
  };

  /// About the latest value of a variable.
  struct Entry {
    std::uint32_t full_position = 0;
    std::uint32_t level = 0;
    /// None if it is hidden.
    std::optional<std::uint32_t> position;
    bool holds_for_every_input = false;
    Support support;
  };

  Entry& entry(Literal literal) { return entries_[literal.variable()]; }

  void keep_learned_variables(const Trace::Conflict& conflict) {
    const auto& [nodes, causes] = conflict.graph;
    std::vector<bool> varies;
    for (std::size_t node = 0; node < nodes.size(); ++node) {
      varies.push_back(!nodes[node].nogood || nodes[node].level > 0 ||
                       std::ranges::any_of(causes[node], [&](std::uint32_t cause) { return varies[cause]; }));
    }
    for (const std::uint32_t node : conflict.learned) {
      if (varies[node]) {
        is_hidden_[nodes[node].literal.value().variable()] = false;
      }
    }
    if (conflict.learned_nogood) {
      is_learned_[*conflict.learned_nogood] = true;
    }
  }

  Support support_of(Trace::NogoodId id, std::optional<Literal> implied, std::uint32_t level) {
    constexpr std::size_t kMaxOrigins = 16;
    Support support{.nogoods = {id}};
    for (const Literal literal : full_.nogoods[id].literals) {
      const Entry& cause = entry(literal);
      if (implied == ~literal) {
        continue;
      }
      if (cause.position) {
        support.literals.insert(literal);
      } else if (!cause.holds_for_every_input || (level == 0 && !is_learned_[id])) {
        support.literals.insert(cause.support.literals.begin(), cause.support.literals.end());
        std::ranges::copy_if(cause.support.nogoods, std::back_inserter(support.nogoods),
                             [&](Trace::NogoodId) { return support.nogoods.size() < kMaxOrigins; });
      }
    }
    return support;
  }

  void assign(const Trace::Node& node) {
    const Literal literal = node.literal.value();
    Entry made{node.position, node.level};
    bool is_shown = !is_hidden_[literal.variable()] || !node.nogood;
    if (node.nogood) {
      made.support = support_of(*node.nogood, literal, node.level);
      const std::set<Literal>& causes = made.support.literals;
      made.holds_for_every_input = node.level == 0 && std::ranges::all_of(causes, [&](Literal cause) {
                                     return entry(cause).holds_for_every_input;
                                   });
      // Without a cause on its own level, it would take its paths to the conflict away, and so move the UIPs.
      is_shown = is_shown || (node.level > 0 && std::ranges::none_of(causes, [&](Literal cause) {
                                return entry(cause).level == node.level;
                              }));
    }
    if (is_shown) {
      made.position = static_cast<std::uint32_t>(trail_.size());
      made.support.literals.insert(~literal);
      trail_.push_back({literal, node.level,
                        node.nogood ? std::optional(identify(made.support)) : std::nullopt, *made.position});
      folded_.events.emplace_back(trail_.back());
      made.support = {};
    }
    entry(literal) = std::move(made);
  }

  Trace::NogoodId identify(const Support& support) {
    const Trace::NogoodId first = support.nogoods[0];
    std::vector<Literal> literals(support.literals.begin(), support.literals.end());
    const auto [found, is_new] =
        known_.try_emplace({literals, is_learned_[first] ? std::optional(first) : std::nullopt},
                           static_cast<Trace::NogoodId>(folded_.nogoods.size()));
    if (is_new) {
      Trace::Nogood& nogood = folded_.nogoods.emplace_back(merged_origins(support.nogoods));
      nogood.literals = std::move(literals);
      const std::string& label = full_.nogoods[first].label;
      nogood.label = label.starts_with("λ") ? label : fmt::format("δ{}", ++labels_made_);
    }
    return found->second;
  }

  /// An origin that says something of its own comes before those that only name a rule.
  Trace::Nogood merged_origins(const std::vector<Trace::NogoodId>& ids) const {
    const auto add_new = [](const auto& items, auto& list) {
      std::ranges::copy_if(items, std::back_inserter(list),
                           [&](const auto& item) { return std::ranges::count(list, item) == 0; });
    };
    const auto telling =
        std::ranges::find_if(ids, [&](Trace::NogoodId id) { return !full_.nogoods[id].is_plain; });
    Trace::Nogood merged = full_.nogoods[telling == ids.end() ? ids[0] : *telling];
    for (const Trace::NogoodId id : ids) {
      add_new(full_.nogoods[id].locations, merged.locations);
      add_new(full_.nogoods[id].instances, merged.instances);
    }
    // What is left of it is the rule itself.
    boost::replace_first(merged.origin, "the completion of the rule", "the rule");
    return merged;
  }

  Trace::Graph graph_of(const std::vector<Trace::Node>& tops) {
    return ancestors_of(tops, trail_, folded_,
                        [&](Literal literal) { return entry(literal).position.value(); });
  }

  void add_conflict(const Trace::Conflict& full) {
    Trace::Conflict conflict{.level = full.level, .backjump = full.backjump};
    const Trace::NogoodId violated =
        identify(support_of(full.graph.nodes.back().nogood.value(), std::nullopt, full.level));
    conflict.graph =
        graph_of({{std::nullopt, full.level, violated, static_cast<std::uint32_t>(trail_.size())}});
    const auto translate = [&](const std::vector<std::uint32_t>& nodes) {
      const std::vector<Trace::Node>& shown = conflict.graph.nodes;
      std::vector<std::uint32_t> result;
      for (const std::uint32_t node : nodes) {
        const std::optional<std::uint32_t> position = entry(full.graph.nodes[node].literal.value()).position;
        const auto found = std::ranges::lower_bound(shown, position.value_or(0), {}, &Trace::Node::position);
        if (found->position == position) {
          result.push_back(static_cast<std::uint32_t>(found - shown.begin()));
        }
      }
      return result;
    };
    conflict.pivots = translate(full.pivots);
    conflict.learned = translate(full.learned);
    if (full.learned_nogood) {
      conflict.implication_points = find_implication_points(conflict);
      conflict.learned_nogood = identify(support_of(*full.learned_nogood, std::nullopt, full.level));
    }
    folded_.conflicts.push_back(std::move(conflict));
    folded_.events.emplace_back(Trace::NextConflict());
  }

  const Trace& full_;
  Trace folded_;
  std::vector<bool> is_hidden_;   // by variable
  std::vector<bool> is_learned_;  // by nogood of the full trace
  std::vector<Entry> entries_;    // by variable
  std::vector<Trace::Node> trail_;
  /// By literals, and for a learned one also by its origin.
  std::map<std::pair<std::vector<Literal>, std::optional<Trace::NogoodId>>, Trace::NogoodId> known_;
  std::size_t labels_made_ = 0;
};

}  // namespace

Trace fold_auxiliary_variables(const Trace& full) {
  return std::ranges::count(full.is_auxiliary, true) == 0 ? full : TraceFolder(full).run();
}

}  // namespace hexane::analysis
