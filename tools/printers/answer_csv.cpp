#include <boost/algorithm/string/replace.hpp>
#include <fmt/format.h>

#include <algorithm>

#include "grounder/syntax/parser.hpp"
#include "tools/printers/answer_printer.hpp"

namespace hexane::tools {
namespace {

/// One table per answer set, with an empty line between them.
class CsvPrinter final : public AnswerPrinter {
 public:
  CsvPrinter(std::ostream& out, std::string predicate) : out_(out), start_(std::move(predicate) + "(") {}

  void begin(const std::vector<std::string>& /*inputs*/) override {}
  void end(const SolveReport& /*report*/) override {}

  void print(const Witness& witness) override {
    if (!witness.symbols) {
      return;
    }
    out_ << (std::exchange(is_first_, false) ? "" : "\n");
    std::vector<grounder::Symbol> rows;
    for (const std::string& text : *witness.symbols) {
      if (text.starts_with(start_)) {
        rows.push_back(grounder::parse_value(text, symbols_));
        if (rows.back().is_none()) {
          throw grounder::InputError({}, fmt::format("--csvoutput cannot write {} as a row", text));
        }
      }
    }
    std::ranges::sort(rows, [&](grounder::Symbol a, grounder::Symbol b) {
      const grounder::Tuple first = symbols_.arguments(a);
      return std::is_lt(first[0] == symbols_.arguments(b)[0]
                            ? symbols_.compare(a, b)
                            : symbols_.compare(first[0], symbols_.arguments(b)[0]));
    });
    for (const grounder::Symbol row : rows) {
      std::vector<std::string> cells;
      std::ranges::for_each(symbols_.arguments(row).subspan(1),
                            [&](grounder::Symbol term) { cells.push_back(cell_for(term)); });
      // An empty line would end the table.
      const std::string line = fmt::format("{}", fmt::join(cells, ";"));
      out_ << (line.empty() ? "\"\"" : line) << '\n';
    }
  }

 private:
  std::string cell_for(grounder::Symbol term) const {
    std::string text = term.kind() == grounder::Symbol::Kind::kString
                           ? std::string(symbols_.text(symbols_.name(term)))
                           : symbols_.to_string(term);
    // A spreadsheet would run it as a formula.
    const std::size_t first = text.find_first_not_of(" \n");
    if (!term.is_integer() && first != std::string::npos && text.find_first_of("=+-@\t\r") == first) {
      text.insert(0, "'");
    }
    if (text.find_first_of(";,\t\"\n\r") == std::string::npos) {
      return text;
    }
    return '"' + boost::replace_all_copy(text, "\"", "\"\"") + '"';
  }

  std::ostream& out_;
  std::string start_;
  grounder::SymbolTable symbols_;
  bool is_first_ = true;
};

}  // namespace

std::unique_ptr<AnswerPrinter> make_csv_printer(std::ostream& out, std::string predicate) {
  return std::make_unique<CsvPrinter>(out, std::move(predicate));
}

}  // namespace hexane::tools
