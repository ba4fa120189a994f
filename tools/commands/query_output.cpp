#include "tools/commands/query_output.hpp"

#include <fmt/format.h>

#include "tools/control/query.hpp"
#include "tools/printers/json_writer.hpp"

namespace hexane::tools {
namespace {

bool holds(const Query& query, const Query::Result& result) {
  return query.is_brave() == result.evidence.has_value();
}

void print_query_text(const Query& query, const Query::Result& result, AnswerFormat format,
                      std::ostream& out) {
  if (query.is_ground()) {
    out << fmt::format(
        "{} is {} {}{}\n", query.text(), query.is_brave() ? "bravely" : "cautiously", holds(query, result),
        result.evidence ? fmt::format(", evidenced by {{{}}}", fmt::join(*result.evidence, ",")) : "");
  }
  for (const Query::Atoms& atoms : result.instances) {
    out << (format == AnswerFormat::kDlv ? fmt::format("{{{}}}\n", fmt::join(atoms, ","))
                                         : fmt::format("{}\n", fmt::join(atoms, " ")));
  }
  if (!query.is_ground() && result.instances.empty() && result.has_answer_set &&
      format != AnswerFormat::kDlv) {
    out << fmt::format("No instance of {} holds in {} answer set.\n", query.text(),
                       query.is_brave() ? "any" : "every");
  }
}

void print_query_json(const Query& query, const std::optional<Query::Result>& result, std::ostream& out) {
  JsonWriter json(out);
  json.begin_object();
  json.key("Query").string(query.text());
  json.key("Mode").string(query.is_brave() ? "brave" : "cautious");
  if (!result) {
    json.key("Result").string("UNKNOWN");
    json.end();
    return;
  }
  json.key("Result").string(result->has_answer_set ? "SATISFIABLE" : "UNSATISFIABLE");
  if (query.is_ground()) {
    json.key("Holds").boolean(holds(query, *result));
  } else {
    json.key("Instances").begin_array();
    std::ranges::for_each(result->instances, [&](const Query::Atoms& atoms) { json.strings(atoms); });
    json.end();
  }
  if (result->evidence) {
    json.key("Evidence").strings(*result->evidence);
  }
  json.end();
}

}  // namespace

ExitStatus answer_query(const SolveArguments& arguments, Session& session) {
  if (arguments.task.part || arguments.task.heuristics.lists_only_preferred ||
      !arguments.task.cost_bound.empty()) {
    throw grounder::InputError(session.control.text().query.value().location,
                               "a query cannot go with --part, domRec or a bound on the costs");
  }
  session.set_last_words([] {});
  Query query(session.control, arguments.query_mode.value_or(solver::Consequence::kCautious), arguments.task);
  std::optional<Query::Result> result;
  ExitStatus if_open = kSuccess;
  try {
    session.check_program();
    result = query.answer();
  } catch (const solver::Interrupted&) {
    if_open = kInterrupted;
  }
  session.set_last_words(nullptr);
  if (session.arguments.is_json) {
    print_query_json(query, result, session.out);
  } else if (result && !session.arguments.is_silent) {
    print_query_text(query, *result, arguments.format, session.out);
  } else if (!session.arguments.is_silent) {
    session.out << "UNKNOWN\n";
  }
  if (!result) {
    return if_open;
  }
  if (!result->has_answer_set) {
    session.messages << "hexane: note: the program has no answer set, so every query is cautiously true and "
                        "bravely false\n";
  }
  return result->has_answer_set ? kExhausted : kUnsatisfiable;
}

}  // namespace hexane::tools
