#include <fmt/format.h>

#include <cstdint>
#include <memory>
#include <ostream>
#include <utility>
#include <vector>

#include "tools/printers/answer_printer.hpp"

namespace hexane::tools {

namespace {

/// One line per answer set, and nothing else.
class DlvPrinter final : public AnswerPrinter {
 public:
  explicit DlvPrinter(std::ostream& out) : out_(out) {}

  void begin(const std::vector<std::string>& /*inputs*/) override {}

  void print(const Witness& witness) override {
    if (!witness.symbols) {
      return;
    }
    std::vector<std::string> levels;  // the lowest first
    for (std::size_t level = witness.costs.size(); level-- > 0;) {
      levels.push_back(fmt::format("[{}:{}]", witness.costs[level], witness.priorities[level]));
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
};

}  // namespace

std::unique_ptr<AnswerPrinter> make_dlv_printer(std::ostream& out) {
  return std::make_unique<DlvPrinter>(out);
}

}  // namespace hexane::tools
