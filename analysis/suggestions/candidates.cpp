#include "analysis/suggestions/candidates.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>

#include "analysis/suggestions/fit.hpp"
#include "analysis/suggestions/oddities.hpp"
#include "grounder/syntax/spelling.hpp"

namespace hexane::analysis {

namespace {

// What each piece of evidence adds to a candidate's score.
constexpr double kDeadEnd = 2;
constexpr double kUndefinedPredicate = 3.5;
constexpr double kMisspeltPredicate = 7;
constexpr double kOneKeyAway = 1;
constexpr double kMisspeltName = 4;
constexpr double kExpectedValue = 1;
constexpr double kParameter = 3;
constexpr double kQuantity = 0.5;
constexpr double kRemoval = -1;
constexpr double kNothingOdd = -4;
constexpr double kLeavesHole = -3;
constexpr double kFurtherGuess = -1;
constexpr double kEmptiesPredicate = -12;

constexpr std::size_t kGuessesPerHole = 6;
constexpr std::size_t kValuesPerColumn = 40;
/// In a larger reason, a fact needs other evidence too before its arguments are doubted.
constexpr std::size_t kSmallReason = 60;

using Row = FactTable::Row;

std::vector<Hole> all_holes(FactTables& tables, const Clues& clues, const steps::Schemas& schemas,
                            const grounder::SymbolTable& symbols) {
  std::vector<Hole> holes = find_holes(tables, symbols);
  for (const grounder::Signature predicate : tables.kinds().read()) {
    if (tables.find(predicate) == nullptr && schemas.heads_of(predicate).empty()) {
      holes.push_back({{predicate, std::vector<Symbol>(predicate.arity)},
                       kUndefinedPredicate,
                       fmt::format("the rules read {}, and no fact gives it", symbols.to_string(predicate))});
    }
  }
  for (const AtomPattern& atom : clues.missing_facts) {
    if (tables.find(atom.predicate) != nullptr || schemas.heads_of(atom.predicate).empty()) {
      holes.push_back({atom, kDeadEnd, fmt::format("a rule needs {}", atom.text(symbols))});
    }
  }
  return holes;
}

class CandidateFinder {
 public:
  CandidateFinder(const OpenProgram& open, const Clues& clues, Arguer& arguer, grounder::SymbolTable& symbols)
      : clues_(clues),
        atoms_(arguer.possible_atoms()),
        symbols_(symbols),
        kinds_(arguer.schemas()),
        tables_(open, kinds_, symbols),
        judge_(tables_, all_holes(tables_, clues, arguer.schemas(), symbols)) {}

  std::vector<Candidate> run() && {
    std::set<grounder::Signature> predicates = kinds_.read();
    for (const auto& [predicate, table] : tables_.all()) {
      predicates.insert(predicate);
      const Oddities oddities = find_oddities(table, tables_, symbols_);
      const std::optional<grounder::Signature> meant = find_meant_predicate(table);
      for (std::size_t row = 0; row < table.rows.size(); ++row) {
        if (table.rows[row].is_input) {
          edit_fact(table, row, oddities, meant);
        }
      }
    }
    for (const grounder::Signature predicate : predicates) {
      std::ranges::for_each(judge_.holes_of(predicate), [&](const Hole& hole) { fill(hole); });
    }
    const std::int64_t scale = largest_number();
    for (Candidate& candidate : candidates_) {
      if (candidate.number && candidate.score >= kParameter) {
        candidate.number->scale = scale;
      }
    }
    return std::move(candidates_);
  }

 private:
  std::int64_t largest_number() const {
    std::int64_t largest = 0;
    for (const auto& [predicate, table] : tables_.all()) {
      for (const ValueCounts& column : table.columns) {
        std::ranges::for_each(integers_in(column),
                              [&](std::int64_t value) { largest = std::max(largest, value); });
      }
    }
    return largest;
  }

  bool is_in_reason(const Row& row) const { return clues_.reason && clues_.reason->contains(row.fact.atom); }

