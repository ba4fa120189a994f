#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <optional>
#include <ostream>
#include <set>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "tools/printers/quoting.hpp"
#include "tools/trace/trace_printers.hpp"

namespace hexane::tools {
namespace {

using analysis::Trace;

class TraceText {
 public:
  TraceText(const Trace& trace, std::ostream& out)
      : trace_(trace), out_(out), is_introduced_(trace.nogoods.size()) {}

  void print() {
    for (const Trace::Event& event : trace_.events) {
      if (const auto* node = std::get_if<Trace::Node>(&event)) {
        trail_.push_back(*node);
      } else if (const auto* backjump = std::get_if<Trace::Backjump>(&event)) {
        trail_.resize(backjump->trail_size);
      } else {
        print_conflict(trace_.conflicts[conflicts_++]);
      }
    }
    if (trace_.result == Trace::Result::kSatisfiable) {
      out_ << "Solution\n";
      print_trail({});
      out_ << '\n';
    } else if (trace_.result == Trace::Result::kUnknown && !trace_.is_interrupted) {
      line("Stopped at conflict {}; --conflicts=K shows more.\n", conflicts_);
    }
    out_ << trace_.result_name() << '\n';
  }

 private:
  /// How many items a list has before the rest is only counted.
  static constexpr std::size_t kMaxItems = 24;

  template <typename... Arguments>
  void line(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    std::string text = fmt::format(format, std::forward<Arguments>(arguments)...);
    const bool has_gap = text.ends_with('\n');
    text.resize(text.size() - (has_gap ? 1 : 0));
    out_ << printable(text) << (has_gap ? "\n\n" : "\n");
  }

  template <typename Items, typename Text>
  static std::string set_text(const Items& items, const Text& text_of) {
    std::vector<std::string> texts;
    for (auto item = items.begin(); item != items.end() && texts.size() < kMaxItems; ++item) {
      texts.push_back(text_of(*item));
    }
    if (items.size() > kMaxItems) {
      texts.push_back(fmt::format("and {} more", items.size() - kMaxItems));
    }
    return fmt::format("{{{}}}", fmt::join(texts, ", "));
  }

  void introduce(std::optional<Trace::NogoodId> id) {
    if (id && !is_introduced_[*id]) {
      is_introduced_[*id] = true;
      const Trace::Nogood& nogood = trace_.nogoods[*id];
      line("    {} = {}  {}", nogood.label,
           set_text(nogood.literals, [&](auto literal) { return trace_.text(literal); }), nogood.origin);
    }
  }

  void print_wrapped(const std::vector<std::string>& items) {
    constexpr std::size_t kWidth = 100;
    std::string text = "  ";
    for (const std::string& item : items) {
      if (&item != &items.front() && text.size() + item.size() > kWidth) {
        line("{}", std::exchange(text, "    "));
      }
      text += "  " + item;
    }
    line("{}", text);
  }

  /// A long level shows the nodes of `graph` first of all.
  void print_trail(const Trace::Graph& graph) {
    std::vector<Trace::Node> shown;
    out_ << "  Trail\n";
    for (auto begin = trail_.begin(); begin != trail_.end();) {
      const auto end = std::find_if(begin, trail_.end(),
                                    [&](const Trace::Node& node) { return node.level != begin->level; });
      const auto size = static_cast<std::size_t>(end - begin);
      std::vector<std::string> texts;
      for (auto node = begin; node != end && texts.size() < kMaxItems; ++node) {
        if (size <= kMaxItems || node == begin || graph.nodes.empty() ||
            std::ranges::binary_search(graph.nodes, node->position, {}, &Trace::Node::position)) {
          texts.push_back(trace_.text(*node));
          shown.push_back(*node);
        }
      }
      if (texts.size() < size) {
        texts.push_back(fmt::format("and {} more", size - texts.size()));
      }
      print_wrapped(texts);
      begin = end;
    }
    std::ranges::copy_if(graph.nodes, std::back_inserter(shown),
                         [](const Trace::Node& node) { return !node.literal; });
    if (std::ranges::any_of(
            shown, [&](const Trace::Node& node) { return node.nogood && !is_introduced_[*node.nogood]; })) {
      out_ << "  Nogoods\n";
    }
    std::ranges::for_each(shown, [&](const Trace::Node& node) { introduce(node.nogood); });
  }

  void print_conflict(const Trace::Conflict& conflict) {
    const std::vector<Trace::Node>& nodes = conflict.graph.nodes;
    const auto literal_of = [&](std::uint32_t node) { return trace_.text(nodes[node].literal.value()); };
    const auto label_of = [&](const Trace::Node& node) { return trace_.nogoods[node.nogood.value()].label; };
    line("Conflict {}, on level {}", conflicts_, conflict.level);
    print_trail(conflict.graph);
    out_ << "  Resolution\n";
    line("    {}  is violated: {}", set_text(conflict.graph.causes.back(), literal_of),
         label_of(nodes.back()));
    for_each_resolvent(conflict, [&](std::uint32_t pivot, const std::set<std::uint32_t>& resolvent) {
      line("    {}  by {} on {}", set_text(resolvent, literal_of), label_of(nodes[pivot]), literal_of(pivot));
    });
    if (conflict.learned_nogood) {
      is_introduced_[*conflict.learned_nogood] = true;
      line("  Learn {} = {}, with the first UIP {}", trace_.nogoods[*conflict.learned_nogood].label,
           set_text(conflict.learned, literal_of), literal_of(conflict.implication_points.front()));
      line("  Backjump to level {}\n", conflict.backjump);
    } else if (trace_.has_inputs) {
      line("  Reason {}: there is no solution for any input with these literals\n",
           set_text(conflict.learned, literal_of));
    } else {
      line("  The empty nogood is violated by every assignment\n");
    }
  }

  const Trace& trace_;
  std::ostream& out_;
  std::vector<Trace::Node> trail_;
  std::size_t conflicts_ = 0;
  std::vector<bool> is_introduced_;  // by nogood
};

}  // namespace

void print_trace(const Trace& trace, std::ostream& out) {
  TraceText(trace, out).print();
}

}  // namespace hexane::tools
