#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdint>
#include <map>
#include <ostream>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/meta/meta_programs.hpp"
#include "analysis/meta/program_encoding.hpp"
#include "analysis/meta/rule_encoder.hpp"
#include "analysis/reasons/dependencies.hpp"
#include "grounder/ground.hpp"
#include "hex/units/rule_atoms.hpp"

namespace hexane::analysis {
namespace {

namespace ast = grounder::ast;

/// Leaves every query undecided, so that the ground program lists all its instances.
class QueryCollector final : public grounder::SourceAccess {
 public:
  explicit QueryCollector(hex::SourceRegistry& sources) : sources_(sources) {}

  Description describe(const ast::ExternalAtom& atom) override {
    Description description = sources_.describe(atom);
    if (atom.query) {
      queries_.try_emplace(description.use, atom);
    }
    return description;
  }

  std::vector<PossibleOutput> possible_outputs(grounder::SourceUse use, grounder::Tuple inputs,
                                               std::span<const InputAtom> atoms) override {
    return queries_.contains(use) ? std::vector<PossibleOutput>(1)
                                  : sources_.possible_outputs(use, inputs, atoms);
  }

  const ast::ExternalAtom& query(grounder::SourceUse use) const { return queries_.at(use); }

 private:
  hex::SourceRegistry& sources_;
  std::map<grounder::SourceUse, ast::ExternalAtom> queries_;
};

/// Each ground query becomes a program for M: its subprogram, its inputs, and constraints that leave the
/// witnesses. These instances come from our own grounding, because a rule for them would tie M into the
/// program's cycles.
class Inliner {
 public:
  Inliner(const ast::Program& program, Subprograms& subprograms, Environment& environment, std::ostream& out)
      : program_(program),
        subprograms_(subprograms),
        environment_(environment),
        symbols_(environment.context.symbols),
        out_(out),
        writer_(program.constants, environment.context),
        index_(program, {}, environment.sources),
        collector_(environment.sources) {
    while (std::ranges::any_of(index_.predicates(), [&](grounder::Signature own) {
      return symbols_.text(own.name).starts_with(prefix_);
    })) {
      prefix_ += '_';
    }
  }

  void run() {
    const grounder::GroundProgram ground =
        grounder::ground(program_, environment_.context, collector_, {.needs_all_instances = true});
    const std::vector<solver::Variable> on_cycles = Dependencies(ground).fragile_atoms;
    out_ << "% Solve this with --project.\n\n";
    write_program();
    out_ << '\n' << consistency_rules(prefix_);
    for (const grounder::SourceCall& call : ground.calls) {
      if (call.is_query && std::ranges::binary_search(on_cycles, call.outputs[0].replacement.variable())) {
        throw grounder::InputError(
            call.location,
            "the meta-program cannot express a query on a cycle: its input depends on its own value");
      }
      if (call.is_query) {
        write_instance(call);
      }
    }
    for (std::size_t number = 0; number < used_.size(); ++number) {
      write_subprogram(number);
    }
  }

 private:
  struct UsedSubprogram {
    const ast::Program* program;
    std::set<Symbol> inputs;
  };

  static std::string instance_name(grounder::SourceUse use, const std::vector<std::string>& inputs) {
    return fmt::format("query({}{}{})", static_cast<std::uint32_t>(use) + 1, inputs.empty() ? "" : ",",
                       fmt::join(inputs, ","));
  }

  std::string replace(const ast::ExternalAtom& atom) {
    const grounder::SourceAccess::Description description = collector_.describe(atom);
    if (!atom.query) {
      return writer_.external(atom, description.is_predicate);
    }
    std::vector<std::string> inputs;
    for (const ast::Term& input : atom.inputs) {
      inputs.push_back(atom.is_queried_atom(inputs.size()) || input.value.is_constant()
                           ? writer_.atom(input)
                           : writer_.term(input));
    }
    const bool is_negative = atom.query->is_brave != (atom.sign == ast::Sign::kNot);
    return fmt::format("{}{}noAS({})", is_negative ? "not " : "", prefix_,
                       instance_name(description.use, inputs));
  }

