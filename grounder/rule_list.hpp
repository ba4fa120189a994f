#pragma once

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <new>
#include <span>
#include <vector>

#include "solver/core/literal.hpp"

namespace hexane::grounder {

/// In a ground program, a variable is an atom and `~a` is `not a`. `kTrue` stands for every fact.
using solver::kFalse;
using solver::kTrue;
using solver::Literal;
using solver::Literals;
using solver::Weight;
using solver::WeightedLiteral;

/// The number of the source statement that something came from.
using Origin = std::uint32_t;
inline constexpr Origin kNoOrigin = ~0U;

struct Rule {
  Weight weight(std::size_t position) const { return weights.empty() ? 1 : weights[position]; }
  /// The weight that the true literals of the body must reach.
  Weight threshold() const { return weights.empty() ? std::ssize(body) : bound; }

  /// Otherwise the head is a disjunction, and an empty one makes a constraint.
  bool is_choice = false;
  Literals head;
  Literals body;
  /// Empty if the body is a conjunction. Otherwise these are positive, and the true ones must reach `bound`.
  std::span<const Weight> weights;
  Weight bound = 0;
  Origin origin = kNoOrigin;
};

/// Ground rules in flat arrays.
class RuleList {
 public:
  std::uint32_t size() const { return static_cast<std::uint32_t>(headers_.size()); }

  /// Valid until the next rule is added.
  Rule operator[](std::uint32_t index) const {
    const Header& header = headers_[index];
    const std::size_t end = index + 1 < size() ? headers_[index + 1].begin : literals_.size();
    const Literals literals = Literals(literals_).subspan(header.begin, end - header.begin);
    Rule rule{.is_choice = header.form == kChoice,
              .head = literals.subspan(header.body_size),
              .body = literals.first(header.body_size),
              .origin = header.origin};
    if (header.form >= kFirstWeighted) {
      rule.bound = weights_[header.form - kFirstWeighted];
      rule.weights = std::span(weights_).subspan(header.form - kFirstWeighted + 1, header.body_size);
    }
    return rule;
  }

  /// A choice with the body and origin of the choice before it joins that one.
  void add(const Rule& rule) {
    assert(rule.weights.empty() || (!rule.is_choice && rule.weights.size() == rule.body.size()));
    if (literals_.size() + rule.body.size() + rule.head.size() > kMaxLiterals) {
      throw std::bad_alloc();
    }
    if (!continues_choice(rule)) {
      headers_.push_back({static_cast<std::uint32_t>(literals_.size()),
                          static_cast<std::uint32_t>(rule.body.size()), rule.origin,
                          rule.is_choice ? kChoice : kDisjunction});
      append(rule.body);
    }
    append(rule.head);
    if (!rule.weights.empty()) {
      headers_.back().form = kFirstWeighted + static_cast<std::uint32_t>(weights_.size());
      weights_.push_back(rule.bound);
      weights_.insert(weights_.end(), rule.weights.begin(), rule.weights.end());
    }
  }

  template <typename Rename>
  void rename_literals(const Rename& rename) {
    std::ranges::transform(literals_, literals_.begin(), rename);
  }

  /// The weights of the others stay, unused.
  void keep_first(std::uint32_t count) {
    if (count < size()) {
      literals_.resize(headers_[count].begin);
      headers_.resize(count);
    }
  }

  void clear() {
    headers_.clear();
    literals_.clear();
    weights_.clear();
  }

 private:
  static constexpr std::uint32_t kDisjunction = 0;
  static constexpr std::uint32_t kChoice = 1;
  static constexpr std::uint32_t kFirstWeighted = 2;
  static constexpr std::size_t kMaxLiterals = 0xFFFFFFF0;

  struct Header {
    std::uint32_t begin;  // of the body, which the head follows
    std::uint32_t body_size;
    Origin origin;
    std::uint32_t form;  // from kFirstWeighted on, it also says where the bound and the weights are
  };

  bool continues_choice(const Rule& rule) const {
    return rule.is_choice && !headers_.empty() && headers_.back().form == kChoice &&
           headers_.back().origin == rule.origin && std::ranges::equal((*this)[size() - 1].body, rule.body);
  }

  void append(Literals literals) {
    for (const Literal literal : literals) {
      literals_.push_back(literal);
    }
  }

  std::vector<Header> headers_;
  std::vector<Literal> literals_;
  std::vector<Weight> weights_;
};

}  // namespace hexane::grounder
