#include "analysis/meta/meta_programs.hpp"

#include <algorithm>
#include <cctype>
#include <string_view>
#include <utility>
#include <vector>

#include "analysis/meta/program_encoding.hpp"

namespace hexane::analysis {
namespace {

constexpr std::string_view kConsistencyRules =
#include "embedded/consistency.lp.inc"
    ;
constexpr std::string_view kReasonRules =
#include "embedded/reasons.lp.inc"
    ;

}  // namespace

std::string consistency_rules(const std::string& prefix) {
  const auto is_letter = [](char character) {
    return std::isalpha(static_cast<unsigned char>(character)) != 0;
  };
  std::string text;
  for (const auto* next = kConsistencyRules.begin(); next != kConsistencyRules.end();) {
    const auto* end =
        is_letter(*next) ? std::find_if_not(next, kConsistencyRules.end(), is_letter) : next + 1;
    const bool is_predicate = is_letter(*next) && (*end == '(' || *end == '/');
    text += (is_predicate ? prefix : "") + std::string(next, end);
    next = end;
  }
  return text;
}

void write_consistency_program(const grounder::ast::Program& program, Environment& environment,
                               std::ostream& out) {
  out << "% Solve this with --project.\n\n" << kConsistencyRules << "\n% The program p.\n";
  encode_program(program, {}, {.out = out}, environment);
  out << "\n% The atoms that are pairs only serve the encoding.\n"
         "auxiliary((K,X)) :- atom(p,(K,X)).\n"
         "true(X) :- true(p,X), not auxiliary(X), not noAS.\n"
         "noAS :- noAS(p).\n"
         "#show noAS/0.\n#show true/1.\n";
}

bool write_reasons_program(grounder::ast::Program program, const DomainChoice& domain,
                           Environment& environment, std::ostream& out) {
  prepare(program, environment);
  const OpenProgram open = open_domain(std::move(program), domain, environment);
  const bool is_complete = std::ranges::all_of(open.program.statements,
                                               [](const auto& rule) { return rule.body.externals.empty(); });
  if (!is_complete) {
    out << "% External atoms are guessed here, so this may miss reasons.\n";
  }
  out << kConsistencyRules << '\n' << kReasonRules << "\n% The domain, and the program p.\n";
  std::vector<Symbol> atoms;
  for (const DomainAtom& input : open.domain.atoms()) {
    atoms.push_back(input.atom);
    out << "domain(" << environment.context.symbols.to_string(input.atom) << ").\n";
  }
  (is_complete ? encode_program : encode_guessing_program)(open.program, atoms, {.out = out}, environment);
  return is_complete;
}

}  // namespace hexane::analysis
