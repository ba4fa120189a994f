#include <gtest/gtest.h>

#include "hex/sources/call_log.hpp"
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

TEST(PromiseWatch, ComparesCallsThatDoNotFollowEachOther) {
  grounder::SymbolTable symbols;
  const grounder::Name name = symbols.intern("p");
  const auto evidence_from = [&](const std::vector<std::pair<std::vector<int>, bool>>& calls) {
    hex::CallLog log(0);
    for (const auto& [numbers, holds] : calls) {
      std::vector<hex::InputAtom> atoms;
      std::ranges::for_each(numbers, [&](int number) {
        atoms.push_back(
            {symbols.function(name, std::array{grounder::Symbol::small_integer(number)}), hex::Truth::kYes});
      });
      hex::Answer answer(0);
      answer.add({}, holds ? hex::Truth::kYes : hex::Truth::kNo);
      log.add({.symbols = symbols, .atoms = atoms}, answer);
    }
    return log.monotonic_in(name, symbols);
  };
  EXPECT_TRUE(evidence_from({{{}, false}, {{1}, true}, {{2}, false}}).holds());
  EXPECT_FALSE(evidence_from({{{}, false}, {{1}, true}, {{2}, false}, {{1, 2}, false}}).holds());
}

}  // namespace hexane::tests::promise_watch_test
