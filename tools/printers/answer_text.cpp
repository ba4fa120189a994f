#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <sstream>
#include <utility>

#include "tools/printers/answer_printer.hpp"

namespace hexane::tools {

namespace {

class TextPrinter final : public AnswerPrinter {
 public:
  TextPrinter(std::ostream& out, bool is_verbose, TextStyle style)
      : out_(out), is_verbose_(is_verbose), style_(std::move(style)) {
    if (style_.convention == Convention::kAspCompetition && style_.after_atom.empty()) {
      style_.after_atom = ".";
    }
  }

  void begin(const std::vector<std::string>& inputs) override {
    if (is_verbose_) {
      comment(fmt::format("{}\nReading from {}{}\nSolving...\n",
                          style_.banner.empty() ? "hexane version " HEXANE_VERSION : style_.banner,
                          inputs.empty() ? "stdin" : inputs.front(), inputs.size() > 1 ? " ..." : ""));
    }
  }

  void next_call(double /*seconds*/) override { comment(is_verbose_ ? "Solving...\n" : ""); }

  void print(const Witness& witness) override {
    if (witness.symbols) {
      if (is_verbose_) {
        comment(fmt::format("Answer: {}\n", witness.number));
      }
      const std::span<const std::string> symbols(*witness.symbols);
      const auto print_all = [&] {
        print_symbols(symbols.first(symbols.size() - witness.assigned.value_or(0)));
        if (witness.assigned) {
          print_assignment(symbols.last(*witness.assigned));
        }
      };
      if (witness.own_printer) {
        out_.flush();
        witness.own_printer([&] {
          print_all();
          out_.flush();
        });
      } else {
        print_all();
      }
    }
    if (const auto count = witness.consequences) {
      comment(fmt::format("Consequences: [{};{}]\n", count->certain, count->certain + count->open));
    }
    if (!witness.costs.empty()) {
      out_ << fmt::format("{} {}\n", style_.convention == Convention::kClingo ? "Optimization:" : "COST",
                          fmt::join(witness.costs, " "));
    }
    if (witness.paid) {
      comment(citation_lines(*witness.paid, false));
    }
  }

  void print_bound(const solver::LowerBound& bound) override {
    if (!is_verbose_ || style_.convention != Convention::kClingo) {
      return;
    }
    out_ << "Progression : ";
    for (std::size_t priority = 0; priority < bound.priority; ++priority) {
      out_ << bound.costs[priority] << ' ';
    }
    const solver::Weight upper = bound.costs[bound.priority];
    out_ << fmt::format("[{:>{}};{}]", bound.lower, fmt::formatted_size("{}", upper), upper);
    if (bound.lower != 0) {
      out_ << fmt::format(" (Error: {:g})", static_cast<double>(upper - bound.lower) /
                                                std::abs(static_cast<double>(bound.lower)));
    }
    out_ << '\n';
  }

  void summarise_call(const SolveReport& report) override {
    print_result(report);
    if (is_verbose_) {
      comment("\n");
      print_models(report);
      print_time(report);
      comment("\n");
    }
  }

  void end(const SolveReport& report) override {
    print_result(report);
    if (!is_verbose_ && !report.statistics) {
      return;
    }
    comment("\n");
    if (report.is_out_of_time) {
      line("TIME LIMIT", 1);
    }
    if (report.is_interrupted) {
      line("INTERRUPTED", 1);
    }
    print_models(report);
    line("Calls", report.calls);
    print_time(report);
    line("CPU Time", fmt::format("{:.3f}s", report.cpu_seconds));
    if (report.statistics) {
      std::ostringstream text;
      print_statistics(*report.statistics, text);
      comment(text.str());
    }
  }

 private:
  using Convention = TextStyle::Convention;

  /// Prints whole lines that a competition does not read.
  void comment(std::string_view lines) {
    constexpr std::array<std::string_view, 3> kMarks{"", "% ", "c "};
    while (!lines.empty()) {
      const std::size_t length = std::min(lines.find('\n'), lines.size() - 1) + 1;
      out_ << kMarks[static_cast<std::size_t>(style_.convention)] << lines.substr(0, length);
      lines.remove_prefix(length);
    }
  }

  void print_assignment(std::span<const std::string> symbols) {
    std::vector<std::string> pairs;
    for (const std::string& symbol : symbols) {
      std::string& pair =
          pairs.emplace_back(symbol.begin() + std::ssize(std::string_view("__csp(")), symbol.end() - 1);
      pair[pair.rfind(',')] = '=';
    }
    comment(fmt::format("Assignment:\n{}\n", fmt::join(pairs, " ")));
  }

  void print_symbols(std::span<const std::string> symbols) {
    if (style_.convention == Convention::kSatCompetition) {
      out_ << fmt::format("v {}{}0\n", fmt::join(symbols, " "), symbols.empty() ? "" : " ");
      return;
    }
    std::string text = style_.convention == Convention::kAspCompetition ? "ANSWER\n" : "";
    if (!symbols.empty()) {
      text += fmt::format("{}{}{}", style_.before_atom,
                          fmt::join(symbols, style_.after_atom + style_.separator + style_.before_atom),
                          style_.after_atom);
    }
    out_ << text << '\n';
  }

  void print_result(const SolveReport& report) {
    const hex::Summary& summary = report.summary;
    if (style_.convention != Convention::kAspCompetition) {
      out_ << (style_.convention == Convention::kSatCompetition ? "s " : "") << report.result() << '\n';
    } else if (summary.models == 0) {
      out_ << (summary.is_exhausted ? "INCONSISTENT\n" : "UNKNOWN\n");
    } else if (summary.is_optimum_proved) {
      out_ << "OPTIMUM\n";
    }
  }

  template <typename Value>
  void line(std::string_view label, const Value& value) {
    comment(fmt::format("{:<13}: {}\n", label, value));
  }

  void print_time(const SolveReport& report) {
    line("Time",
         fmt::format("{:.3f}s (Solving: {:.2f}s 1st Model: {:.2f}s Unsat: {:.2f}s)", report.total_seconds,
                     report.solving_seconds, report.first_model_seconds, report.proof_seconds));
  }

  void print_models(const SolveReport& report) {
    const hex::Summary& summary = report.summary;
    const std::string_view more = summary.is_exhausted ? "" : "+";
    const bool has_consequences = report.consequence_kind && summary.models > 0;
    line("Models", fmt::format("{}{}", report.all_models(), more));
    if (has_consequences) {
      line(report.consequence_kind == solver::Consequence::kBrave ? "  Brave" : "  Cautious",
           summary.is_exhausted ? "yes" : "unknown");
    }
    if (!summary.costs.empty()) {
      line("  Optimum", summary.is_optimum_proved ? "yes" : "unknown");
      if (summary.optimal_models > 1) {
        line("  Optimal", summary.optimal_models);
      }
      if (!report.lists_costs) {
        line("Optimization", fmt::format("{}", fmt::join(summary.costs, " ")));
      }
    }
    if (has_consequences) {
      line("Consequences", fmt::format("{}{}", report.consequences.certain, more));
    }
  }

  std::ostream& out_;
  bool is_verbose_;
  TextStyle style_;
};

}  // namespace

std::unique_ptr<AnswerPrinter> make_text_printer(std::ostream& out, bool is_verbose, TextStyle style) {
  return std::make_unique<TextPrinter>(out, is_verbose, std::move(style));
}

}  // namespace hexane::tools
