#include "grounder/solving_steps/unroll.hpp"

#include <algorithm>

#include "grounder/rewrite/constants.hpp"

namespace hexane::grounder {
namespace {

class Substitution {
 public:
  explicit Substitution(Constants& constants) : constants_(constants) {}

  void in(ast::Statement& statement) {
    in(statement.head);
    in(statement.terms);
    if (statement.aggregate) {
      in(*statement.aggregate);
    }
    in(statement.body.literals);
    in(statement.body.conditionals);
    in(statement.body.aggregates);
    in(statement.body.externals);
  }

 private:
  template <typename Part>
  void in(std::vector<Part>& parts) {
    std::ranges::for_each(parts, [&](Part& part) { in(part); });
  }

  static void set(ast::Term& term, Symbol value) {
    const ast::Term zero = ast::Term::of(Symbol::small_integer(0), {});
    term = value.is_none() ? ast::Term{.kind = ast::Term::Kind::kOperation,
                                       .operation = Operator::kDivide,
                                       .arguments = {zero, zero}}
                           : ast::Term::of(value, term.location);
  }

  void in(ast::Term& term) {
    if (term.kind == ast::Term::Kind::kValue) {
      set(term, constants_.in_term(term.value, term.location));
    } else {
      in(term.arguments);
    }
  }

  // The name of an atom is no term.
  void in_atom(ast::Term& atom) {
    if (atom.kind == ast::Term::Kind::kValue) {
      const Location location = atom.location;
      atom = ast::Term::atom(constants_.symbols().signature(atom.value), arguments_of(atom));
      atom.location = location;
    }
    std::ranges::for_each(atom.arguments, [&](ast::Term& part) {
      atom.kind == ast::Term::Kind::kFunction ? in(part) : in_atom(part);
    });
  }

  std::vector<ast::Term> arguments_of(const ast::Term& atom) const {
    std::vector<ast::Term> arguments;
    std::ranges::transform(constants_.symbols().arguments(atom.value), std::back_inserter(arguments),
                           [&](Symbol argument) { return ast::Term::of(argument, atom.location); });
    return arguments;
  }

  void in(ast::Literal& literal) { literal.is_atom() ? in_atom(literal.terms[0]) : in(literal.terms); }

  void in(ast::Element& element) {
    in(element.tuple);
    if (element.literal) {
      in(*element.literal);
    }
    in(element.condition);
  }

  void in(ast::Aggregate& aggregate) {
    in(aggregate.elements);
    std::ranges::for_each(aggregate.guards, [&](ast::Guard& guard) { in(guard.bound); });
  }

  void in(ast::ExternalAtom& atom) {
    for (std::size_t input = 0; input < atom.inputs.size(); ++input) {
      atom.is_queried_atom(input) ? in_atom(atom.inputs[input]) : in(atom.inputs[input]);
    }
    in(atom.outputs);
  }

  Constants& constants_;
};

}  // namespace

void append_instance(const PartInstance& part, std::uint32_t step, ast::Program& program, Context& context) {
  Constants parameters({}, context);
  Constants all(program.constants, context);
  const Name max_int = context.symbols.intern(ast::kMaxIntName);
  parameters.bind(max_int, Symbol::constant(max_int));
  for (const auto& [name, value] : part.parameters) {
    parameters.bind(name, value);
    all.bind(name, value);
  }
  for (const auto& [written, location] : part.facts) {
    if (const Symbol fact = all.in_atom(written, location); !fact.is_none()) {
      program.facts.push_back({fact, location});
      if (step != ast::kLastStep) {
        program.births.try_emplace(fact, step);
      }
    }
  }
  for (ast::Statement statement : part.statements) {
    if (!part.parameters.empty()) {
      Substitution(parameters).in(statement);
    }
    statement.step = step;
    program.statements.push_back(std::move(statement));
  }
}

}  // namespace hexane::grounder
