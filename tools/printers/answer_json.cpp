#include <algorithm>
#include <utility>

#include "tools/printers/answer_printer.hpp"

namespace hexane::tools {

namespace {

using Layout = JsonWriter::Layout;

class JsonPrinter final : public AnswerPrinter {
 public:
  JsonPrinter(std::ostream& out, std::optional<PartHeader> part) : json_(out), part_(std::move(part)) {}

  void begin(const std::vector<std::string>& inputs) override {
    json_.begin_object();
    json_.key("Solver").string("hexane version " HEXANE_VERSION);
    json_.key("Input").strings(inputs);
    if (part_) {
      part_->print(json_);
    }
    json_.key("Call").begin_array();
    begin_call(0);
  }

  void next_call(double seconds) override {
    end_call(seconds);
    begin_call(seconds);
  }

  void print(const Witness& witness) override {
    if (!std::exchange(has_witnesses_, true)) {
      json_.key("Witnesses").begin_array();
    }
    json_.begin_object();
    json_.key("Time").seconds(witness.seconds);
    if (witness.symbols) {
      json_.key("Value").strings(*witness.symbols);
    }
    if (witness.consequences) {
      print_consequences(*witness.consequences);
    }
    print_costs(witness.costs);
    if (witness.paid) {
      print_citations(*witness.paid, json_.key("Paid"));
    }
    json_.end();
  }

  void summarise_call(const SolveReport& report) override {
    end_witnesses();
    json_.key("Result").string(report.result());
    print_models(report);
  }

  void end(const SolveReport& report) override {
    end_call(report.total_seconds);
    json_.end();
    if (report.summary.shares) {
      json_.key("Shares").string(std::to_string(*report.summary.shares));
    }
    json_.key("Result").string(report.result());
    if (report.is_out_of_time) {
      json_.key("TIME LIMIT").count(1);
    }
    if (report.is_interrupted) {
      json_.key("INTERRUPTED").count(1);
    }
    print_models(report);
    json_.key("Calls").count(report.calls);
    json_.key("Time").begin_object();
    json_.key("Total").seconds(report.total_seconds);
    json_.key("Solve").seconds(report.solving_seconds);
    json_.key("Model").seconds(report.first_model_seconds);
    json_.key("Unsat").seconds(report.proof_seconds);
    json_.key("CPU").seconds(report.cpu_seconds);
    json_.end();
    if (report.statistics) {
      print_statistics(*report.statistics, json_);
    }
    json_.end();
  }

 private:
  void begin_call(double seconds) {
    json_.begin_object();
    json_.key("Start").seconds(seconds);
  }

  void end_witnesses() {
    if (std::exchange(has_witnesses_, false)) {
      json_.end();
    }
  }

  void end_call(double seconds) {
    end_witnesses();
    json_.key("Stop").seconds(seconds);
    json_.end();
  }

  void print_costs(const std::vector<solver::Weight>& costs) {
    if (!costs.empty()) {
      json_.key("Costs").begin_array(Layout::kInline);
      std::ranges::for_each(costs, [&](solver::Weight cost) { json_.integer(cost); });
      json_.end();
    }
  }

  void print_consequences(ConsequenceCount count) {
    json_.key("Consequences").begin_object(Layout::kInline);
    json_.key("True").count(count.certain);
    json_.key("Open").count(count.open);
    json_.end();
  }

  void print_models(const SolveReport& report) {
    const hex::Summary& summary = report.summary;
    json_.key("Models").begin_object();
    json_.key("Number").count(report.all_models());
    json_.key("More").string(summary.is_exhausted ? "no" : "yes");
    if (report.consequence_kind && summary.models > 0) {
      json_.key(report.consequence_kind == solver::Consequence::kBrave ? "Brave" : "Cautious")
          .string(summary.is_exhausted ? "yes" : "unknown");
      print_consequences(report.consequences);
    }
    if (!summary.costs.empty()) {
      json_.key("Optimum").string(summary.is_optimum_proved ? "yes" : "unknown");
      json_.key("Optimal").count(summary.optimal_models);
      if (!report.lists_costs) {
        print_costs(summary.costs);
      }
    }
    json_.end();
  }

  JsonWriter json_;
  std::optional<PartHeader> part_;
  bool has_witnesses_ = false;
};

}  // namespace

std::unique_ptr<AnswerPrinter> make_json_printer(std::ostream& out, std::optional<PartHeader> part) {
  return std::make_unique<JsonPrinter>(out, std::move(part));
}

}  // namespace hexane::tools
