#include "grounder/output/aspif_writer.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "grounder/integers/kind.hpp"
#include "grounder/output/shown.hpp"
#include "grounder/theory/aspif.hpp"

namespace hexane::grounder {

namespace {

// aspif's statement types.
constexpr int kEnd = 0;
constexpr int kRule = 1;
constexpr int kMinimize = 2;
constexpr int kProjection = 3;
constexpr int kOutput = 4;
constexpr int kExternal = 5;
constexpr int kHeuristic = 7;

}  // namespace

void AspifWriter::literal(Literal literal) {
  number(literal.is_positive() ? std::int64_t{literal.variable()} : -std::int64_t{literal.variable()});
}

void AspifWriter::literals(Literals list) {
  number(std::ssize(list));
  for (const Literal item : list) {
    literal(item);
  }
}

void AspifWriter::condition(Literal literal) {
  literals({&literal, literal == kTrue ? 0U : 1U});
}

void AspifWriter::write_rules(const RuleList& rules) {
  for (std::uint32_t index = 0; index < rules.size(); ++index) {
    const Rule rule = rules[index];
    number(kRule);
    number(rule.is_choice ? 1 : 0);
    literals(rule.head);
    number(rule.weights.empty() ? 0 : 1);
    if (rule.weights.empty()) {
      literals(rule.body);
    } else {
      number(rule.bound);
      number(std::ssize(rule.body));
      for (std::size_t i = 0; i < rule.body.size(); ++i) {
        literal(rule.body[i]);
        number(rule.weights[i]);
      }
    }
    end_line();
  }
}

void AspifWriter::write_shown(const std::string& name, Literal literal) {
  number(kOutput);
  number(std::ssize(name));
  out_.word(name);
  condition(literal);
  end_line();
}

void AspifWriter::finish(const GroundProgram& program, const SymbolTable& symbols) {
  if (!program.calls.empty()) {
    throw InputError(program.calls.front().location,
                     "aspif cannot express this external atom, whose value depends on the answer set; use " +
                         std::string(program.calls.front().is_query ? "'hexane meta --inline'" : "--text"));
  }
  // aspif has no constant, so a new atom without a rule serves as false.
  const Literal always = ~Literal::positive(program.atom_count);
  for (const auto& [priority, terms] : program.costs) {
    if (terms.empty() && std::ranges::count(program.constraints, integer_kind(), &Constraint::kind) > 0) {
      continue;  // it is that of `&minimize`
    }
    number(kMinimize);
    number(priority);
    number(std::ssize(terms));
    for (const WeightedLiteral& term : terms) {
      literal(term.literal == kTrue ? always : term.literal);
      number(term.weight);
    }
    end_line();
  }
  if (program.projection) {
    number(kProjection);
    literals(*program.projection);
    end_line();
  }
  const std::set<Literal> theory_atoms = theory::declared_atoms(program, symbols);
  for (const ExternalDeclaration& external : program.externals) {
    if (theory_atoms.contains(external.atom.literal)) {
      continue;
    }
    number(kExternal);
    literal(external.atom.literal);
    number(static_cast<int>(external.value));
    end_line();
  }
  for (const Heuristic& heuristic : program.heuristics) {
    number(kHeuristic);
    number(heuristic.modifier);
    literal(heuristic.atom);
    number(heuristic.value);
    number(heuristic.priority);
    condition(heuristic.condition);
    end_line();
  }
  TupleSet terms(1);
  for (const Constraint& constraint : program.constraints) {
    if (constraint.kind == integer_kind()) {
      continue;
    }
    const ConstraintKind::Syntax syntax = constraint.kind->syntax();
    if (!syntax.aspif_type) {
      throw InputError(program.locations[constraint.origin],
                       fmt::format("aspif cannot express {}; --text prints it", syntax.keyword));
    }
    number(*syntax.aspif_type);
    for (const Symbol& term : symbols.arguments(constraint.atom)) {
      number(terms.insert({&term, 1}).first);
    }
    condition(constraint.condition);
    end_line();
  }
  out_.text(theory::aspif_statements(program, program.atom_count + 1, symbols));
  std::string name;
  for_each_shown(program, [&](const ShownSymbol& shown) {
    name.clear();
    shown.print(name, symbols);
    write_shown(name, shown.literal);
  });
  number(kEnd);
  end_line();
  out_.flush();
}

}  // namespace hexane::grounder
