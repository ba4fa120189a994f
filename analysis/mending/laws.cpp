#include "analysis/mending/laws.hpp"

#include <boost/container_hash/hash.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <unordered_set>

namespace hexane::analysis::mending {
namespace {

constexpr std::size_t kMaxLawAtoms = 4;
constexpr std::size_t kMaxLaws = 24;
/// In rows that are looked at. It takes about half a second.
constexpr std::uint64_t kEffortForLaws = 60'000'000;
constexpr std::uint64_t kEffortPerPattern = 400;

/// Atoms that are linked by their variables.
struct Pattern {
  std::vector<Law::Atom> atoms;
  /// By variable, where it first stands.
  std::vector<Column> columns;
};

/// Equal for patterns that differ only in the order of their atoms.
std::size_t key_of(const std::vector<Law::Atom>& atoms) {
  std::array<std::size_t, Law::kMaxVariables> roles{};
  std::vector<std::size_t> keys(atoms.size());
  for (int round = 0; round < 3; ++round) {
    const auto earlier = std::exchange(roles, {});
    for (std::size_t index = 0; index < atoms.size(); ++index) {
      const Law::Atom& atom = atoms[index];
      keys[index] =
          boost::hash_value(std::tuple(atom.predicate.name, atom.predicate.is_negated, atom.is_negated));
      std::ranges::for_each(atom.variables, [&](std::uint8_t variable) {
        boost::hash_combine(keys[index], earlier.at(variable));
      });
      for (std::size_t position = 0; position < atom.variables.size(); ++position) {
        std::size_t role = keys[index];
        boost::hash_combine(role, position);
        roles.at(atom.variables[position]) += role * role;
      }
    }
  }
  std::ranges::sort(keys);
  return boost::hash_value(keys);
}

class LawFinder {
 public:
  LawFinder(const std::vector<JudgedSamples>& inputs, const Material& material, grounder::Context& context)
      : inputs_(inputs), material_(material), context_(context) {
    std::ranges::for_each(inputs, [&](const JudgedSamples& one) { allowed_.push_back(one.rejected.all()); });
    predicates_ = material.given;
    predicates_.insert(material.wanted.begin(), material.wanted.end());
    std::erase_if(predicates_, [](Signature predicate) { return predicate.arity > kMaxLawAtoms; });
  }

  std::vector<Law> run() && {
    std::vector<Pattern> patterns(1);
    for (std::size_t size = 1; size <= kMaxLawAtoms; ++size) {
      const std::vector<Pattern> shorter = std::exchange(patterns, {});
      std::ranges::for_each(shorter, [&](const Pattern& pattern) { extend(pattern, patterns); });
      std::vector<Law> candidates;
      std::ranges::for_each(patterns, [&](const Pattern& pattern) { add_plain(pattern, candidates); });
      std::ranges::for_each(shorter, [&](const Pattern& pattern) { add_counts(pattern, candidates); });
      keep_useful(std::move(candidates));
    }
    return std::move(laws_);
  }

 private:
  bool is_done() const { return effort_ > kEffortForLaws || laws_.size() >= kMaxLaws; }
  bool is_compared(const Law::Atom& atom) const { return !material_.given.contains(atom.predicate); }
  bool clash(Column one, Column other) const {
    return material_.clash(material_.values_of(one), material_.values_of(other));
  }

  bool rules_out_more(const Law& law) {
    for (std::size_t input = 0; input < inputs_.size() && !is_done(); ++input) {
      if (inputs_[input].rejected.violating(law, allowed_[input], true, effort_) != 0) {
        return true;
      }
    }
    return false;
  }

  bool holds(const Law& law) {
    return std::ranges::all_of(inputs_, [&](const JudgedSamples& one) {
      return one.accepted.violating(law, one.accepted.all(), true, effort_) == 0;
    });
  }

  void extend(const Pattern& pattern, std::vector<Pattern>& longer) {
    solver::throw_if_stopped(context_.stop);
    for (const Signature predicate : predicates_) {
      for (const bool is_negated : {false, true}) {
        Pattern next = pattern;
        next.atoms.push_back({predicate, {}, is_negated});
        fill(next, pattern.columns.size(), longer);
      }
    }
  }

  /// Chooses the next argument of the last atom. The first `known` variables are those of the other atoms.
  void fill(Pattern& pattern, std::size_t known, std::vector<Pattern>& longer) {
    Law::Atom& atom = pattern.atoms.back();
    const Column column{atom.predicate, static_cast<std::uint32_t>(atom.variables.size())};
    if (is_done()) {
      return;
    }
    if (column.position == atom.predicate.arity) {
      const bool is_linked = known == 0 || atom.variables.empty() || std::ranges::min(atom.variables) < known;
      effort_ += kEffortPerPattern;
      if (is_linked && !repeats_atom(pattern) && seen_.insert(key_of(pattern.atoms)).second &&
          rules_out_more({pattern.atoms})) {
        longer.push_back(pattern);
      }
      return;
    }
    for (std::uint8_t variable = 0; variable < static_cast<std::uint8_t>(known); ++variable) {
      if (std::ranges::count(atom.variables, variable) == 0 && !clash(pattern.columns[variable], column)) {
        atom.variables.push_back(variable);
        fill(pattern, known, longer);
        atom.variables.pop_back();
      }
    }
    if (!atom.is_negated && pattern.columns.size() < Law::kMaxVariables) {
      atom.variables.push_back(static_cast<std::uint8_t>(pattern.columns.size()));
      pattern.columns.push_back(column);
      fill(pattern, known, longer);
      pattern.columns.pop_back();
      atom.variables.pop_back();
    }
  }