  /// The fewer facts a reason has, the more it says of each.
  double blame(const Row& row) const {
    return is_in_reason(row) ? 0.5 + 1.5 / std::sqrt(static_cast<double>(clues_.reason->size())) : 0;
  }

  /// For facts that no rule reads: a predicate that is read, and whose name is nearly theirs.
  std::optional<grounder::Signature> find_meant_predicate(const FactTable& table) {
    std::vector<std::string> names;
    for (const grounder::Signature other : kinds_.read()) {
      if (other.arity == table.predicate.arity && !other.is_negated) {
        names.emplace_back(symbols_.text(other.name));
      }
    }
    const std::optional<std::string> near = grounder::near_name(symbols_.text(table.predicate.name), names);
    if (!near || kinds_.read().contains(table.predicate)) {
      return std::nullopt;
    }
    return grounder::Signature{symbols_.intern(*near), table.predicate.arity};
  }

  void edit_fact(const FactTable& table, std::size_t number, const Oddities& oddities,
                 std::optional<grounder::Signature> meant) {
    const Row& row = table.rows[number];
    if (meant) {
      propose(row, {*meant, row.arguments}, kMisspeltPredicate,
              fmt::format("no rule reads {}", symbols_.to_string(table.predicate)));
    }
    const Oddity none;
    const Oddity* oddest = &none;
    bool leaves_hole = false;
    for (std::uint32_t position = 0; position < table.predicate.arity; ++position) {
      const auto found = oddities.find({number, position});
      const Oddity& oddity = found == oddities.end() ? none : found->second;
      oddest = oddity.strength > oddest->strength ? &oddity : oddest;
      const bool is_missed = oddity.strength == 0 && judge_.would_be_missed(table, row, position);
      leaves_hole = leaves_hole || is_missed;
      const double score =
          (oddity.strength > 0 ? oddity.strength : kNothingOdd) + blame(row) + (is_missed ? kLeavesHole : 0);
      if (oddity.strength > 0 || (is_in_reason(row) && clues_.reason->size() <= kSmallReason)) {
        change_value(row, {table.predicate, position}, oddity, score);
      }
      change_number(table, row, position, oddity.strength + blame(row));
    }
    // As long as the facts of a reason are there, no other removal helps.
    if (is_in_reason(row) || !clues_.reason) {
      const double loss =
          table.rows.size() == 1 ? kEmptiesPredicate : (leaves_hole && oddest == &none ? kLeavesHole : 0);
      candidates_.push_back({kRemoval + blame(row) + oddest->strength / 2 + loss,
                             {.remove = {row.fact}},
                             {},
                             oddest->evidence});
    }
  }

  void change_value(const Row& row, Column column, const Oddity& oddity, double score) {
    const Symbol old_value = row.arguments[column.position];
    std::map<Symbol, double> values;
    for (const Hole& hole : judge_.holes_of(column.predicate)) {
      values.emplace(hole.atom.arguments[column.position], 0);
    }
    values.erase(Symbol());
    std::ranges::for_each(oddity.expected, [&](Symbol value) { values[value] += kExpectedValue; });
    if (oddity.strength > 0) {
      add_near_values(old_value, column, values);
    }
    for (const auto& [value, bonus] : values) {
      AtomPattern changed{column.predicate, row.arguments};
      changed.arguments[column.position] = value;
      if (oddity.strength > 0 || judge_.judge(changed, &row).score > 0) {
        propose(row, changed, score + bonus, oddity.evidence);
      }
    }
    for (std::uint32_t other = 0; other < column.predicate.arity && oddity.strength > 0; ++other) {
      if (!tables_.values_like(column).contains(old_value) ||
          kinds_.kind_of({column.predicate, other}) != kinds_.kind_of(column)) {
        AtomPattern swapped{column.predicate, row.arguments};
        std::swap(swapped.arguments[other], swapped.arguments[column.position]);
        if (tables_.values_like({column.predicate, other}).contains(old_value)) {
          propose(row, swapped, score + 2 * kOneKeyAway, "its arguments fit in the other order");
        }
      }
    }
  }

