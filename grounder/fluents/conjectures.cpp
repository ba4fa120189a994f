#include "grounder/fluents/conjectures.hpp"

#include <algorithm>
#include <bit>
#include <functional>
#include <iterator>
#include <utility>

namespace hexane::grounder {

namespace {

template <typename Key>
std::uint32_t number_of(Key key, std::map<Key, std::uint32_t>& numbers) {
  return numbers.try_emplace(std::move(key), numbers.size()).first->second;
}

/// Removes and returns the first elements, as far as they have the same `key`.
template <typename T, typename Key>
std::span<const T> take_run(std::span<const T>& rest, const Key& key) {
  const std::span run(rest.begin(),
                      std::ranges::find_if(rest, [&](const T& one) { return key(one) != key(rest[0]); }));
  rest = rest.subspan(run.size());
  return run;
}

}  // namespace

std::vector<solver::Conjecture> Conjecturer::conjectures(const GroundProgram& program,
                                                         const SymbolTable& symbols,
                                                         const solver::LiteralMap& image) {
  for (const Clock& clock : clock_finder_.take_clocks(program)) {
    readings_.insert({clock, {.fluents = TupleSet(program.extensions[clock.extension].signature.arity)}});
  }
  for (const auto& [clock, reading] : readings_) {
    read_new_atoms(clock, program.extensions[clock.extension], symbols, image);
  }
  std::vector<Match> matches = std::exchange(matches_, {});
  std::erase_if(matches, [&](const Match& match) { return patterns_[match.pattern].first_facts > 1; });
  std::ranges::sort(matches);
  std::vector<solver::Conjecture> conjectures;
  for (std::span<const Match> rest = matches; !rest.empty();) {
    combine(take_run(rest, [](const Match& match) { return std::pair(match.time, match.subject); }),
            conjectures);
  }
  return conjectures;
}

void Conjecturer::read_new_atoms(const Clock& clock, const Extension& atoms, const SymbolTable& symbols,
                                 const solver::LiteralMap& image) {
  Reading& reading = readings_.at(clock);
  std::vector<std::pair<std::int64_t, Row>> timed_rows;
  for (; reading.rows < atoms.size && atoms.literal(reading.rows).variable() < image.size(); ++reading.rows) {
    if (const Symbol time = atoms.arguments(reading.rows)[clock.argument]; time.is_small_integer()) {
      timed_rows.emplace_back(clock.direction * time.small_value(), reading.rows);
    }
  }
  std::ranges::sort(timed_rows);
  std::vector<Symbol> fluent;
  for (const auto& [time, row] : timed_rows) {
    reading.start = reading.start.value_or(time);
    fluent.assign(atoms.arguments(row).begin(), atoms.arguments(row).end());
    fluent[clock.argument] = {};
    const auto [number, is_new] = reading.fluents.insert(fluent);
    if (is_new) {
      reading.patterns.push_back(patterns_of(clock, fluent, symbols));
    }
    const solver::Literal literal = image(atoms.literal(row));
    for (const std::uint32_t index : reading.patterns[number]) {
      Pattern& pattern = patterns_[index];
      if (time == reading.start && literal != solver::kFalse) {
        ++pattern.first_atoms;
        pattern.first_facts += literal == solver::kTrue ? 1U : 0U;
      }
      if (literal.variable() != 0 && pattern.first_facts <= 1) {
        matches_.push_back({time, pattern.subject, index, literal});
      }
    }
  }
}

// A function term counts as its arguments, for programs that write `holds(at(r,a),5)`.
std::vector<std::uint32_t> Conjecturer::patterns_of(const Clock& clock, Tuple fluent,
                                                    const SymbolTable& symbols) {
  constexpr std::size_t kMostValues = 5;
  std::vector<Symbol> shape{Symbol::small_integer(static_cast<std::int64_t>(clock.extension))};
  std::vector<Symbol> values;
  for (const Symbol argument : fluent) {
    if (argument.is_function()) {
      shape.push_back(Symbol::constant(symbols.name(argument)));
      std::ranges::copy(symbols.arguments(argument), std::back_inserter(values));
    } else if (argument.is_none()) {
      shape.push_back(Symbol::small_integer(clock.direction));
    } else {
      shape.emplace_back();
      values.push_back(argument);
    }
  }
  std::vector<std::uint32_t> patterns;
  for (unsigned open = 0; values.size() <= kMostValues && open < 1U << values.size(); ++open) {
    if (std::popcount(open) > 2) {
      continue;
    }
    std::vector<Symbol> key = shape;
    std::vector<Symbol> subject;
    for (std::size_t place = 0; place < values.size(); ++place) {
      const bool is_open = (open >> place & 1U) != 0;
      key.push_back(is_open ? Symbol() : values[place]);
      if (!is_open) {
        subject.push_back(values[place]);
      }
    }
    patterns.push_back(number_of(std::move(key), pattern_numbers_));
    if (patterns.back() == patterns_.size()) {
      patterns_.push_back({number_of(std::move(subject), subject_numbers_)});
    }
  }
  return patterns;
}

// The matches have one time and one subject. Large conjectures come first, since they make their parts known.
void Conjecturer::combine(std::span<const Match> rest, std::vector<solver::Conjecture>& conjectures) {
  constexpr std::size_t kMostCombined = 6;
  constexpr int kMostInOne = 3;
  std::vector<std::span<const Match>> parts;
  while (!rest.empty() && parts.size() < kMostCombined) {
    parts.push_back(take_run(rest, std::mem_fn(&Match::pattern)));
  }
  for (unsigned taken = (1U << parts.size()) - 1; taken > 0; --taken) {
    std::vector<std::uint32_t> patterns;
    std::vector<solver::Literal> literals;
    Pattern all;
    for (unsigned left = taken; left != 0 && std::popcount(taken) <= kMostInOne; left &= left - 1) {
      const std::span<const Match> part = parts[static_cast<std::size_t>(std::countr_zero(left))];
      patterns.push_back(part.front().pattern);
      all.first_atoms += patterns_[patterns.back()].first_atoms;
      all.first_facts += patterns_[patterns.back()].first_facts;
      std::ranges::transform(part, std::back_inserter(literals), &Match::literal);
    }
    // What is true at the start tells most wrong guesses apart.
    if (literals.size() > 1 && all.first_atoms > 0 && all.first_facts <= 1) {
      conjectures.push_back({number_of(std::move(patterns), series_numbers_), std::move(literals)});
    }
  }
}

}  // namespace hexane::grounder