  static bool repeats_atom(const Pattern& pattern) {
    const Law::Atom& last = pattern.atoms.back();
    return std::ranges::count_if(pattern.atoms, [&](const Law::Atom& one) {
             return one.predicate == last.predicate && one.variables == last.variables;
           }) > 1;
  }

  void add_plain(const Pattern& pattern, std::vector<Law>& candidates) const {
    if (std::ranges::none_of(pattern.atoms, [&](const Law::Atom& atom) { return is_compared(atom); })) {
      return;
    }
    candidates.push_back({pattern.atoms});
    for (std::uint8_t second = 1; second < static_cast<std::uint8_t>(pattern.columns.size()); ++second) {
      for (std::uint8_t first = 0; first < second; ++first) {
        if (!clash(pattern.columns[first], pattern.columns[second])) {
          candidates.push_back({pattern.atoms, std::pair(first, second)});
        }
      }
    }
  }

  /// One atom of the input, or none, stays outside. What the compared atoms have beyond its variables is
  /// counted.
  void add_counts(const Pattern& pattern, std::vector<Law>& candidates) const {
    if (std::ranges::any_of(pattern.atoms, &Law::Atom::is_negated)) {
      return;
    }
    for (std::size_t outer = 0; outer <= pattern.atoms.size(); ++outer) {
      Law law{.count = Law::Count{pattern.atoms}};
      Law::Count& count = law.count.value();
      if (outer < pattern.atoms.size()) {
        law.atoms = {pattern.atoms[outer]};
        count.atoms.erase(count.atoms.begin() + static_cast<std::ptrdiff_t>(outer));
      }
      for (std::uint8_t variable = 0; variable < static_cast<std::uint8_t>(pattern.columns.size());
           ++variable) {
        const auto has = [&](const Law::Atom& atom) {
          return std::ranges::count(atom.variables, variable) > 0;
        };
        if (std::ranges::none_of(law.atoms, has) &&
            std::ranges::any_of(count.atoms,
                                [&](const Law::Atom& atom) { return is_compared(atom) && has(atom); })) {
          count.variables.push_back(variable);
        }
      }
      if (!count.variables.empty() && count.atoms.size() <= 2) {
        add_bounds(std::move(law), candidates);
      }
    }
  }

  void add_bounds(Law law, std::vector<Law>& candidates) const {
    std::vector<Symbol> bounds{Symbol::small_integer(1), Symbol::small_integer(2), Symbol::small_integer(3)};
    std::ranges::transform(material_.numbers, std::back_inserter(bounds), &Symbol::constant);
    for (const Symbol bound : bounds) {
      for (const bool is_above : {false, true}) {
        law.count.value().bound = bound;
        law.count.value().is_above = is_above;
        candidates.push_back(law);
      }
    }
  }

  /// Of those of one size, the one that rules out the most comes first.
  void keep_useful(std::vector<Law> candidates) {
    std::vector<std::pair<int, const Law*>> useful;
    for (const Law& law : candidates) {
      solver::throw_if_stopped(context_.stop);
      if (!is_done() && holds(law)) {
        int gain = 0;
        for (std::size_t input = 0; input < inputs_.size(); ++input) {
          gain += std::popcount(inputs_[input].rejected.violating(law, allowed_[input], false, effort_));
        }
        useful.emplace_back(gain, &law);
      }
    }
    std::ranges::stable_sort(useful, {},
                             [](const auto& one) { return std::pair(one.second->size(), -one.first); });
    for (const auto& [first_gain, law] : useful) {
      bool gains = false;
      for (std::size_t input = 0; input < inputs_.size() && first_gain > 0 && laws_.size() < kMaxLaws;
           ++input) {
        const Samples::Mask violating =
            inputs_[input].rejected.violating(*law, allowed_[input], false, effort_);
        allowed_[input] &= ~violating;
        gains = gains || violating != 0;
      }
      if (gains) {
        laws_.push_back(*law);
      }
    }
  }

  const std::vector<JudgedSamples>& inputs_;
  const Material& material_;
  grounder::Context& context_;
  std::set<Signature> predicates_;
  /// By input: the rejected sets that the laws so far allow.
  std::vector<Samples::Mask> allowed_;
  std::unordered_set<std::size_t> seen_;
  std::vector<Law> laws_;
  std::uint64_t effort_ = 0;
};

}  // namespace

std::vector<Law> find_laws(const std::vector<JudgedSamples>& inputs, const Material& material,
                           grounder::Context& context) {
  return LawFinder(inputs, material, context).run();
}

}  // namespace hexane::analysis::mending
