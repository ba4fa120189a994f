#include "tools/trace/drawing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <deque>
#include <iterator>
#include <map>
#include <numeric>
#include <set>
#include <utility>
#include <vector>

#include "tools/printers/quoting.hpp"
#include "tools/trace/trace_printers.hpp"

namespace hexane::tools {
namespace {

using analysis::Trace;

/// Each mark differs in shape, weight or lightness, so that colour is never needed.
class Drawing {
 public:
  Drawing(const Trace& trace, const Trace::Graph& graph, const Trace::Conflict* conflict, bool has_marks)
      : trace_(trace), graph_(graph), conflict_(conflict), has_marks_(has_marks) {
    if (has_marks) {
      conflict_side_.insert(conflict->pivots.begin(), conflict->pivots.end());
      conflict_side_.insert(static_cast<std::uint32_t>(graph.nodes.size() - 1));
    }
    choose_nodes();
  }

  std::string draw(const std::string& caption) && {
    out_ =
        "digraph implications {\n  graph [rankdir=LR, fontname=\"Helvetica\", fontsize=12, nodesep=0.2, "
        "ranksep=0.35, pad=0.15, labeljust=l, label=\"" +
        escape_dot(caption) +
        "\"];\n  node [fontname=\"Helvetica\", fontsize=14, shape=box, style=\"rounded,filled\", "
        "fillcolor=white, height=0.35, margin=\"0.12,0.05\"];\n"
        "  edge [arrowsize=0.7, color=\"#555555\"];\n";
    std::map<std::uint32_t, std::vector<std::uint32_t>> levels;
    for (std::uint32_t node = 0; node < graph_.nodes.size(); ++node) {
      levels[graph_.nodes[node].level].push_back(node);
    }
    std::size_t unseen = 0;
    for (const auto& [level, nodes] : levels) {
      const auto folded = static_cast<std::size_t>(
          std::ranges::count_if(nodes, [&](std::uint32_t node) { return !is_kept(node); }));
      if (folded == nodes.size()) {
        unseen += folded;
      } else {
        draw_level(level, nodes, folded);
      }
    }
    if (unseen > 0) {
      draw_fold("fold", fmt::format("{} more on other levels", unseen));
    }
    draw_edges();
    return std::move(out_) + "}\n";
  }

 private:
  static constexpr std::size_t kMaxNodes = 70;
  static constexpr std::size_t kMaxCharacters = 60;

  bool is_kept(std::uint32_t node) const { return kept_.contains(node); }

  /// The implication points, and then what is nearest to the conflict.
  void choose_nodes() {
    std::deque<std::uint32_t> open;
    if (conflict_ == nullptr) {
      open.resize(graph_.nodes.size());
      std::iota(open.begin(), open.end(), 0);
    } else {
      open.push_back(static_cast<std::uint32_t>(graph_.nodes.size() - 1));
      if (!conflict_->implication_points.empty()) {
        open.insert(open.end(),
                    {conflict_->implication_points.front(), conflict_->implication_points.back()});
      }
    }
    for (; !open.empty() && kept_.size() < kMaxNodes; open.pop_front()) {
      if (kept_.insert(open.front()).second) {
        std::ranges::copy(graph_.causes[open.front()], std::back_inserter(open));
      }
    }
  }

  void draw_fold(const std::string& name, const std::string& label) {
    out_ += fmt::format("    {0} [id={0}, label=\"{1}\", style=\"rounded,dotted\"];\n", name, label);
  }

  void draw_level(std::uint32_t level, const std::vector<std::uint32_t>& nodes, std::size_t folded) {
    out_ += fmt::format(
        "  subgraph cluster_{0} {{\n    label=\"level {0}\"; style=rounded; color=\"#999999\";\n", level);
    for (const std::uint32_t node : nodes) {
      if (is_kept(node)) {
        draw_node(node);
      }
    }
    if (folded > 0) {
      folded_levels_.insert(level);
      draw_fold(fmt::format("fold{}", level), fmt::format("{} more", folded));
    }
    out_ += "  }\n";
  }

