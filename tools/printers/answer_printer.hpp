#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <ostream>
#include <string>
#include <string_view>
#include <vector>

#include "hex/search/answer_sets.hpp"
#include "tools/parts/part_header.hpp"
#include "tools/printers/citations.hpp"
#include "tools/printers/statistics.hpp"
#include "tools/printers/text_style.hpp"

namespace hexane::tools {

/// How many shown symbols are known to be consequences, and how many are undecided.
struct ConsequenceCount {
  std::uint64_t certain = 0;
  std::uint64_t open = 0;
};

/// Prints the symbols of a model as an application likes it. It gets the function that usually does.
using ModelPrinter = std::function<void(const std::function<void()>&)>;

/// What is printed of one model. `--quiet` may leave out the symbols or the costs.
struct Witness {
  std::uint64_t number = 0;
  std::optional<std::vector<std::string>> symbols;
  std::vector<solver::Weight> costs;
  std::vector<std::int64_t> priorities;
  std::optional<ConsequenceCount> consequences;
  /// When it was found, from the start of the run.
  double seconds = 0;
  /// With `--costs`. It is printed with the symbols.
  std::optional<std::vector<Citation>> paid;
  /// If it has an assignment: how many of the last symbols are that, as `__csp(x,2)`.
  std::optional<std::size_t> assigned;
  ModelPrinter own_printer;
};

struct SolveReport {
  std::string_view result() const;

  std::uint64_t all_models() const { return earlier_models + summary.models; }

  /// Of the last call of the solver.
  hex::Summary summary;
  std::uint64_t calls = 1;
  std::uint64_t earlier_models = 0;
  std::optional<solver::Consequence> consequence_kind;
  ConsequenceCount consequences;
  /// Costs were only listed, not minimised.
  bool lists_costs = false;
  bool is_interrupted = false;
  /// The interruption came from the time limit.
  bool is_out_of_time = false;
  double total_seconds = 0;
  double solving_seconds = 0;
  /// From the start of the search to the first model, and from the last model to its end.
  double first_model_seconds = 0;
  double proof_seconds = 0;
  double cpu_seconds = 0;
  std::optional<Statistics> statistics;
};

/// Prints the results of `solve`.
class AnswerPrinter {
 public:
  AnswerPrinter() = default;
  AnswerPrinter(const AnswerPrinter&) = delete;
  AnswerPrinter& operator=(const AnswerPrinter&) = delete;
  virtual ~AnswerPrinter() = default;

  virtual void begin(const std::vector<std::string>& inputs) = 0;
  /// Before each call of the solver but the first, with the time at which the one before it ended.
  virtual void next_call(double /*seconds*/) {}
  virtual void print(const Witness& witness) = 0;
  virtual void print_bound(const solver::LowerBound& /*bound*/) {}
  /// After the witnesses of a call, with a report on that call alone.
  virtual void summarise_call(const SolveReport& /*report*/) {}
  virtual void end(const SolveReport& report) = 0;
};

std::unique_ptr<AnswerPrinter> make_text_printer(std::ostream& out, bool is_verbose, TextStyle style);
std::unique_ptr<AnswerPrinter> make_json_printer(std::ostream& out, std::optional<PartHeader> part = {});
std::unique_ptr<AnswerPrinter> make_dlv_printer(std::ostream& out);
std::unique_ptr<AnswerPrinter> make_csv_printer(std::ostream& out, std::string predicate);

inline std::string_view SolveReport::result() const {
  if (summary.models == 0) {
    return summary.is_exhausted ? "UNSATISFIABLE" : "UNKNOWN";
  }
  return summary.is_optimum_proved ? "OPTIMUM FOUND" : "SATISFIABLE";
}

}  // namespace hexane::tools