  /// Known values that are one keystroke away, and for a number the next ones.
  void add_near_values(Symbol old_value, Column column, std::map<Symbol, double>& values) {
    const ValueCounts& known = tables_.values_like(column);
    const std::string text = symbols_.to_string(old_value);
    const auto is_slip = [&](Symbol value) {
      return grounder::edit_distance(text, symbols_.to_string(value)) <= 1;
    };
    // A name of some length is seldom one keystroke from another by chance.
    const bool is_name =
        !old_value.is_integer() &&
        std::ranges::count_if(text, [](unsigned char one) { return std::isalpha(one) != 0; }) > 2 &&
        text.find_first_of("0123456789") == std::string::npos;
    const double slip_bonus = is_name ? kMisspeltName : kOneKeyAway;
    for (auto& [value, bonus] : values) {
      bonus += is_slip(value) ? slip_bonus : 0;
    }
    std::vector<Symbol> slips;
    for (auto value = known.begin(); value != known.end() && effort_for_slips_ > 0;
         ++value, --effort_for_slips_) {
      if (value->first != old_value && is_slip(value->first)) {
        slips.push_back(value->first);
      }
    }
    // A short number is one keystroke from many others, which says little about each.
    for (const Symbol slip : std::span(slips).first(std::min(slips.size(), kGuessesPerHole))) {
      values.emplace(slip, 2 * slip_bonus / static_cast<double>(slips.size() + 1));
    }
    for (const std::int64_t offset : {-1, 1}) {
      if (old_value.is_small_integer() &&
          known.contains(Symbol::small_integer(old_value.small_value() + offset))) {
        values[Symbol::small_integer(old_value.small_value() + offset)] += kOneKeyAway / 2;
      }
    }
  }

  void change_number(const FactTable& table, const Row& row, std::uint32_t position, double score) {
    const bool is_parameter = table.rows.size() == 1 && table.predicate.arity == 1;
    const std::vector<std::int64_t> value = integers_in({{row.arguments[position], 1}});
    const bool is_measure = table.predicate.arity > 1 && kinds_.is_quantity({table.predicate, position});
    if (value.empty() || (!is_parameter && !is_measure)) {
      return;
    }
    // The first column of a table mostly names a thing, and the last one measures it.
    const bool is_name = position + 1 < table.predicate.arity && table.rows.size() > 1;
    const double crowd = std::log(static_cast<double>(table.rows.size())) / 2;
    candidates_.push_back(
        {score + (is_parameter ? kParameter : kQuantity - crowd) + (is_name ? kLeavesHole : 0),
         {.add = {row.fact.atom}, .remove = {row.fact}},
         Candidate::OpenNumber{position, value[0], value[0] > 0 ? (is_parameter ? 1 : 0) : 16 * value[0]}});
  }

  void propose(const Row& row, const AtomPattern& changed, double score, const std::string& evidence) {
    const Symbol atom = symbols_.atom(changed.predicate, changed.arguments);
    if (!atoms_.is_given(atom)) {
      const Fit fit = judge_.judge(changed, &row);
      const std::string_view separator = evidence.empty() || fit.evidence.empty() ? "" : ", and ";
      candidates_.push_back({score + fit.score,
                             {.add = {atom}, .remove = {row.fact}},
                             {},
                             fmt::format("{}{}{}", evidence, separator, fit.evidence)});
    }
  }