  void write_program() {
    for (const ast::Fact& fact : program_.facts) {
      out_ << writer_.atom(ast::Term::of(fact.atom, fact.location)) << ".\n";
    }
    for (const hex::RuleAtoms& rule : index_.rules()) {
      if (rule.statement.location.is_known()) {
        out_ << writer_.statement(rule.statement, [&](const ast::ExternalAtom& atom) {
          return replace(atom);
        }) << '\n';
      }
    }
    std::vector<grounder::Signature> all(index_.predicates().begin(), index_.predicates().end());
    std::erase_if(all, [&](grounder::Signature predicate) { return symbols_.is_invented(predicate.name); });
    out_ << "#show.\n";
    std::ranges::for_each(program_.shown.value_or(all),
                          [&](auto shown) { out_ << "#show " << symbols_.to_string(shown) << ".\n"; });
    std::ranges::for_each(program_.projected.value_or(all),
                          [&](auto kept) { out_ << "#project " << symbols_.to_string(kept) << ".\n"; });
  }

  void write_instance(const grounder::SourceCall& call) {
    const ast::ExternalAtom& atom = collector_.query(call.use);
    std::vector<std::string> inputs;
    std::ranges::for_each(call.inputs, [&](Symbol input) { inputs.push_back(symbols_.to_string(input)); });
    const std::string name = instance_name(call.use, inputs);
    const auto write = [&](std::string_view predicate, const std::string& rule, std::string_view subject) {
      out_ << fmt::format("{}{}({},{},{}).\n", prefix_, predicate, name, rule, subject);
    };

    const ast::Program* subprogram = &subprograms_.of(atom);
    auto used = std::ranges::find(used_, subprogram, &UsedSubprogram::program);
    used = used == used_.end() ? used_.insert(used, {subprogram}) : used;
    out_ << fmt::format("\n{}runs({},{}).\n", prefix_, name, used - used_.begin() + 1);
    for (const auto& [input, literal] : call.input_atoms) {
      used->inputs.insert(input);
      const std::string text = symbols_.to_string(input);
      write("head", "(input," + text + ")", text);
      if (literal != grounder::kTrue) {
        out_ << fmt::format("{0}off({1},(input,{2})) :- not {2}.\n", prefix_, name, text);
      }
    }

    // A brave query has a constraint against each missing literal, and a cautious one has one against all.
    const auto& [is_brave, unused, signs] = atom.query.value();
    const auto constraint = [&](std::size_t number) { return fmt::format("(goal,{})", number + 1); };
    for (std::size_t number = 0; number < (is_brave ? signs.size() : 1); ++number) {
      write("head", constraint(number), kViolation);
      write("bodyN", constraint(number), kViolation);
    }
    for (std::size_t i = 0; i < signs.size(); ++i) {
      write(signs[i] == is_brave ? "bodyN" : "bodyP", constraint(is_brave ? i : 0),
            inputs[inputs.size() - signs.size() + i]);
    }
  }

  void write_subprogram(std::size_t number) {
    const auto& [subprogram, inputs] = used_[number];
    if (const auto weak = std::ranges::find_if(subprogram->statements, &ast::Statement::is_weak);
        weak != subprogram->statements.end()) {
      throw grounder::InputError(weak->location,
                                 "the meta-program cannot express weak constraints in a subprogram");
    }
    out_ << "\n% Subprogram " << number + 1 << ".\n";
    const auto guard = [&](const std::string& program) {
      return fmt::format("{}runs({},{})", prefix_, program, number + 1);
    };
    encode_program(*subprogram, {inputs.begin(), inputs.end()}, {prefix_, guard, out_}, environment_);
  }

  const ast::Program& program_;
  Subprograms& subprograms_;
  Environment& environment_;
  grounder::SymbolTable& symbols_;
  std::ostream& out_;
  grounder::SyntaxWriter writer_;
  hex::RuleIndex index_;
  QueryCollector collector_;
  std::string prefix_ = "m_";
  std::vector<UsedSubprogram> used_;
};

}  // namespace

void write_inlined_program(const ast::Program& program, Subprograms& subprograms, Environment& environment,
                           std::ostream& out) {
  Inliner(program, subprograms, environment, out).run();
}

}  // namespace hexane::analysis