  void draw_node(std::uint32_t index) {
    const Trace::Node& node = graph_.nodes[index];
    std::string label = escape_dot(printable(trace_.text(node), kMaxCharacters));
    std::string style;
    if (!node.literal) {
      style = R"(, shape=octagon, style=filled, fillcolor=black, fontcolor=white, class="conflict")";
    } else if (!node.nogood) {
      label += node.level == 0 ? "\\ninput" : "\\ndecision";
      style = ", style=filled";
    } else if (conflict_side_.contains(index)) {
      style = ", fillcolor=\"#d9d9d9\"";
    }
    if (has_marks_ && std::ranges::count(conflict_->implication_points, index) > 0) {
      label += index == conflict_->implication_points.front() ? "\\nfirst UIP" : "\\nUIP";
      style += ", peripheries=2";
    }
    if (has_marks_ && std::ranges::binary_search(conflict_->learned, index)) {
      style += R"(, penwidth=2.5, color="#0072b2", fontname="Helvetica-Bold")";
    }
    const std::string tooltip = escape_dot(printable(
        node.nogood ? trace_.nogoods[*node.nogood].origin + "  " + instances_of(trace_.nogoods[*node.nogood])
                    : trace_.text(node)));
    out_ += fmt::format("    n{0} [id=n{0}, label=\"{1}\", tooltip=\"{2}\"{3}];\n", node.position, label,
                        tooltip, style);
  }

  std::string name_of(std::uint32_t index) const {
    const Trace::Node& node = graph_.nodes[index];
    if (is_kept(index)) {
      return fmt::format("n{}", node.position);
    }
    return folded_levels_.contains(node.level) ? fmt::format("fold{}", node.level) : "fold";
  }

  // A folded node has only its edges into what is shown.
  void draw_edges() {
    std::set<std::pair<std::string, std::uint32_t>> drawn;
    for (const std::uint32_t node : kept_) {
      for (const std::uint32_t cause : graph_.causes[node]) {
        const bool is_cut = conflict_side_.contains(node) && !conflict_side_.contains(cause);
        if (drawn.emplace(name_of(cause), node).second) {
          out_ += fmt::format("  {} -> {} [id=\"e{}-{}\"{}];\n", name_of(cause), name_of(node),
                              graph_.nodes[cause].position, graph_.nodes[node].position,
                              is_cut ? R"(, style=dashed, penwidth=2.5, color="#d55e00")" : "");
        }
      }
    }
  }

  const Trace& trace_;
  const Trace::Graph& graph_;
  const Trace::Conflict* conflict_;
  bool has_marks_;
  std::set<std::uint32_t> conflict_side_;
  std::set<std::uint32_t> kept_;
  std::set<std::uint32_t> folded_levels_;
  std::string out_;
};

}  // namespace

std::string draw_conflict(const Trace& trace, std::size_t index) {
  const Trace::Conflict& conflict = trace.conflicts[index];
  std::string caption = fmt::format("Conflict {}. Resolution removes the grey nodes.\n", index + 1);
  if (conflict.learned_nogood) {
    caption += fmt::format(
        "The dashed edges cross the {} cut.\nThe bold nodes are learned, and the search jumps back to "
        "level {}.\n",
        std::array{"first-UIP", "last-UIP", "decision"}.at(static_cast<std::size_t>(trace.scheme)),
        conflict.backjump);
  } else {
    caption += conflict.learned.empty() ? "Nothing is left, so there is no solution.\n"
                                        : "The bold inputs are left, and are the reason.\n";
  }
  return Drawing(trace, conflict.graph, &conflict, true).draw(caption);
}

std::string draw_plain(const Trace& trace, const Trace::Graph& graph, const Trace::Conflict* conflict) {
  return Drawing(trace, graph, conflict, false).draw("");
}

}  // namespace hexane::tools