  /// What could stand in a column: the values of its kind, the commonest of its own first.
  std::vector<Symbol> values_for(Column column) {
    ValueCounts counts = tables_.values_like(column);
    for (const grounder::Signature predicate :
         counts.empty() ? atoms_.predicates() : std::set<grounder::Signature>()) {
      for (Column other{predicate, 0}; other.position < predicate.arity; ++other.position) {
        if (kinds_.kind_of(other) == kinds_.kind_of(column)) {
          atoms_.find(predicate, std::vector<Symbol>(predicate.arity)).all_of([&](grounder::Tuple arguments) {
            ++counts[arguments[other.position]];
            return counts.size() < kValuesPerColumn;
          });
        }
      }
    }
    const FactTable* table = tables_.find(column.predicate);
    const auto merit = [&](Symbol value) {
      const bool is_own = table != nullptr && table->columns[column.position].contains(value);
      return !is_own ? 0.5
                     : (table->is_key(column.position)
                            ? 0
                            : static_cast<double>(table->columns[column.position].at(value)));
    };
    std::vector<Symbol> values;
    std::ranges::for_each(counts, [&](const auto& one) { values.push_back(one.first); });
    std::ranges::sort(values, [&](Symbol a, Symbol b) { return std::is_lt(symbols_.compare(a, b)); });
    std::ranges::stable_sort(values, std::greater<>(), merit);
    values.resize(std::min(values.size(), kValuesPerColumn));
    return values;
  }

  std::vector<AtomPattern> completions_of(const AtomPattern& atom) {
    constexpr std::size_t kMaxCompletions = 400;
    std::vector<AtomPattern> completions{atom};
    for (std::uint32_t position = 0; position < atom.predicate.arity; ++position) {
      if (!atom.arguments[position].is_none()) {
        continue;
      }
      std::vector<AtomPattern> longer;
      for (const Symbol value : values_for({atom.predicate, position})) {
        for (std::size_t one = 0; one < completions.size() && longer.size() < kMaxCompletions; ++one) {
          longer.push_back(completions[one]);
          longer.back().arguments[position] = value;
        }
      }
      completions = std::move(longer);
    }
    return completions;
  }

  void fill(const Hole& hole) {
    std::vector<Candidate> guesses;
    const std::vector<AtomPattern> completions = completions_of(hole.atom);
    for (const AtomPattern& fact : completions) {
      if (const Symbol atom = symbols_.atom(fact.predicate, fact.arguments); !atoms_.is_given(atom)) {
        const Fit fit = judge_.judge(fact, nullptr);
        guesses.push_back({fit.score, {.add = {atom}}, {}, fit.evidence});
      }
    }
    std::ranges::stable_sort(guesses, std::greater<>(), &Candidate::score);
    for (std::size_t guess = 0; guess < std::min(guesses.size(), kGuessesPerHole); ++guess) {
      guesses[guess].score += kFurtherGuess * std::sqrt(static_cast<double>(guess));
      candidates_.push_back(guesses[guess]);
    }

    const std::vector<Symbol>& arguments = hole.atom.arguments;
    const auto position =
        static_cast<std::uint32_t>(std::ranges::find(arguments, Symbol()) - arguments.begin());
    if (std::ranges::count(arguments, Symbol()) == 1 && tables_.find(hole.atom.predicate) == nullptr &&
        (completions.empty() || kinds_.is_quantity({hole.atom.predicate, position}))) {
      AtomPattern fact = hole.atom;
      fact.arguments[position] = Symbol::small_integer(0);
      candidates_.push_back({judge_.judge(fact, nullptr).score + kQuantity,
                             {.add = {symbols_.atom(fact.predicate, fact.arguments)}},
                             Candidate::OpenNumber{position, 0, 1},
                             hole.evidence});
    }
  }

  const Clues& clues_;
  steps::PossibleAtoms& atoms_;
  grounder::SymbolTable& symbols_;
  ColumnKinds kinds_;
  FactTables tables_;
  FitJudge judge_;
  std::vector<Candidate> candidates_;
  std::size_t effort_for_slips_ = 2'000'000;
};

}  // namespace

std::vector<Candidate> find_fact_candidates(const OpenProgram& open, const Clues& clues, Arguer& arguer,
                                            grounder::SymbolTable& symbols) {
  return CandidateFinder(open, clues, arguer, symbols).run();
}

}  // namespace hexane::analysis
