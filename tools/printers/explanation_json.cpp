#include <utility>

#include "tools/printers/explanation_printer.hpp"

namespace hexane::tools {

using analysis::Explanation;
using Kind = analysis::Question::Kind;

namespace {

class ExplanationJson final : public ExplanationPrinter {
 public:
  ExplanationJson(std::ostream& out, const grounder::Context& context, Kind kind)
      : json_(out), context_(context), kind_(kind) {}

  void on_reason(const analysis::Reason& reason) override {
    begin(Explanation::Result::kInconsistent);
    json_.begin_object();
    print_atoms("Present", reason.present);
    print_atoms("Absent", reason.absent);
    json_.key("Minimal").boolean(reason.is_minimal);
    json_.key("Rules").begin_array();
    for (const grounder::Location rule : reason.rules) {
      json_.begin_object(JsonWriter::Layout::kInline);
      json_.key("File").string(context_.files.name(rule.file));
      json_.key("Line").count(context_.files.line(rule));
      json_.end();
    }
    json_.end();
    json_.end();
  }

  void on_repair(const analysis::Repair& repair) override {
    begin(Explanation::Result::kInconsistent);
    json_.begin_object(JsonWriter::Layout::kInline);
    print_atoms("Add", repair.add);
    print_atoms("Remove", repair.remove);
    json_.end();
  }

  void end(const Explanation& explanation, const std::optional<Statistics>& statistics) override {
    begin(explanation.result);
    json_.end();
    if (const auto& check = explanation.check) {
      json_.key("IsReason").boolean(check->is_reason);
      json_.key("Minimal").boolean(check->is_reason && !check->smaller);
      if (!check->is_reason) {
        print_atoms("Counterexample", check->counterexample);
      }
    }
    json_.key("Complete").boolean(explanation.is_complete);
    if (statistics) {
      print_statistics(*statistics, json_);
    }
    json_.end();
  }

 private:
  /// Opens the document and its list, once.
  void begin(Explanation::Result result) {
    if (!std::exchange(has_begun_, true)) {
      json_.begin_object();
      json_.key("Result").string(name_of(result));
      json_.key(kind_ == Kind::kRepairs ? "Repairs" : "Reasons").begin_array();
    }
  }

  void print_atoms(std::string_view key, const std::vector<analysis::DomainAtom>& atoms) {
    json_.key(key).begin_array(JsonWriter::Layout::kInline);
    for (const analysis::DomainAtom& input : atoms) {
      json_.string(context_.symbols.to_string(input.atom));
    }
    json_.end();
  }

  JsonWriter json_;
  const grounder::Context& context_;
  Kind kind_;
  bool has_begun_ = false;
};

}  // namespace

std::unique_ptr<ExplanationPrinter> make_explanation_json_printer(std::ostream& out,
                                                                  const grounder::Context& context,
                                                                  const analysis::Question& question) {
  return std::make_unique<ExplanationJson>(out, context, question.kind);
}

}  // namespace hexane::tools
