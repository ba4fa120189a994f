#include "grounder/output/text_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>
#include <string>
#include <vector>

#include "grounder/integers/kind.hpp"
#include "grounder/symbols/theory_atom.hpp"
#include "grounder/theory/aspif.hpp"

namespace hexane::grounder {

namespace {

class TextWriter {
 public:
  TextWriter(const GroundProgram& program, const SymbolTable& symbols, std::ostream& out)
      : program_(program), symbols_(symbols), out_(out), names_(program.atom_count) {
    const auto is_taken = [&](const Extension& atoms) {
      return symbols.text(atoms.signature.name) == auxiliary_;
    };
    while (std::ranges::any_of(program.extensions, is_taken)) {
      auxiliary_ += '_';
    }
  }

  void run() {
    std::ranges::for_each(program_.theories, [&](std::string_view theory) { out_ << theory << '\n'; });
    name_atoms_and_write_facts();
    name_theory_atoms();
    for (std::uint32_t index = 0; index < program_.rules.size(); ++index) {
      write_rule(program_.rules[index]);
    }
    write_directives();
    write_shows();
  }

 private:
  std::string joined(Tuple terms) const {
    std::string text;
    for (const Symbol term : terms) {
      text += text.empty() ? "" : ",";
      symbols_.print(text, term);
    }
    return text;
  }

  void name_atoms_and_write_facts() {
    for (const Extension& atoms : program_.extensions) {
      const bool is_of_theory = symbols_.text(atoms.signature.name).starts_with(TheoryAtom::kFunction);
      for (Row row = 0; row < atoms.size && !is_of_theory; ++row) {
        std::string name;
        symbols_.print_atom(name, atoms.signature, atoms.arguments(row));
        if (atoms.literal(row) == kTrue) {
          out_ << name << ".\n";
        } else {
          names_[atoms.literal(row).variable()] = std::move(name);
        }
      }
    }
    for (const SourceCall& call : program_.calls) {
      if (call.is_query) {
        throw InputError(call.location,
                         "a ground program cannot express this query, whose value depends on the answer set; "
                         "use 'hexane meta --inline'");
      }
      for (const auto& [tuple, replacement] : call.outputs) {
        names_[replacement.variable()] =
            fmt::format("&{}[{}]({})", symbols_.text(call.source), joined(call.inputs), joined(tuple));
      }
    }
  }

  // Their conditions need the names of the other atoms.
  void name_theory_atoms() {
    const std::map<Symbol, Literal> conditions = theory::conditions_of_indicators(program_, symbols_);
    for (const Extension& atoms : program_.extensions) {
      for (Row row = 0; row < atoms.size && theory::is_declared(atoms, symbols_); ++row) {
        std::string name = theory_atom_text(atoms.arguments(row)[0], symbols_,
                                            [&](Symbol indicator) { return text(conditions.at(indicator)); });
        if (atoms.literal(row) == kTrue) {
          out_ << name << ".\n";
        } else {
          names_[atoms.literal(row).variable()] = std::move(name);
        }
      }
    }
  }

  std::string text(Literal literal) {
    if (literal == kTrue) {
      return "#true";
    }
    std::string& name = names_[literal.variable()];
    if (name.empty()) {
      name = fmt::format("{}({})", auxiliary_, literal.variable());
      has_auxiliary_ = true;
    }
    return literal.is_positive() ? name : "not " + name;
  }

  std::string text(Literals literals, std::string_view separator) {
    std::string result;
    for (const Literal literal : literals) {
      result += result.empty() ? "" : separator;
      result += text(literal);
    }
    return result;
  }

  std::string condition(Literal literal) { return literal == kTrue ? "" : " : " + text(literal); }

  void write_rule(const Rule& rule) {
    out_ << (rule.is_choice ? "{ " + text(rule.head, "; ") + " }" : text(rule.head, " | "));
    if (rule.head.empty() || !rule.body.empty()) {
      out_ << (rule.head.empty() ? ":- " : " :- ");
    }
    if (rule.weights.empty()) {
      out_ << (rule.head.empty() && rule.body.empty() ? "#true" : text(rule.body, ", ")) << ".\n";
      return;
    }
    out_ << "#sum { ";
    for (std::size_t i = 0; i < rule.body.size(); ++i) {
      out_ << (i == 0 ? "" : "; ") << rule.weights[i] << ',' << i << " : " << text(rule.body[i]);
    }
    out_ << " } >= " << rule.bound << ".\n";
  }

  void write_directives() {
    for (const auto& [priority, terms] : program_.costs) {
      for (std::size_t i = 0; i < terms.size(); ++i) {
        out_ << fmt::format(":~ {}. [{}@{},{}]\n", text(terms[i].literal), terms[i].weight, priority, i);
      }
    }
    constexpr std::array kValues{" [free]", " [true]", ""};
    // Of several declarations the last counts, and other systems may pick another.
    std::set<Literal> declared = theory::declared_atoms(program_, symbols_);
    for (auto last = program_.externals.rbegin(); last != program_.externals.rend(); ++last) {
      const ExternalDeclaration& external = *last;
      if (!declared.insert(external.atom.literal).second) {
        continue;
      }
      out_ << "#external " << text(external.atom.literal) << '.'
           << kValues.at(static_cast<std::size_t>(external.value)) << '\n';
    }
    for (const Heuristic& heuristic : program_.heuristics) {
      out_ << fmt::format("#heuristic {}{}. [{}@{},{}]\n", text(heuristic.atom),
                          condition(heuristic.condition), heuristic.value, heuristic.priority,
                          Heuristic::kModifiers.at(heuristic.modifier));
    }
    for (const Constraint& constraint : program_.constraints) {
      if (constraint.kind != integer_kind()) {
        out_ << fmt::format("{} ({}){}.\n", constraint.kind->syntax().keyword,
                            joined(symbols_.arguments(constraint.atom)), condition(constraint.condition));
      } else if (theory::is_written_atom(constraint, symbols_)) {
        out_ << symbols_.to_string(constraint.atom)
             << (constraint.condition == kTrue ? "" : " :- " + text(constraint.condition)) << ".\n";
      }
    }
    if (program_.projection) {
      for (const Literal atom : *program_.projection) {
        out_ << "#project " << text(atom) << ".\n";
      }
      if (program_.projection->empty()) {
        out_ << "#project " << auxiliary_ << "/0.\n";
      }
    }
  }

  void write_shows() {
    for (const auto& [term, literal] : program_.shown_terms) {
      out_ << "#show " << symbols_.to_string(term) << condition(literal) << ".\n";
    }
    const auto needs_no_hiding = [&](const Extension& atoms) {
      return atoms.is_shown || theory::is_declared(atoms, symbols_);
    };
    if (!has_auxiliary_ && std::ranges::all_of(program_.extensions, needs_no_hiding)) {
      return;
    }
    out_ << "#show.\n";
    for (const Extension& atoms : program_.extensions) {
      if (atoms.is_shown && atoms.size > 0) {
        out_ << fmt::format("#show {}{}/{}.\n", atoms.signature.is_negated ? "-" : "",
                            symbols_.text(atoms.signature.name), atoms.signature.arity);
      }
    }
  }

  const GroundProgram& program_;
  const SymbolTable& symbols_;
  std::ostream& out_;
  std::vector<std::string> names_;  // by atom
  std::string auxiliary_ = "_aux";
  bool has_auxiliary_ = false;
};

}  // namespace

void write_text(const GroundProgram& program, const SymbolTable& symbols, std::ostream& out) {
  TextWriter(program, symbols, out).run();
}

}  // namespace hexane::grounder
