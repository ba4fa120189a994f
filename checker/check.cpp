#include "checker/check.hpp"

#include "checker/answer.hpp"
#include "checker/refutation.hpp"

namespace hexane::checker {
namespace {

constexpr std::int64_t kVersion = 1;

void read_version(Reader& proof) {
  if (!proof.next_line()) proof.refuse("the proof is empty");
  if (!proof.accept("hexane") || !proof.accept("proof")) {
    proof.refuse(
        "this does not start with 'hexane proof 1'; a proof for DIMACS needs a checker of DRAT or LRAT");
  }
  if (const std::int64_t version = proof.number("a version"); version != kVersion) {
    proof.refuse("this proof has version " + std::to_string(version) +
                 ", but the checker knows only version 1");
  }
  proof.expect_line_end();
}

/// Follows the steps up to the word `answer` or `end`, and says whether it is the former.
bool follow(Refutation& refutation, Reader& proof) {
  while (proof.next_line()) {
    if (proof.accept("end")) return false;
    if (proof.is_line_cut()) break;
    if (proof.accept("answer")) return true;
    if (!proof.accept_prefix('%')) {
      refutation.take_step();
      proof.expect_line_end();
    }
  }
  proof.refuse("the proof is cut off: its last line is not 'end'");
}

/// Checks that no answer set exists, or none that is cheaper. In that case it returns the limits on the
/// answer's costs.
std::optional<std::vector<std::optional<Number>>> refute(const Program& program, Reader& proof) {
  Refutation refutation(program, proof);
  const bool has_answer = follow(refutation, proof);
  if (!refutation.is_complete()) proof.reject("the steps up to here come to no contradiction");
  if (has_answer != refutation.is_about_costs()) {
    proof.reject(has_answer ? "there is an answer, but no step about its costs"
                            : "the steps are about the costs of an answer that is missing");
  }
  return has_answer ? std::optional(refutation.cost_limits()) : std::nullopt;
}

Answer read_answer(const Program& program, Reader& proof) {
  Literals atoms;
  while (!proof.is_at_line_end()) {
    atoms.push_back(program.atoms.find(proof.number("an atom", 1, Atoms::kLargest)));
    if (atoms.back() == kFalse) proof.reject("the answer has an atom that the program does not have");
  }
  Answer answer(program, atoms);
  if (!answer.satisfies_rules()) proof.reject("the answer violates a rule");
  if (answer.has_cycle_of_edges()) proof.reject("the answer has a cycle of edges");
  return answer;
}

std::string check_optimum(const Program& program, const std::vector<std::optional<Number>>& limits,
                          Reader& proof) {
  const Answer answer = read_answer(program, proof);
  std::string claim = "optimum";
  for (std::size_t level = 0; level < limits.size(); ++level) {
    const Number cost = answer.cost(level);
    if (cost > limits[level].value_or(cost))
      proof.reject("the answer costs more than the steps have assumed");
    if (cost != static_cast<std::int64_t>(cost)) proof.refuse("the answer's cost does not fit into 64 bits");
    claim += ' ' + std::to_string(static_cast<std::int64_t>(cost));
  }
  // That program has no costs, so no second answer can pass.
  refute(answer.smaller_models(), proof);
  return claim;
}

}  // namespace

std::string check(Reader& aspif, Reader& proof) {
  read_version(proof);
  const Program program = AspifReader(aspif).read();
  const auto limits = refute(program, proof);
  std::string claim = limits ? check_optimum(program, *limits, proof) : "no answer set";
  if (!proof.is_at_line_end() || proof.next_line()) proof.refuse("the proof goes on after its 'end'");
  return claim;
}

}  // namespace hexane::checker
