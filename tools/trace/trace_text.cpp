#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <optional>
#include <ostream>
#include <set>
#include <span>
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

  /// `first` is the first event to print.
  void print_events(std::size_t first) {
    for (std::size_t index = 0; index < trace_.events.size(); ++index) {
      const bool is_conflict = replay(trace_.events[index]);
      const auto* node = std::get_if<Trace::Node>(&trace_.events[index]);
      if (index >= first && is_conflict) {
        out_ << '\n';
        print_conflict(trace_.conflicts[conflicts_ - 1]);
      } else if (index >= first && node != nullptr && node->nogood) {
        line("  {}", describe_node(trace_, *node));
      }
    }
  }

  void print() {
    for (const Trace::Event& event : trace_.events) {
      if (replay(event)) {
        print_conflict(trace_.conflicts[conflicts_ - 1]);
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

  /// Returns whether the event is a conflict.
  bool replay(const Trace::Event& event) {
    const bool is_conflict = !Trace::apply(event, trail_);
    conflicts_ += is_conflict ? 1 : 0;
    return is_conflict;
  }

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
      line("    {} = {}  {}{}", nogood.label,
           set_text(nogood.literals, [&](auto literal) { return trace_.text(literal); }), nogood.origin,
           nogood.instances.size() == 1 ? "  " + nogood.instances[0] : "");
      if (nogood.instances.size() > 1) {
        line("        {}", instances_of(nogood));
      }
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
      const bool is_first = conflict.learned.back() == conflict.implication_points.front();
      line("  Learn {} = {}, with the {} UIP {}", trace_.nogoods[*conflict.learned_nogood].label,
           set_text(conflict.learned, literal_of), is_first ? "first" : "last",
           literal_of(conflict.learned.back()));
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

std::string instances_of(const Trace::Nogood& nogood) {
  constexpr std::size_t kMaxInstances = 3;
  const std::size_t count = std::min(nogood.instances.size(), kMaxInstances);
  return fmt::format("{}{}", fmt::join(std::span(nogood.instances).first(count), "  "),
                     count < nogood.instances.size() ? "  ..." : "");
}

std::string describe_node(const Trace& trace, const Trace::Node& node) {
  const solver::Literal literal = node.literal.value();
  if (!node.nogood) {
    return fmt::format("{}@{} is {}", trace.text(literal), node.level,
                       node.level == 0 ? "an input" : "a decision");
  }
  const Trace::Nogood& nogood = trace.nogoods[*node.nogood];
  std::vector<std::string> causes;
  for (const solver::Literal cause : nogood.literals) {
    if (cause != ~literal) {
      causes.push_back(trace.text(cause));
    }
  }
  return fmt::format("{}@{} follows {}{}{}by {}{}{}", trace.text(literal), node.level,
                     causes.empty() ? "" : "from ", fmt::join(causes, ", "), causes.empty() ? "" : " ",
                     nogood.origin, nogood.instances.empty() ? "" : "  ", instances_of(nogood));
}

void print_events(const Trace& trace, std::size_t first, std::ostream& out) {
  TraceText(trace, out).print_events(first);
}

void print_trace(const Trace& trace, std::ostream& out) {
  TraceText(trace, out).print();
}

}  // namespace hexane::tools
