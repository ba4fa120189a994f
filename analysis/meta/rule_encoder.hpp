#pragma once

#include <functional>
#include <optional>
#include <ostream>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "grounder/output/syntax_writer.hpp"
#include "grounder/rewrite/variables.hpp"

namespace hexane::analysis {

/// Writes rules as the input of M, without grounding them: the paper's non-ground encoding.
///
/// It shifts disjunctions, which the caller must know to be head-cycle-free, and makes choices and
/// constraints normal. The atoms that this takes are pairs, which no atom of a program can be.
class RuleEncoder {
 public:
  /// The rules are for each program `P` that satisfies `guard`, or without a guard for the program `p`.
  /// `prefix` goes before the predicates of M.
  RuleEncoder(grounder::SyntaxWriter& writer, grounder::SymbolTable& symbols, std::string prefix,
              std::function<std::string(const std::string& program)> guard, std::ostream& out)
      : writer_(writer), symbols_(symbols), prefix_(std::move(prefix)), guard_(std::move(guard)), out_(out) {}

  /// Takes a rule without pools. Throws an `InputError` if no normal rules can express it.
  void add(const grounder::ast::Statement& rule);

 private:
  using Term = grounder::ast::Term;
  using Literals = std::vector<grounder::ast::Literal>;

  struct NormalRule {
    /// None for a constraint.
    std::optional<Term> head;
    bool is_choice = false;
    /// Atoms that must be false, unless they are the head.
    std::vector<Term> rivals;
    Literals body;
  };

  void add_normal(NormalRule rule);
  std::string define_instances(NormalRule& rule);
  void add_negative(const grounder::ast::Literal& literal, const std::string& rule, std::size_t position);
  void write(std::string_view predicate, const std::string& rule, const std::string& atom,
             const std::string& condition = "");
  std::string derivable(const Term& atom) const;

  Term fresh_variable();
  void name_anonymous(Term& term);
  /// Replaces intervals, and with `is_thorough` all arithmetic, by variables, and adds the equations.
  void hoist(Term& term, bool is_thorough, Literals& equations);
  void hoist_in_atom(Term& atom, bool is_thorough, Literals& equations);

  grounder::SyntaxWriter& writer_;
  grounder::SymbolTable& symbols_;
  std::string prefix_;
  std::function<std::string(const std::string&)> guard_;
  std::ostream& out_;
  std::size_t rule_count_ = 0;

  // For the current rule.
  grounder::Variables variables_;
  std::string program_;
  std::string instance_;
};

/// The head of a constraint, which also has it in its negative body.
inline constexpr std::string_view kViolation = "(violated,constraint)";

}  // namespace hexane::analysis
