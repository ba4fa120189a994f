#pragma once

#include <vector>

#include "grounder/rewrite/rule_builder.hpp"

namespace hexane::grounder {

/// Adds a body to a rule. Each aggregate, conditional literal and external atom becomes a construct, and a
/// positive atom over its results takes its place.
class BodyRewriter {
 public:
  BodyRewriter(RuleBuilder& rule, const Variables& globals) : rule_(rule), globals_(globals) {}

  /// Notes a conditional literal with a sign, to be added with the body.
  void prepare(const ast::Element& conditional, ast::Sign sign);
  void add(const ast::Body& body);
  /// Adds one more aggregate, whose guards have the values in `bounds`.
  void add(const ast::Aggregate& aggregate, const Registers& bounds);

  /// The registers of an aggregate's guards.
  Registers bounds_of(const ast::Aggregate& aggregate);

 private:
  /// A part of the body that waits until its registers are bound.
  struct Waiting {
    Registers key;
    /// Its guards or outputs. It can bind these itself if nothing else does.
    Registers values;
    ast::Sign sign = ast::Sign::kPositive;
    std::variant<const ast::Aggregate*, const ast::Element*, const ast::ExternalAtom*> part;
    SourceAccess::Description description;
  };

  void prepare(const ast::Aggregate& aggregate, const Registers& bounds);
  void prepare(const ast::ExternalAtom& atom);
  void add_waiting();
  bool can_bind_values(const Waiting& waiting) const;

  void rewrite(const ast::Aggregate& aggregate, const Waiting& waiting);
  void rewrite(const ast::Element& conditional, const Waiting& waiting);
  void rewrite(const ast::ExternalAtom& atom, const Waiting& waiting);
  Construct connect(const Waiting& waiting, const Registers& asked, const Registers& produced,
                    Location location);
  std::vector<FlatRule> element_rules(const ast::Aggregate& aggregate, const Construct& construct);

  FlatProgram& program() const { return rule_.flattening().program; }

  RuleBuilder& rule_;
  const Variables& globals_;
  std::vector<Waiting> waiting_;
};

/// The local variables that the literal and the condition of `element` have in common.
Variables shared_locals(const ast::Element& element, const Variables& globals);

}  // namespace hexane::grounder
