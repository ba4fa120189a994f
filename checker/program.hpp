#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <unordered_map>
#include <utility>
#include <vector>

#include "checker/literal.hpp"
#include "checker/reader.hpp"

namespace hexane::checker {

/// Gives the numbers of a file's atoms their literals.
class Atoms {
 public:
  static constexpr std::int64_t kLargest = 0x7FFFFFFF;

  Literal add(std::int64_t number) {
    if (const Literal known = find(number); known != kFalse) return known;
    // A table as large as the largest number would let a short file take gigabytes.
    const auto index = static_cast<std::size_t>(number);
    dense_.resize(std::max(dense_.size(), std::min(index + 1, 16 * std::size_t{count_} + 100'000)), kFalse);
    return (index < dense_.size() ? dense_[index] : sparse_[number]) = 2 * count_++;
  }

  /// An atom that the program does not mention is false.
  Literal find(std::int64_t number) const {
    if (const auto index = static_cast<std::size_t>(number); index < dense_.size() && dense_[index] != kFalse)
      return dense_[index];
    const auto found = sparse_.find(number);
    return found == sparse_.end() ? kFalse : found->second;
  }

  /// Includes that of `kTrue`.
  std::uint32_t variable_count() const { return count_; }

 private:
  Literals dense_;
  std::unordered_map<std::int64_t, Literal> sparse_;
  std::uint32_t count_ = 1;
};

struct Rule {
  Number weight(std::size_t position) const { return weights.empty() ? 1 : weights[position]; }

  /// Otherwise the head is a disjunction.
  bool is_choice = false;
  Literals head;
  /// It holds if the weights of its true literals reach the bound. A conjunction has no weights.
  Literals body;
  std::vector<std::int64_t> weights;
  Number bound = 0;
};

struct Edge {
  std::int64_t from = 0;
  std::int64_t to = 0;
  Literals condition;
};

struct Program {
  Atoms atoms;
  /// External atoms and assumptions have become rules.
  std::vector<Rule> rules;
  std::vector<Edge> edges;
  /// By level: the highest priority comes first.
  std::vector<Terms> costs;
};

class AspifReader {
 public:
  explicit AspifReader(Reader& in) : in_(in) {}

  Program read() && {
    if (!in_.next_line() || !in_.accept("asp") || !in_.accept("1") || !in_.accept("0"))
      in_.refuse("this is no ground program: aspif starts with 'asp 1 0 0', and 'hexane ground' prints it");
    in_.skip_line();
    while (statement()) in_.expect_line_end();
    if (!in_.is_at_line_end() || in_.next_line())
      in_.refuse("the program goes on after its final 0, but a proof is about a single step");
    add_externals();
    for (auto& [priority, terms] : costs_) program_.costs.push_back(std::move(terms));
    return std::move(program_);
  }

 private:
  enum Statement : std::uint8_t {
    kEnd,
    kRule,
    kCosts,
    kProject,
    kShow,
    kExternal,
    kAssume,
    kHeuristic,
    kEdge,
    kTheory,
    kComment
  };
  enum Value : std::uint8_t { kFree, kGiven, kNotGiven, kReleased };

  std::int64_t count() { return in_.number("a length", 0, Atoms::kLargest); }
  Literal atom() { return program_.atoms.add(in_.number("an atom", 1, Atoms::kLargest)); }
  Literal literal() { return in_.accept_prefix('-') ? opposite(atom()) : atom(); }

  Literals list(Literal (AspifReader::*item)()) {
    scratch_.clear();
    for (std::int64_t left = count(); left > 0; --left) scratch_.push_back((this->*item)());
    return scratch_;
  }

  // For a statement that has no bearing on the answer sets.
  void skip_numbers(std::int64_t left) {
    for (; left > 0; --left) in_.number("a number");
  }

  /// Returns false at the end.
  bool statement() {
    if (!in_.next_line()) in_.refuse("the program is cut off: it has no final 0");
    switch (in_.number("a statement", kEnd, kComment)) {
      case kEnd:
        return false;
      case kRule:
        rule();
        break;
      case kCosts: {
        Terms& terms = costs_[in_.number("a priority")];
        for (std::int64_t left = count(); left > 0; --left)
          terms.push_back({literal(), in_.number("a weight")});
        break;
      }
      case kShow:
        in_.skip_text(static_cast<std::size_t>(count()));
        [[fallthrough]];
      case kProject:
        skip_numbers(count());
        break;
      case kHeuristic:
        skip_numbers(4);
        skip_numbers(count());
        break;
      case kExternal: {
        std::int64_t& value = externals_[atom()];
        const std::int64_t next = in_.number("the value of an external atom", kFree, kReleased);
        value = value == kReleased ? value : next;
        break;
      }
      case kAssume:
        for (const Literal assumed : list(&AspifReader::literal))
          program_.rules.push_back({.body = {opposite(assumed)}, .bound = 1});
        break;
      case kEdge:
        program_.edges.push_back({in_.number("a node"), in_.number("a node"), list(&AspifReader::literal)});
        break;
      case kTheory:
        in_.refuse("a proof cannot be about theory atoms");
      default:
        in_.skip_line();
    }
    return true;
  }

  void rule() {
    Rule rule{.is_choice = in_.number("the kind of head", 0, 1) == 1, .head = list(&AspifReader::atom)};
    std::ranges::sort(rule.head);
    rule.head.erase(std::unique(rule.head.begin(), rule.head.end()), rule.head.end());
    if (in_.number("the kind of body", 0, 1) == 0) {
      rule.body = list(&AspifReader::literal);
      rule.bound = std::ssize(rule.body);
      program_.rules.push_back(std::move(rule));
      return;
    }
    rule.bound = in_.number("a bound");
    Number total = 0;
    for (std::int64_t left = count(); left > 0; --left) {
      const Literal next = literal();
      if (const std::int64_t weight = in_.number("a weight that is not negative", 0); weight > 0) {
        rule.body.push_back(next);
        rule.weights.push_back(weight);
        total += weight;
      }
    }
    if (rule.bound <= total) program_.rules.push_back(std::move(rule));
  }

  // An external atom has its value only if it is in the head of no rule that is kept.
  void add_externals() {
    for (const Rule& rule : program_.rules)
      std::ranges::for_each(rule.head, [&](Literal head) { externals_.erase(head); });
    for (const auto& [external, value] : externals_)
      if (value == kFree || value == kGiven)
        program_.rules.push_back({.is_choice = value == kFree, .head = {external}});
  }

  Reader& in_;
  Program program_;
  std::map<std::int64_t, Terms, std::greater<>> costs_;
  std::map<Literal, std::int64_t> externals_;
  Literals scratch_;
};

}  // namespace hexane::checker
