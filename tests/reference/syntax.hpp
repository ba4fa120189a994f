#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "tests/reference/symbol.hpp"

// The syntax tree of non-ground programs. builders.hpp has shorthands for writing one down.
namespace hexane::reference {

struct Term {
  enum class Kind { kValue, kVariable, kFunction, kUnary, kBinary, kInterval, kPool };

  Kind kind = Kind::kValue;
  Symbol value{};
  // The variable, function or operator as it is written; "|" as a unary operator is the absolute value.
  std::string name{};
  std::vector<Term> arguments{};
};

struct Atom {
  std::string predicate{};
  std::vector<Term> arguments{};
  bool classically_negated = false;
};

enum class Relation { kEqual, kNotEqual, kLess, kLessEqual, kGreater, kGreaterEqual };

struct Comparison {
  Term left{};
  Relation relation = Relation::kEqual;
  Term right{};
};

enum class Sign { kPositive, kNot, kNotNot };

struct Literal {
  Sign sign = Sign::kPositive;
  // The bool is #true or #false.
  std::variant<Atom, Comparison, bool> content{};
};

using Condition = std::vector<Literal>;

struct ConditionalLiteral {
  Literal literal{};
  Condition condition{};
};

// kBraces is `{ a : c }`, which counts literals instead of tuples.
enum class AggregateFunction { kBraces, kCount, kSum, kSumPlus, kMin, kMax };

struct AggregateElement {
  std::vector<Term> tuple{};
  // Set in heads and with kBraces.
  std::optional<Literal> literal{};
  Condition condition{};
};

struct Guard {
  Relation relation = Relation::kEqual;
  Term bound{};
};

// Reads `left.bound left.relation function{elements} right.relation right.bound`.
struct Aggregate {
  Sign sign = Sign::kPositive;
  std::optional<Guard> left{};
  AggregateFunction function = AggregateFunction::kBraces;
  std::vector<AggregateElement> elements{};
  std::optional<Guard> right{};
};

enum class Source { kId, kNeg, kEven, kCount, kDiff, kReach, kBrave, kCautious };

struct Program;

// The outputs of a query are its atoms, as terms. The subprogram must show all atoms.
struct Query {
  std::string name{};
  std::shared_ptr<const Program> subprogram{};
  std::vector<bool> signs{};
};

// The inputs are the predicates, followed by the start node in the case of &reach.
struct ExternalAtom {
  bool negated = false;
  Source source = Source::kId;
  std::vector<std::string> predicates{};
  std::optional<Symbol> start{};
  std::vector<Term> outputs{};
  std::optional<Query> query{};
};

using BodyItem = std::variant<Literal, ConditionalLiteral, Aggregate, ExternalAtom>;
using Body = std::vector<BodyItem>;

// No element makes a constraint, and one a normal rule.
struct Disjunction {
  std::vector<ConditionalLiteral> elements{};
  std::string separator = "|";
};

using Head = std::variant<Disjunction, Aggregate>;

struct Rule {
  Head head{};
  Body body{};
};

struct WeakConstraint {
  Body body{};
  Term weight{};
  Term priority{};
  std::vector<Term> terms{};
};

// #minimize or #maximize. The bodies of the elements hold plain literals only.
struct Optimize {
  bool maximize = false;
  std::vector<WeakConstraint> elements{};
};

// An empty predicate makes `#show.`
struct ShowSignature {
  std::string predicate{};
  std::size_t arity = 0;
  bool classically_negated = false;
};

struct ShowTerm {
  Term term{};
  Body body{};
};

// #external. An atom that is declared kTrue or kFree must occur in no head and in no other declaration.
struct ExternalDeclaration {
  enum class Value { kFalse, kTrue, kFree };

  Atom atom{};
  Body body{};
  Value value = Value::kFalse;
};

using Statement = std::variant<Rule, WeakConstraint, Optimize, ShowSignature, ShowTerm, ExternalDeclaration>;

struct Program {
  std::vector<Statement> statements{};
};

}  // namespace hexane::reference
