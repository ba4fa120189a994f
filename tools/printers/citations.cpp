#include "tools/printers/citations.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "tools/printers/quoting.hpp"

namespace hexane::tools {
namespace {

Citation citation_of(const analysis::Step& step, const grounder::Context& context) {
  const bool has_place = step.rule.is_known();
  return {has_place ? context.files.name(step.rule.file) : "",
          has_place ? context.files.line(step.rule) : 0,
          step.rule,
          step.instance,
          step.comment,
          step.sentence,
          step.is_plain_enough ? step.plain : step.instance};
}

std::string heading_of(const std::vector<const Citation*>& group, bool is_plain) {
  const Citation& first = *group[0];
  std::int64_t total = 0;
  std::ranges::for_each(group, [&](const Citation* one) { total += one->weight; });
  std::string heading = "  " + first.place();
  if (first.weight != 0) {
    heading += fmt::format("  costs {}{}", total,
                           first.priority == 0 ? "" : fmt::format(" at priority {}", first.priority));
  }
  return heading + (is_plain || first.comment.empty() ? "" : "  % " + first.comment);
}

}  // namespace

std::vector<Citation> citations_of(const std::vector<analysis::Step>& instances,
                                   const grounder::Context& context) {
  std::vector<Citation> citations;
  std::ranges::for_each(instances,
                        [&](const analysis::Step& step) { citations.push_back(citation_of(step, context)); });
  return citations;
}

std::vector<Citation> citations_of(const std::vector<analysis::Payment>& payments,
                                   const grounder::Context& context) {
  std::vector<Citation> citations;
  for (const analysis::Payment& payment : payments) {
    Citation& citation = citations.emplace_back(citation_of(payment.instance, context));
    citation.weight = payment.weight;
    citation.priority = payment.priority;
  }
  return citations;
}

std::string citation_lines(const std::vector<Citation>& citations, bool is_plain) {
  std::map<std::int64_t, std::map<grounder::Location, std::vector<const Citation*>>, std::greater<>>
      by_priority;
  std::ranges::for_each(citations,
                        [&](const Citation& one) { by_priority[one.priority][one.rule].push_back(&one); });
  std::string text;
  for (const auto& [priority, groups] : by_priority) {
    for (const auto& [rule, group] : groups) {
      text += printable(heading_of(group, is_plain)) + '\n';
      for (const Citation* one : group) {
        const bool needs_weight =
            is_plain && one->weight != 0 && group.size() > 1 && one->plain != one->instance;
        const std::string line = is_plain
                                     ? one->plain + (needs_weight ? fmt::format(" [{}]", one->weight) : "")
                                     : one->instance + (one->sentence.empty() ? "" : "  % " + one->sentence);
        text += fmt::format("    {}\n", printable(line));
      }
    }
  }
  return text;
}

void print_words(const std::string& comment, const std::string& sentence, JsonWriter& json) {
  if (!comment.empty()) {
    json.key("Comment").string(comment);
  }
  if (!sentence.empty()) {
    json.key("Sentence").string(sentence);
  }
}

void print_citations(const std::vector<Citation>& citations, JsonWriter& json) {
  json.begin_array();
  for (const Citation& one : citations) {
    json.begin_object(JsonWriter::Layout::kInline);
    json.key("File").string(one.file);
    json.key("Line").count(one.line);
    json.key("Instance").string(one.instance);
    if (one.weight != 0) {
      json.key("Weight").integer(one.weight);
      json.key("Priority").integer(one.priority);
    }
    print_words(one.comment, one.sentence, json);
    json.end();
  }
  json.end();
}

}  // namespace hexane::tools
