#include "grounder/tables/table.hpp"
#include "hex/sources/built_in.hpp"

namespace hexane::hex {
namespace {

class CsvSource final : public Source {
 public:
  CsvSource(grounder::Location place, grounder::Context& context)
      : Source({.name = "csv", .inputs = {InputKind::kTerm}, .is_variadic = true}),
        place_(place),
        context_(context) {}

  void evaluate(const Query& query, Answer& answer) override {
    const auto table = grounder::Table::for_source(query.inputs, query.output_arity, place_, context_);
    for (std::size_t row = 0; row < table.size(); ++row) {
      answer.add(table[row]);
    }
  }

 private:
  grounder::Location place_;
  grounder::Context& context_;
};

}  // namespace

std::unique_ptr<Source> make_csv_source(grounder::Location place, grounder::Context& context) {
  return std::make_unique<CsvSource>(place, context);
}

}  // namespace hexane::hex
