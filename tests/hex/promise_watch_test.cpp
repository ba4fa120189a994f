#include <gtest/gtest.h>

#include "tests/support/command_line.hpp"

namespace hexane::tests::promise_watch_test {

std::string advice_for(const std::string& outputs, const std::string& tags, const std::string& atoms = "8") {
  const TemporaryFolder folder;
  const std::string plugin = folder.write("box.py", R"(import dlvhex
def box(p):
    true = {atom.tuple()[1].intValue() for atom in dlvhex.getTrueInputAtoms()}
    for value in )" + outputs + R"(: dlvhex.output((value,))
def register(): dlvhex.addAtom('box', (dlvhex.PREDICATE,), 1)
)");
  const std::string rules =
      folder.write("p.lp", "{ p(1.." + atoms + ") }. r(X) :- X = 1..3, &box[p](X)" + tags + ".");
  return run_shell("hexane 0 -q --outf=3 --plugin " + plugin + " " + rules).out;
}

TEST(PromiseWatch, NamesWhatTheAnswersFit) {
  EXPECT_EQ(advice_for("true", ""), "");
  EXPECT_TRUE(contains(advice_for("true", "", "15"), "\n  <monotonic p, tuplelevellinear>\n"));
  EXPECT_TRUE(contains(advice_for("[len(true)]", "", "15"), "\n  <functional>\n"));
  EXPECT_EQ(advice_for("true", "<monotonic p>", "15"), "");
}

}  // namespace hexane::tests::promise_watch_test
