#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "tests/reference/dice.hpp"

namespace hexane::reference {

// A small program as aspif has it, with the atoms from 1 to `atom_count`.
struct AspifProgram {
  using Weighted = std::vector<std::pair<int, int>>;  // literals and their weights

  struct Rule {
    bool is_choice = false;
    std::vector<int> head{};
    Weighted body{};
    // Otherwise all literals must hold.
    bool has_bound = false;
    int bound = 0;
  };
  struct Edge {
    int from = 0;
    int to = 0;
    std::vector<int> condition{};
  };

  std::string text() const;
  // By brute force: "no answer set", "optimum" and the costs, or nothing if there is an answer set and no
  // cost.
  std::string truth() const;

  int atom_count = 0;
  std::vector<Rule> rules{};
  std::vector<Edge> edges{};
  std::vector<Weighted> costs{};  // the most important first
  std::vector<std::pair<int, int>> externals{};
};

// It has loops, head cycles, weights, edges and priorities, and often no answer set.
AspifProgram random_aspif_program(Dice& dice);

// Changes one literal, weight, bound or edge, or takes a rule away.
void damage(AspifProgram& program, Dice& dice);

}  // namespace hexane::reference
