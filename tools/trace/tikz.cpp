#include "tools/trace/tikz.hpp"

#include <boost/algorithm/string/classification.hpp>
#include <boost/algorithm/string/split.hpp>
#include <boost/locale/utf.hpp>
#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "tools/printers/quoting.hpp"
#include "tools/trace/drawing.hpp"
#include "tools/trace/graphviz.hpp"

namespace hexane::tools {
namespace {

using analysis::Trace;

/// In the typewriter font, which has every character of ASCII at its own code.
std::string latex_text(const std::string& text) {
  const std::map<char32_t, std::string_view> in_math{{U'δ', "\\delta"}, {U'λ', "\\lambda"}, {U'⊥', "\\bot"}};
  constexpr std::u32string_view kNoAccentedLetters = U"ÐðÞþ×÷";
  const std::string valid = printable(text);
  std::string result;
  for (auto next = valid.begin(); next != valid.end();) {
    const auto start = next;
    const char32_t point = boost::locale::utf::utf_traits<char>::decode(next, valid.end());
    if (in_math.contains(point)) {
      result += fmt::format("${}$", in_math.at(point));
    } else if (point < 0x80 && std::string_view("\\{}$&#^_%~\"`<>|").find(*start) != std::string_view::npos) {
      result += fmt::format("{{\\char{}}}", static_cast<int>(point));
    } else if (point < 0x80 || (point >= 0xC0 && point <= 0xFF &&
                                kNoAccentedLetters.find(point) == std::u32string_view::npos)) {
      result.append(start, next);
    } else {
      // pdflatex stops at a character that it has no font for.
      result += fmt::format("<U+{:04X}>", static_cast<std::uint32_t>(point));
    }
  }
  return "\\texttt{" + result + "}";
}

std::vector<std::string> split_at(const std::string& text, const char* separators) {
  std::vector<std::string> parts;
  boost::split(parts, text, boost::is_any_of(separators));
  return parts;
}

class TikzPicture {
 public:
  TikzPicture(const Trace& trace, std::size_t index, Sheet sheet)
      : trace_(trace),
        conflict_(trace.conflicts[index]),
        is_exam_(sheet == Sheet::kExam),
        layout_(nlohmann::json::parse(run_graphviz(
            is_exam_ ? draw_plain(trace, conflict_.graph, &conflict_) : draw_conflict(trace, index),
            "json0"))) {}

  std::string write() && {
    out_ =
        "% Needs "
        "\\usepackage{tikz}.\n\\par\\noindent\\resizebox{\\ifdim\\width>"
        "\\linewidth\\linewidth\\else\\width\\fi}{!}{%\n"
        "\\begin{tikzpicture}[x=0.75pt, y=0.75pt, font=\\fontsize{9}{11}\\selectfont, >=stealth,\n"
        "    literal/.style={draw, rounded corners=3pt, inner sep=0pt, align=center}]\n";
    for (const nlohmann::json& object : layout_.at("objects")) {
      object.contains("bb") ? write_level(object) : write_node(object);
    }
    std::ranges::for_each(layout_.value("edges", nlohmann::json::array()),
                          [&](const nlohmann::json& edge) { write_edge(edge); });
    out_ += "\\end{tikzpicture}}\n\\par\\smallskip\n";
    write_analysis();
    return std::move(out_);
  }

 private:
  void write_level(const nlohmann::json& cluster) {
    const std::vector<std::string> box = split_at(cluster.at("bb"), ",");
    out_ += fmt::format(
        "  \\draw[gray, rounded corners] ({0},{1}) rectangle ({2},{3}) ({0},{3}) node[below right] "
        "{{{4}}};\n",
        box.at(0), box.at(1), box.at(2), box.at(3), cluster.at("label").get<std::string>());
  }

  void write_node(const nlohmann::json& object) {
    constexpr double kPointsPerInch = 72 * 0.75;
    const std::string name = object.at("name");
    const auto& nodes = conflict_.graph.nodes;
    const auto node = std::ranges::find(
        nodes, name, [](const Trace::Node& one) { return fmt::format("n{}", one.position); });
    std::string style;
    style += object.value("fillcolor", "") == "#d9d9d9" ? ", fill=black!15" : "";
    style += object.value("penwidth", "") == "2.5" ? ", very thick" : "";
    style += object.value("peripheries", "") == "2" ? ", double, double distance=1.5pt" : "";
    style += node == nodes.end() ? ", dotted" : "";
    style += node != nodes.end() && !node->nogood ? ", sharp corners" : "";
    out_ +=
        fmt::format("  \\node[literal, minimum width={:.1f}pt, minimum height={:.1f}pt{}] at ({}) {{{}}};\n",
                    kPointsPerInch * std::stod(object.at("width").get<std::string>()),
                    kPointsPerInch * std::stod(object.at("height").get<std::string>()), style,
                    object.at("pos").get<std::string>(),
                    node == nodes.end() ? object.at("label").get<std::string>() : label_of(*node));
  }

