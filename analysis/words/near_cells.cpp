#include "analysis/words/near_cells.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <unordered_map>

#include "analysis/suggestions/column_kinds.hpp"
#include "grounder/tables/likeness.hpp"

namespace hexane::analysis {
namespace {

using grounder::Likeness;
using grounder::Location;
using grounder::Symbol;

constexpr std::size_t kMostWarnings = 20;
/// More values would take long to index, so only those of the smaller columns are looked for.
constexpr std::size_t kMostIndexedValues = 20'000;

/// The names and strings of one column, or those that the rules spell out for one kind of column.
struct Values {
  /// With the first place of each.
  std::map<Symbol, Location> places;
  std::size_t rows = 0;
  /// Only for a table.
  std::optional<std::string> header;
};

class NearCellFinder {
 public:
  NearCellFinder(const steps::Schemas& schemas, grounder::Context& context)
      : kinds_(schemas), context_(context) {
    for (const steps::Schema& schema : schemas.all()) {
      std::ranges::for_each(schema.heads,
                            [&](const steps::AtomSchema& head) { add_written(head, schema.location); });
      add_written(schema.goals, schema.location);
    }
  }

  void add(const grounder::ast::Fact& fact) {
    const grounder::Signature predicate = symbols_.signature(fact.atom);
    for (std::uint32_t position = 0; position < predicate.arity; ++position) {
      if (const Symbol value = symbols_.arguments(fact.atom)[position]; is_word(value)) {
        Values& values = columns_[{predicate, position}];
        values.places.emplace(value, fact.location);
        ++values.rows;
      }
    }
  }

  void warn() {
    std::map<std::size_t, std::vector<const Values*>> by_kind;
    for (auto& [column, values] : columns_) {
      if (const auto table = context_.tables.find(column.predicate.name); table != context_.tables.end()) {
        values.header = table->second.columns[column.position];
      }
      by_kind[kinds_.kind_of(column)].push_back(&values);
    }
    std::ranges::for_each(written_,
                          [&](const auto& entry) { by_kind[entry.first].push_back(&entry.second); });
    for (const auto& [kind, joined] : by_kind) {
      for (const Values* own : joined) {
        for (const Values* other : joined) {
          if (own->header && own != other && other->places.size() <= kMostIndexedValues) {
            compare(*own, *other, joined);
          }
        }
      }
    }
    std::size_t count = 0;
    for (auto next = warnings_.begin(); next != warnings_.end() && count++ < kMostWarnings; ++next) {
      context_.warn(next->first, next->second);
    }
  }

 private:
  static bool is_word(Symbol value) { return value.is_constant() || value.kind() == Symbol::Kind::kString; }
  Likeness likeness(Symbol word) const { return Likeness(symbols_.text(symbols_.name(word))); }

  void add_written(const steps::AtomSchema& atom, Location rule) {
    for (std::uint32_t position = 0; position < atom.arguments.size(); ++position) {
      if (const Symbol value = atom.arguments[position].value; is_word(value)) {
        written_[kinds_.kind_of({atom.predicate, position})].places.emplace(value, rule);
      }
    }
  }

  void add_written(const std::vector<steps::Goal>& goals, Location rule) {
    for (const steps::Goal& goal : goals) {
      add_written(goal.atom, rule);
      if (goal.aggregate) {
        std::ranges::for_each(goal.aggregate->elements,
                              [&](const auto& element) { add_written(element.goals, rule); });
      }
    }
  }

  static bool joins(Symbol value, const Values& own, const std::vector<const Values*>& joined) {
    return std::ranges::any_of(
        joined, [&](const Values* other) { return other != &own && other->places.contains(value); });
  }

  void compare(const Values& own, const Values& other, const std::vector<const Values*>& joined) {
    std::unordered_multimap<std::u32string, Symbol> index;
    for (const auto& [cell, place] : own.places) {
      context_.spend(1);
      if (joins(cell, own, joined)) {
        continue;
      }
      for (const auto& [value, its_place] : index.empty() ? other.places : std::map<Symbol, Location>()) {
        std::ranges::for_each(likeness(value).keys(),
                              [&, word = value](std::u32string key) { index.emplace(std::move(key), word); });
      }
      const Likeness spelling = likeness(cell);
      for (const std::u32string& key :
           spelling.letters.empty() ? std::vector<std::u32string>() : spelling.keys()) {
        const auto [first, last] = index.equal_range(key);
        std::for_each(first, last, [&, word = cell](const auto& entry) {
          judge(word, spelling, own, entry.second, other, joined);
        });
      }
    }
  }

  void judge(Symbol cell, const Likeness& spelling, const Values& own, Symbol value, const Values& other,
             const std::vector<const Values*>& joined) {
    const bool is_same = spelling.equals(likeness(value));
    const Location place = own.places.at(cell);
    const Location its_place = other.places.at(value);
    const bool is_larger = std::pair(own.places.size(), its_place) > std::pair(other.places.size(), place);
    // The list of the staff may have both Anna and Anne, of whom only one has leave.
    const bool is_another_name =
        !is_same && is_larger && own.rows == own.places.size() && own.places.contains(value);
    // If neither joins, the smaller table more likely has the mistake.
    const bool is_other_to_blame = is_larger && other.header && !joins(value, other, joined);
    if ((!is_same && !spelling.is_one_letter_from(likeness(value))) || is_another_name || is_other_to_blame) {
      return;
    }
    std::string message =
        fmt::format("{} in the column {} matches nothing, but {} has {}; is one of them misspelt?",
                    symbols_.to_string(cell), own.header.value_or(""), context_.files.place(its_place),
                    symbols_.to_string(value));
    if (const auto [entry, is_new] = warnings_.try_emplace(place, message); !is_new && is_same) {
      entry->second = std::move(message);
    }
  }

  ColumnKinds kinds_;
  grounder::Context& context_;
  const grounder::SymbolTable& symbols_ = context_.symbols;
  std::map<Column, Values> columns_;
  std::map<std::size_t, Values> written_;  // by kind
  std::map<Location, std::string> warnings_;
};

}  // namespace

void warn_about_near_cells(const grounder::ast::Program& program, hex::SourceRegistry& sources) {
  grounder::Context& context = sources.context();
  const auto is_table = [&](grounder::Signature predicate) {
    return context.tables.contains(predicate.name);
  };
  if (!context.warns_of(grounder::Warning::kOther) || std::ranges::none_of(program.defined, is_table)) {
    return;
  }
  grounder::ast::Program rules{.statements = program.statements, .constants = program.constants};
  for (grounder::ast::Statement& statement : rules.statements) {
    if (statement.is_weak()) {
      statement = {.body = statement.body, .location = statement.location};
    }
  }
  NearCellFinder finder(steps::Schemas(rules, {}, sources), context);
  std::ranges::for_each(program.facts, [&](const grounder::ast::Fact& fact) { finder.add(fact); });
  finder.warn();
}

}  // namespace hexane::analysis
