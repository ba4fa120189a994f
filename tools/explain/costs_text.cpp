#include "tools/explain/costs_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "tools/printers/citations.hpp"
#include "tools/printers/quoting.hpp"

namespace hexane::tools {
namespace {

constexpr std::string_view kNotProved =
    "The search was cut short, so these costs are the best that were found, and are not proved.\n";

/// As in `3 more than the optimum, 2`.
std::string excess_of(const analysis::CostComparison& costs) {
  const analysis::Bill& bill = costs.bill;
  const std::string_view best = bill.is_proved ? "the optimum" : "the best that was found";
  const auto [cost, least] = std::ranges::mismatch(bill.costs, costs.optimum);
  if (cost == bill.costs.end()) {
    return fmt::format("no more than {}", best);
  }
  const std::int64_t priority = bill.priorities[static_cast<std::size_t>(cost - bill.costs.begin())];
  return fmt::format("{} more{} than {}, {}", *cost - *least,
                     bill.costs.size() > 1 ? fmt::format(" at priority {}", priority) : "", best,
                     fmt::join(costs.optimum, " "));
}

std::string counted(std::size_t count, std::string_view one, std::string_view several) {
  return fmt::format("{} {}", count, count == 1 ? one : several);
}

}  // namespace

std::string CostsText::atom(grounder::Symbol atom) const {
  const auto sentence = is_plain ? sentences.find(atom) : sentences.end();
  return printable(sentence == sentences.end() ? context.symbols.to_string(atom) : sentence->second);
}

std::string CostsText::change(const analysis::Difference& change) const {
  std::string text;
  std::ranges::for_each(change.remove,
                        [&](grounder::Symbol one) { text += fmt::format("  remove  {}\n", atom(one)); });
  std::ranges::for_each(change.add,
                        [&](grounder::Symbol one) { text += fmt::format("  add     {}\n", atom(one)); });
  return text;
}

std::string CostsText::comparison(const analysis::CostComparison& costs, const std::string& literals) const {
  std::string text =
      fmt::format("\nThe best answer set with '{}' costs {}{}.\n", literals, fmt::join(costs.bill.costs, " "),
                  costs.optimum.empty() ? "" : ", which is " + excess_of(costs));
  text += costs.bill.is_proved ? "" : kNotProved;
  if (!costs.bill.paid.empty()) {
    text += "It pays\n" + citation_lines(citations_of(costs.bill.paid, context), is_plain);
  }
  if (!costs.saved.empty()) {
    text += "It saves\n" + citation_lines(citations_of(costs.saved, context), is_plain);
  }
  if (!costs.change.add.empty() || !costs.change.remove.empty()) {
    text += fmt::format(
        "To get there from {} answer set,\n{}",
        costs.bill.is_proved ? (costs.change.is_least ? "the nearest optimal" : "an optimal") : "the best",
        change(costs.change));
  }
  return text;
}

std::string CostsText::plan(const analysis::PlanCheck& plan) const {
  if (!plan.is_consistent) {
    return "\nThe search was cut short before it found anything.\n";
  }
  if (*plan.is_consistent) {
    const analysis::Bill& bill = plan.bill;
    return fmt::format(
        "\nAn answer set agrees with the plan.{}\n{}{}",
        bill.costs.empty() ? "" : fmt::format(" The best one costs {}.", fmt::join(bill.costs, " ")),
        citation_lines(citations_of(bill.paid, context), is_plain), bill.is_proved ? "" : kNotProved);
  }
  std::string text;
  if (!plan.violations.empty()) {
    text += fmt::format("\nThe plan has {}:\n{}", counted(plan.violations.size(), "violation", "violations"),
                        citation_lines(citations_of(plan.violations, context), is_plain));
  }
  text += plan.underivable.empty() ? "" : "\nWith this plan, no rule derives\n";
  for (const auto& [fact, location] : plan.underivable) {
    text += fmt::format("  {}  {}\n", context.files.place(location), atom(fact));
  }
  text += text.empty() ? "\nNo answer set agrees with the plan.\n" : "";
  if (plan.nearest) {
    text += fmt::format("\n{} answer set takes {}:\n{}", plan.nearest->is_least ? "The nearest" : "An",
                        counted(plan.nearest->add.size() + plan.nearest->remove.size(), "change", "changes"),
                        change(*plan.nearest));
  } else if (plan.is_complete) {
    text += "\nThe program has no answer set at all. Without --plan, explain says why.\n";
  }
  return text + (plan.is_complete ? "" : "\nThe search was cut short; this is the best that was found.\n");
}

}  // namespace hexane::tools
