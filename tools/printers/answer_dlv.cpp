#include <fmt/format.h>

#include <utility>

#include "tools/printers/answer_printer.hpp"

namespace hexane::tools {

namespace {

/// One line per answer set, and nothing else.
class DlvPrinter final : public AnswerPrinter {
 public:
  DlvPrinter(std::ostream& out, std::vector<std::int64_t> priorities)
      : out_(out), priorities_(std::move(priorities)) {}

  void begin(const std::vector<std::string>& /*inputs*/) override {}

  void print(const Witness& witness) override {
    if (!witness.symbols) {
      return;
    }
    std::vector<std::string> levels;  // the lowest first
    for (std::size_t level = witness.costs.size(); level-- > 0;) {
      levels.push_back(fmt::format("[{}:{}]", witness.costs[level], priorities_[level]));
    }
    out_ << fmt::format("{{{}}}{}\n", fmt::join(*witness.symbols, ","),
                        levels.empty() ? "" : fmt::format(" <{}>", fmt::join(levels, ",")));
  }

  void end(const SolveReport& report) override {
    if (report.statistics) {
      print_statistics(*report.statistics, out_);
    }
  }

 private:
  std::ostream& out_;
  std::vector<std::int64_t> priorities_;
};

}  // namespace

std::unique_ptr<AnswerPrinter> make_dlv_printer(std::ostream& out, std::vector<std::int64_t> priorities) {
  return std::make_unique<DlvPrinter>(out, std::move(priorities));
}

}  // namespace hexane::tools
