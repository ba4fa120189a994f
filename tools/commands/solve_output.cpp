#include "tools/commands/solve_output.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <ctime>

#include "grounder/ground.hpp"

namespace hexane::tools {
namespace {

constexpr std::uint64_t kTimedModels = 1024;

double cpu_seconds() {
  return static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
}

}  // namespace

SolveOutput::SolveOutput(const SolveArguments& arguments, Session& session)
    : arguments_(arguments), session_(session) {
  session_.set_last_words([this] { give_up(); });
}

void SolveOutput::prepare(grounder::ast::Program& program) {
  is_dimacs_ = program.dimacs_file.has_value();
  if (arguments_.hides_facts) {
    grounder::evaluate_facts(program, session_.context, session_.control.sources());
    for (const grounder::ast::Fact& fact : program.facts) {
      hidden_.insert(session_.context.symbols.to_string(fact.atom));
    }
  }
}

hex::Task SolveOutput::task() {
  hex::Task result = arguments_.task;
  result.only_counts = arguments_.models == Printing::kNone;
  if (arguments_.costs == Printing::kAll) {
    result.on_lower_bound = [this](const solver::LowerBound& bound) {
      if (bound.lower < bound.costs[bound.priority]) {
        const std::scoped_lock lock(session_.control.sources().mutex());
        printer_->print_bound(bound);
        session_.out.flush();
      }
    };
  }
  return result;
}

hex::Summary& SolveOutput::begin_call(const hex::Task& its_task) {
  session_.set_last_words([this] { give_up(); },
                          [this] {
                            if (!printer_) {
                              begin();
                              return;
                            }
                            previous_call_end_ = call_end_;
                            printer_->next_call(previous_call_end_);
                            ++report_.calls;
                            report_.earlier_models += std::exchange(report_.summary, {}).models;
                          });
  session_.set_activity(report_.calls == 1 ? "solving" : fmt::format("solving, in call {}", report_.calls));
  report_.consequence_kind = its_task.consequences;
  report_.lists_costs = its_task.optimisation == hex::Task::OptimisationMode::kEnumerate;
  is_in_call_ = true;
  call_start_ = last_model_ = now();
  return report_.summary;
}

void SolveOutput::end_call() {
  if (!std::exchange(is_in_call_, false)) {
    return;
  }
  if (std::optional<Witness> last = std::exchange(held_, std::nullopt)) {
    if (arguments_.models == Printing::kAll) {
      last->symbols.reset();
      last->paid.reset();
    }
    print(std::move(*last), Printing::kLast);
  }
  if (report_.summary.is_exhausted) {
    ConsequenceCount& count = report_.consequences;
    count = {count.certain + (report_.consequence_kind == solver::Consequence::kCautious ? count.open : 0),
             0};
    report_.proof_seconds = now() - last_model_;
  }
  call_end_ = now();
  report_.solving_seconds += call_end_ - call_start_;
  if (arguments_.calls == Printing::kAll) {
    session_.set_last_words(nullptr);
    summarise_call();
  }
}

void SolveOutput::summarise_call() {
  SolveReport call = report_;
  call.earlier_models = 0;
  call.total_seconds = call_end_ - previous_call_end_;
  call.solving_seconds = call_end_ - call_start_;
  printer_->summarise_call(call);
}

std::unique_ptr<AnswerPrinter> SolveOutput::make_printer() {
  if (session_.arguments.is_json) {
    return make_json_printer(session_.out, PartHeader::of(arguments_, session_));
  }
  if (session_.arguments.is_silent) {
    return make_text_printer(nowhere_, false, {});
  }
  switch (arguments_.format) {
    case AnswerFormat::kDlv:
      return arguments_.csv_predicate ? make_csv_printer(session_.out, *arguments_.csv_predicate)
                                      : make_dlv_printer(session_.out);
    case AnswerFormat::kClingo:
      break;
  }
  TextStyle style = arguments_.style;
  style.banner = session_.application == nullptr ? "" : session_.application->banner;
  if (is_dimacs_ || session_.arguments.is_for_competition) {
    style.convention =
        is_dimacs_ ? TextStyle::Convention::kSatCompetition : TextStyle::Convention::kAspCompetition;
  }
  return make_text_printer(session_.out, arguments_.is_verbose, std::move(style));
}

bool SolveOutput::is_shown(std::string_view symbol) const {
  std::string_view name = symbol.substr(0, symbol.find('('));
  name.remove_prefix(name.starts_with('-') ? 1 : 0);
  return (arguments_.filter.empty() || std::ranges::count(arguments_.filter, name) > 0) &&
         !hidden_.contains(symbol);
}

// Not before the grounding is over, so that a mistake in the program leaves no half-printed document.
void SolveOutput::begin() {
  printer_ = make_printer();
  std::vector<std::string> inputs = session_.arguments.files;
  std::ranges::replace(inputs, "-", "stdin");
  printer_->begin(inputs);
  session_.out.flush();
  solving_start_ = now();
}

// Reads nothing that the search writes.
void SolveOutput::give_up() {
  if (!solving_start_) {
    begin();
  }
  printer_->end({.calls = report_.calls,
                 .earlier_models = report_.earlier_models,
                 .is_interrupted = true,
                 .is_out_of_time = session_.is_out_of_time(),
                 .total_seconds = now(),
                 .cpu_seconds = cpu_seconds()});
}

void SolveOutput::hint_at_explain() {
  if (session_.terminal.has_output && session_.terminal.has_messages && !is_dimacs_ &&
      arguments_.task.cost_bound.empty() && !arguments_.task.part) {
    session_.out.flush();
    session_.messages << "To see which facts are to blame, run 'hexane explain' on the same files.\n";
  }
}

void SolveOutput::add_contents(const hex::Model& model, std::span<const std::string> added,
                               Witness& witness) {
  std::vector<std::string>& symbols = witness.symbols.emplace();
  model.for_each_symbol(session_.context.symbols, [&](std::string_view text) {
    if (is_shown(text)) {
      symbols.emplace_back(text);
    }
  });
  if (model.has_assignment()) {
    witness.assigned = is_shown("__csp") ? model.values().size() : 0;
  }
  symbols.insert(symbols.end() - static_cast<std::ptrdiff_t>(witness.assigned.value_or(0)), added.begin(),
                 added.end());
  if (arguments_.itemises_costs && !model.costs.empty()) {
    witness.paid = citations_of(session_.control.paid_by(model), session_.context);
  }
}

void SolveOutput::on_model(const hex::Model& model, std::span<const std::string> added,
                           ModelPrinter own_printer) {
  const bool is_on_the_way = !model.costs.empty() && !model.is_optimal && !report_.lists_costs;
  const bool is_silent = (arguments_.models == Printing::kNone && arguments_.costs == Printing::kNone) ||
                         (arguments_.format == AnswerFormat::kDlv && is_on_the_way);
  if (report_.summary.models == 1) {
    session_.set_last_words(nullptr);
    report_.first_model_seconds = now() - call_start_;
  }
  if (model.estimate) {
    report_.consequences = {model.estimate->certain, model.estimate->open};
  }
  // Reading the clock for each of millions of silent models would cost as much as finding them.
  if (!is_silent || report_.summary.models < kTimedModels || report_.summary.models % kTimedModels == 0) {
    last_model_ = now();
    if (session_.progress) {
      session_.set_activity(fmt::format("solving, after {} answer sets", report_.summary.models));
    }
  }
  if (is_silent) {
    return;
  }
  Witness witness{.number = model.is_optimal ? report_.summary.optimal_models : report_.summary.models,
                  .costs = model.costs,
                  .priorities = model.priorities,
                  .seconds = last_model_,
                  .own_printer = std::move(own_printer)};
  if (arguments_.models != Printing::kNone) {
    add_contents(model, added, witness);
    witness.consequences = model.estimate ? std::optional(report_.consequences) : std::nullopt;
  }
  // "The last" means each optimal answer set, where these are enumerated.
  if (model.is_optimal && !model.estimate) {
    held_.reset();
    print(std::move(witness), Printing::kLast);
  } else {
    if (arguments_.models == Printing::kLast || arguments_.costs == Printing::kLast) {
      held_ = witness;
    }
    print(std::move(witness), Printing::kAll);
  }
}

// Prints the parts of a witness that are wanted at `level` or more often.
void SolveOutput::print(Witness witness, Printing level) {
  if (arguments_.models > level) {
    witness.symbols.reset();
    witness.consequences.reset();
    witness.paid.reset();
  }
  if (arguments_.costs > level) {
    witness.costs.clear();
  }
  if (witness.symbols || !witness.costs.empty()) {
    printer_->print(witness);
    session_.out.flush();
  }
}

Statistics SolveOutput::statistics() const {
  const hex::UnitStatistics units = session_.control.statistics();
  return {.grounding_seconds = report_.total_seconds - report_.solving_seconds + units.grounding_seconds,
          .solving_seconds = report_.solving_seconds - units.grounding_seconds - units.analysis_seconds,
          .analysis_seconds = units.analysis_seconds,
          .atoms = units.atoms,
          .rules = units.rules,
          .search = units.search,
          .sources = session_.control.sources().statistics(),
          .unit_evaluations = units.evaluations,
          .reasons_pushed = units.reasons_pushed};
}

ExitStatus SolveOutput::finish(bool is_interrupted) {
  session_.set_last_words(nullptr);
  if (!printer_) {
    begin();
  }
  // The result of an earlier step is not that of the program.
  if (is_interrupted && !is_in_call_) {
    report_.earlier_models += std::exchange(report_.summary, {}).models;
  }
  end_call();
  if (arguments_.calls == Printing::kLast) {
    summarise_call();
  }
  report_.is_interrupted = is_interrupted;
  report_.is_out_of_time = is_interrupted && session_.is_out_of_time();
  report_.total_seconds = now();
  report_.cpu_seconds = cpu_seconds();
  if (session_.arguments.has_statistics) {
    report_.statistics = statistics();
  }
  printer_->end(report_);
  const ExitStatus status = exit_status_of(report_);
  if (status == kUnsatisfiable) {
    hint_at_explain();
  }
  return status;
}

ExitStatus exit_status_of(const SolveReport& report) {
  const hex::Summary& summary = report.summary;
  if (report.is_interrupted) {
    return summary.models > 0 ? kSatisfiableAndInterrupted : kInterrupted;
  }
  if (summary.models == 0) {
    return summary.is_exhausted ? kUnsatisfiable : kSuccess;
  }
  return summary.is_exhausted ? kExhausted : kSatisfiable;
}

}  // namespace hexane::tools
