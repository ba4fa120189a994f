#include "tests/support/proofs.hpp"

#include <gtest/gtest.h>

#include <fstream>
#include <iterator>
#include <sstream>

#include "grounder/output/aspif_writer.hpp"
#include "hex/proofs/proof_writer.hpp"
#include "tests/support/command_line.hpp"
#include "tools/control/control.hpp"

namespace hexane::tests {

std::string contents_of(const std::filesystem::path& path) {
  std::ifstream file(path, std::ios::binary);
  return {std::istreambuf_iterator(file), {}};
}

Proved solve_with_proof(const std::string& text, const solver::Options& options, const hex::Task& task) {
  tools::Control control({.search = options});
  control.allow_aspif();
  control.add_text("test.lp", text);
  const grounder::GroundProgram program =
      hex::ground_for_proof(std::move(control.program()), control.sources());
  std::ostringstream aspif;
  grounder::AspifWriter printer(aspif);
  printer.write_rules(program.rules);
  printer.finish(program, control.context().symbols);

  const TemporaryFolder folder;
  hex::ProofWriter writer(folder.path() / "proof", control.context().files);
  hex::Team team(program, control.sources(), writer.attached_to(options), grounder::Growth::kNone);
  hex::Summary summary;
  team.solve(task, {}, [&](const hex::Model& model) { writer.on_model(model, task); }, summary);
  const std::string claim = writer.finish(program, summary, control.sources(), options).value_or("");

  solver::Options uncounted = options;
  uncounted.techniques.counts = nullptr;
  hex::Team plain(program, control.sources(), uncounted, grounder::Growth::kNone);
  hex::Summary plain_summary;
  plain.solve(task, {}, [](const hex::Model& /*model*/) {}, plain_summary);
  EXPECT_EQ(team.statistics().decisions, plain.statistics().decisions) << text;
  EXPECT_EQ(team.statistics().conflicts, plain.statistics().conflicts) << text;
  return {text.starts_with("asp 1") ? text : aspif.str(),
          claim.empty() ? "" : contents_of(folder.path() / "proof"), claim};
}

}  // namespace hexane::tests
