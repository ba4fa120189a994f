#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <cstdint>
#include <ostream>
#include <set>
#include <sstream>
#include <stop_token>
#include <string>
#include <string_view>
#include <variant>

#include "analysis/trace/nogood_files.hpp"
#include "solver/support/interrupt.hpp"
#include "tools/printers/quoting.hpp"
#include "tools/trace/drawing.hpp"
#include "tools/trace/graphviz.hpp"
#include "tools/trace/trace_printers.hpp"

namespace hexane::tools {
namespace {

using analysis::Trace;

constexpr std::string_view kPage =
#include "embedded/page.html.inc"
    ;
constexpr std::string_view kStyle =
#include "embedded/page.css.inc"
    ;
constexpr std::string_view kScript =
#include "embedded/page.js.inc"
    ;
constexpr std::string_view kExercise =
#include "embedded/exercise.js.inc"
    ;

using Json = nlohmann::json;

template <typename Items, typename Convert>
Json json_list(const Items& items, const Convert& convert) {
  Json list = Json::array();
  std::ranges::transform(items, std::back_inserter(list), convert);
  return list;
}

template <typename Value>
Json or_null(const std::optional<Value>& value) {
  return value ? Json(*value) : Json();
}

/// Makes what page.js reads. It calls a node by its position on the trail.
class PageData {
 public:
  PageData(const Trace& trace, const grounder::Context& context)
      : trace_(trace), files_(context.files), stop_(context.stop) {}

  Json make() {
    Json data{{"result", trace_.result_name()},
              {"hasInputs", trace_.has_inputs},
              {"nogoods", json_list(trace_.nogoods, [&](const auto& one) { return nogood(one); })},
              {"events", json_list(trace_.events, [&](const auto& one) { return event(one); })},
              {"conflicts", json_list(trace_.conflicts, [&](const auto& one) { return conflict(one); })},
              {"solution", trace_.solution.nodes.empty() ? Json() : picture(trace_.solution, nullptr)}};
    data["files"] = json_list(used_files_, [&](std::uint32_t one) { return file(one); });
    return data;
  }

 private:
  Json picture(const Trace::Graph& graph, const Trace::Conflict* conflict) const {
    solver::throw_if_stopped(stop_);
    const std::string svg = render_svg(draw_plain(trace_, graph, conflict));
    return svg.substr(std::min(svg.find("<svg"), svg.size()));
  }

  Json nogood(const Trace::Nogood& nogood) {
    const auto lines = [&](grounder::Location location) {
      used_files_.insert(location.file);
      const bool is_one_line = analysis::is_nogood_file(files_.name(location.file));
      return Json{location.file, files_.line(location),
                  is_one_line ? files_.line(location) : end_line(location, files_)};
    };
    return {{"label", nogood.label},
            {"origin", nogood.origin},
            {"instances", instances_of(nogood)},
            {"literals",
             json_list(nogood.literals, [&](solver::Literal literal) { return trace_.text(literal); })},
            {"lines", json_list(nogood.locations, lines)}};
  }

  Json event(const Trace::Event& event) const {
    if (const auto* node = std::get_if<Trace::Node>(&event)) {
      return {{"literal", trace_.text(node->literal.value())},
              {"level", node->level},
              {"nogood", or_null(node->nogood)}};
    }
    const auto* backjump = std::get_if<Trace::Backjump>(&event);
    return backjump == nullptr ? Json::object()
                               : Json{{"level", backjump->level}, {"keep", backjump->trail_size}};
  }

  Json conflict(const Trace::Conflict& conflict) const {
    const auto position = [&](std::uint32_t node) { return conflict.graph.nodes[node].position; };
    return {{"level", conflict.level},
            {"backjump", conflict.backjump},
            {"violated", conflict.graph.nodes.back().nogood.value()},
            {"learned", or_null(conflict.learned_nogood)},
            {"pivots", json_list(conflict.pivots, position)},
            {"uips", json_list(conflict.implication_points, position)},
            {"picture", picture(conflict.graph, &conflict)}};
  }

  Json file(std::uint32_t file) const {
    Json lines = Json::array();
    std::istringstream text{std::string(files_.text(file))};
    for (std::string line; std::getline(text, line);) {
      lines.push_back(printable(line));
    }
    return {{"id", file}, {"name", printable(files_.name(file))}, {"lines", lines}};
  }

  const Trace& trace_;
  const grounder::SourceFiles& files_;
  std::stop_token stop_;
  std::set<std::uint32_t> used_files_;
};

}  // namespace

std::string trace_page(const Trace& trace, const grounder::Context& context) {
  const std::string text =
      PageData(trace, context).make().dump(-1, ' ', false, Json::error_handler_t::replace);
  // Without a '<', no text can end the script element.
  std::string data;
  std::ranges::for_each(
      text, [&](char character) { data += character == '<' ? "\\u003c" : std::string(1, character); });
  return fmt::format(fmt::runtime(kPage), fmt::arg("style", kStyle), fmt::arg("script", kScript),
                     fmt::arg("exercise", kExercise), fmt::arg("data", data));
}

}  // namespace hexane::tools