  std::string label_of(const Trace::Node& node) const {
    constexpr std::size_t kMaxCharacters = 60;
    if (is_exam_ && node.literal && node.nogood) {
      return "\\rule[-2pt]{2.5em}{0.4pt}" + latex_text("/" + trace_.nogoods[*node.nogood].label);
    }
    std::string label = latex_text(printable(trace_.text(node), kMaxCharacters));
    if (!node.nogood) {
      label += node.level == 0 ? "\\\\input" : "\\\\decision";
    }
    const std::vector<std::uint32_t>& points = conflict_.implication_points;
    const auto point = std::ranges::find(
        points, node.position, [&](std::uint32_t one) { return conflict_.graph.nodes[one].position; });
    if (!is_exam_ && point != points.end()) {
      label += point == points.begin() ? "\\\\first UIP" : "\\\\UIP";
    }
    return label;
  }

  // Graphviz gives the arrow's tip as `e,x,y`, and then the points of a Bézier spline.
  void write_edge(const nlohmann::json& edge) {
    const std::vector<std::string> points = split_at(edge.at("pos"), " ");
    out_ += fmt::format("  \\draw[->{}] ({})",
                        edge.value("style", "") == "dashed" ? ", dashed, very thick" : "", points.at(1));
    for (std::size_t next = 2; next + 2 < points.size(); next += 3) {
      out_ +=
          fmt::format(" .. controls ({}) and ({}) .. ({})", points[next], points[next + 1], points[next + 2]);
    }
    out_ += fmt::format(" -- ({});\n", points[0].substr(2));
  }

  void write_analysis() {
    const auto say = [&](std::string_view what, const std::string& answer) {
      out_ += fmt::format("{{\\noindent{} {} {}\\par}}\n", is_exam_ ? "" : "\\raggedright", what,
                          is_exam_ ? "\\rule{0pt}{2em}\\hrulefill" : latex_text(answer));
    };
    std::set<Trace::NogoodId> used;
    for (const Trace::Node& node : conflict_.graph.nodes) {
      if (node.nogood && layout_has(node)) {
        used.insert(*node.nogood);
      }
    }
    for (const Trace::NogoodId id : used) {
      out_ += fmt::format("{{\\noindent\\raggedright\\small {}\\par}}\n",
                          latex_text(trace_.nogoods[id].label + " = " + set_of(trace_.nogoods[id].literals)));
    }
    std::vector<solver::Literal> learned;
    std::ranges::for_each(conflict_.learned, [&](std::uint32_t node) {
      learned.push_back(conflict_.graph.nodes[node].literal.value());
    });
    if (!conflict_.learned_nogood) {
      say("Resolution leaves:", set_of(learned));
      return;
    }
    say("First UIP:",
        trace_.text(conflict_.graph.nodes[conflict_.implication_points.front()].literal.value()));
    say("Learned nogood:", set_of(learned));
    say("Backjump to level:", std::to_string(conflict_.backjump));
  }

  bool layout_has(const Trace::Node& node) const {
    return std::ranges::any_of(layout_.at("objects"), [&](const nlohmann::json& object) {
      return object.at("name") == fmt::format("n{}", node.position);
    });
  }

  std::string set_of(const std::vector<solver::Literal>& literals) const {
    std::vector<std::string> texts;
    std::ranges::for_each(literals, [&](solver::Literal literal) { texts.push_back(trace_.text(literal)); });
    return fmt::format("{{{}}}", fmt::join(texts, ", "));
  }

  const Trace& trace_;
  const Trace::Conflict& conflict_;
  bool is_exam_;
  nlohmann::json layout_;
  std::string out_;
};

}  // namespace

std::string conflict_in_tikz(const Trace& trace, std::size_t index, Sheet sheet) {
  return TikzPicture(trace, index, sheet).write();
}

}  // namespace hexane::tools
