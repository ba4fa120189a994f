#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <unordered_map>
#include <utility>
#include <vector>

#include "checker/database.hpp"

namespace hexane::checker {

/// Statements that an output is true exactly if all of some inputs are. A nogood has the output `kFalse`.
class Conjunctions {
 public:
  explicit Conjunctions(Database& database) : database_(database) {}

  void add(Literal output, Literals inputs) { all_.push_back({output, std::move(inputs)}); }
  /// A literal that says that all inputs are true.
  Literal define(Literals inputs) {
    if (inputs.size() <= 1) return inputs.empty() ? kTrue : inputs[0];
    add(database_.add_variable(), std::move(inputs));
    return all_.back().output;
  }

  /// Gives the database the nogoods of those that are new.
  void hand_over() {
    Literals nogood;
    for (; handed_over_ < all_.size(); ++handed_over_) {
      const auto& [output, inputs, is_waiting, is_redundant] = all_[handed_over_];
      if (is_redundant) continue;
      for (const Literal input : inputs) database_.add_nogood(nogood = {output, opposite(input)});
      nogood = inputs;
      nogood.push_back(opposite(output));
      database_.add_nogood(nogood);
    }
  }

  /// Lets one variable stand for all that these make equal: a conjunction of one literal is that literal, two
  /// of the same literals are one, and a true one has only true literals.
  void merge_equal_variables() {
    for (Literals& nogood : database_.proved_nogoods()) add(kFalse, std::move(nogood));
    readers_.resize(database_.variable_count());
    for (Literal literal = 0; variable_of(literal) < database_.variable_count(); literal += 2)
      parents_.push_back(database_.same(literal));
    for (std::uint32_t index = 0; index < all_.size(); ++index) {
      const auto note_reader = [&](Literal literal) {
        if (const std::uint32_t variable = variable_of(root_of(literal)); variable != 0)
          readers_[variable].push_back(index);
      };
      note_reader(all_[index].output);
      std::ranges::for_each(all_[index].inputs, note_reader);
      look_again_at(index);
    }
    by_hash_.reserve(all_.size());
    for (; !waiting_.empty(); waiting_.pop_front()) {
      Conjunction& next = all_[waiting_.front()];
      next.is_waiting = false;
      next.is_redundant = next.is_redundant || has_become_redundant(waiting_.front());
    }
    for (std::uint32_t variable = 0; variable < parents_.size(); ++variable)
      parents_[variable] = root_of(2 * variable);
    readers_.clear();
    by_hash_.clear();
    database_.replace_variables(std::exchange(parents_, {}));
  }

 private:
  struct Conjunction {
    Literal output;
    Literals inputs;
    bool is_waiting = false;
    /// The merges and the other conjunctions say all that it does.
    bool is_redundant = false;
  };

  Literal root_of(Literal literal) {
    const auto parent_of = [&](Literal child) { return parents_[variable_of(child)] ^ (child % 2); };
    while (parent_of(literal) != literal) {
      parents_[variable_of(literal)] = parent_of(parent_of(literal)) ^ (literal % 2);
      literal = parent_of(literal);
    }
    return literal;
  }

  // A constant stays a root, and otherwise the variable with more readers.
  void unite(Literal one, Literal other) {
    Literal root = root_of(one);
    Literal child = root_of(other);
    if (variable_of(root) == variable_of(child)) {
      if (root != child) database_.add_nogood({});
      return;
    }
    if (variable_of(child) == 0 || (variable_of(root) != 0 && readers_[variable_of(root)].size() <
                                                                  readers_[variable_of(child)].size())) {
      std::swap(root, child);
    }
    parents_[variable_of(child)] = root ^ (child % 2);
    for (const std::uint32_t reader : std::exchange(readers_[variable_of(child)], {})) {
      readers_[variable_of(root)].push_back(reader);
      look_again_at(reader);
    }
  }

  void look_again_at(std::uint32_t index) {
    if (!all_[index].is_redundant && !std::exchange(all_[index].is_waiting, true)) waiting_.push_back(index);
  }

  bool has_become_redundant(std::uint32_t index) {
    const Literal output = root_of(all_[index].output);
    Literals& inputs = all_[index].inputs;
    std::ranges::for_each(inputs, [&](Literal& input) { input = root_of(input); });
    std::erase(inputs, kTrue);
    std::ranges::sort(inputs);
    inputs.erase(std::unique(inputs.begin(), inputs.end()), inputs.end());

    if (inputs.size() <= 1) {
      unite(output, inputs.empty() ? kTrue : inputs[0]);
    } else if (inputs[0] == kFalse || std::ranges::adjacent_find(inputs, {}, variable_of) != inputs.end()) {
      unite(output, kFalse);
    } else if (output == kTrue) {
      std::ranges::for_each(inputs, [&](Literal input) { unite(input, kTrue); });
    } else {
      std::uint64_t hash = 0;
      for (const Literal input : inputs) hash = (hash ^ (hash >> 29U) ^ input) * 0x9E3779B97F4A7C15;
      std::uint32_t& twin = by_hash_.try_emplace(hash, index).first->second;
      if (twin == index || all_[twin].is_redundant || all_[twin].inputs != inputs) {
        twin = index;
        return false;
      }
      unite(output, all_[twin].output);
    }
    return true;
  }

  Database& database_;
  std::vector<Conjunction> all_;
  std::size_t handed_over_ = 0;

  Literals parents_;                                 // by variable
  std::vector<std::vector<std::uint32_t>> readers_;  // by variable
  std::deque<std::uint32_t> waiting_;
  std::unordered_map<std::uint64_t, std::uint32_t> by_hash_;
};

}  // namespace hexane::checker
