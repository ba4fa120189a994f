#include <gtest/gtest.h>
#include <sys/wait.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string>

#include "grounder/syntax/parser.hpp"
#include "tests/support/command_line.hpp"

namespace hexane::tests::plugins_test {

/// Runs the program, since plugins act on the whole process. To do without the bridge, it gets a copy of its
/// library.
CommandResult run_process(const TemporaryFolder& folder, const std::string& arguments,
                          bool has_bridge = true) {
  if (!has_bridge) {
    std::filesystem::copy_file(HEXANE_PROGRAM_FOLDER "/libhexane.so.0", folder.path() / "libhexane.so.0");
  }
  const std::string command = "cd '" + folder.path().string() +
                              "' && LD_LIBRARY_PATH=$PWD '" HEXANE_PROGRAM_FOLDER "/hexane' " + arguments +
                              " >out 2>messages";
  const int status = std::system(command.c_str());
  std::ifstream out(folder.path() / "out");
  std::ifstream messages(folder.path() / "messages");
  return {WEXITSTATUS(status), grounder::read_all(out), grounder::read_all(messages)};
}

TEST(Plugins, SayWhatIsMissingWithoutTheBridge) {
  const TemporaryFolder folder;
  folder.write("p.lp", "a.");
  const CommandResult result = run_process(folder, "p.lp --plugin=mine.py", false);
  EXPECT_EQ(result.status, 65);
  EXPECT_TRUE(contains(result.messages, "python3-dev")) << result.messages;
}

#ifdef HEXANE_HAS_PLUGINS

/// With the source `&g[p,Term...](X)`, whose function has this body.
CommandResult run_source(const std::string& body, const std::string& program,
                         const std::string& options = "") {
  const TemporaryFolder folder;
  folder.write("p.lp", program);
  folder.write("mine.py", "from dlvhex import *\nimport os, signal, time\ndef g(p, rest):\n    " + body +
                              "\ndef register():\n    addAtom('g', (PREDICATE, TUPLE), 1)\n");
  return run_process(folder, "p.lp -V0 --plugin=mine.py " + options);
}

constexpr const char* kShowOutputs = "p(1,\"a b\"). p(f(x)).\n#show. #show X : &g[p,7,\"s\"](X).";

TEST(Plugins, OutputsAreReadAsTerms) {
  const CommandResult result = run_source(
      R"x(for t in (3, '-7', 'a', 'f(a, 1)', '"q"', 'Big', 'a b', '50%', '007', '"a"b"', storeString('z'), rest[0]): output((t,)))x",
      kShowOutputs);
  EXPECT_EQ(result.out, R"(3 -7 a f(a,1) "q" "Big" "a b" "50%" "007" "a\"b" "z" 7)"
                        "\nSATISFIABLE\n")
      << result.messages;
}

TEST(Plugins, IdsBehaveAsValues) {
  const CommandResult result = run_source(R"x(a = storeAtom((p, 1, '"a b"'))
    assert a in getTrueInputAtoms() and a.isInputAtom() and isTrue(a) and a.negate().isFalse()
    assert a.negate().negate() == a != a.negate() and str(a) == a.value() == 'p(1,"a b")'
    assert a.tuple()[0] == p == storeConstant('p') and getTupleValues(a) == ('p', '1', '"a b"')
    assert (storeParseable('f(x)'),) in p.extension() and (1, '"a b"') in getExtension(p)
    assert len(p.extension()[0]) in (1, 2) and getInputAtomCount() == 2 and not learnSupportSets()
    assert rest[0].isInteger() and getIntValue(rest[0]) == 7 and rest[1].value() == '"s"'
    missing = storeAtom(('p', 9))
    assert missing.isFalse() and missing.isAssigned() and not missing.isInputAtom()
    assert storeOutputAtom(('ok',)).tupleValues()[1:] == ('p', '7', '"s"', 'ok')
    output(('ok',)))x",
                                          kShowOutputs);
  EXPECT_EQ(result.out, "ok\nSATISFIABLE\n") << result.messages;
}

TEST(Plugins, NogoodsWithAnOutputThatIsNotGroundedAreNotShortened) {
  const CommandResult result = run_source(R"(for t in p.extension():
        output(t)
        learn([storeAtom((p, *t)), storeOutputAtom(t).negate()]))",
                                          "{p(1..3)}. :- not &g[p](1).", "0 -q --json");
  EXPECT_TRUE(contains(result.out, "\"Number\": 4")) << result.out << result.messages;
}

TEST(Plugins, FailWithTheTracebackAtTheAtom) {
  for (const auto& [body, message] : {std::pair("1 / 0", "ZeroDivisionError: division by zero"),
                                      {"output((1, 2))", "the output arity is 1"},
                                      {"output((1.5,))", "must be an ID, an int or a str"},
                                      {"output('a')", "expected a tuple"},
                                      {"output((2 ** 64,))", "OverflowError"},
                                      {"p.intValue()", "p is not an integer"},
                                      {"raise SystemExit(3)", "SystemExit"}}) {
    const CommandResult result = run_source(body, kShowOutputs, "--json");
    EXPECT_TRUE(result.status == 65 && result.out.empty() &&
                result.messages.starts_with("p.lp:2:18: error: ") && contains(result.messages, message) &&
                contains(result.messages, "mine.py\", line 4, in g") &&
                contains(result.messages, R"(Its input was [p,7,"s"], with the true atoms {p(f(x)), )"))
        << result.messages;
  }
}

TEST(Plugins, PrintApartFromTheResults) {
  const CommandResult result =
      run_source("print('one'); os.write(1, b'two\\n'); os.system('echo three')", kShowOutputs);
  EXPECT_EQ(result.out, "\nSATISFIABLE\n");
  EXPECT_EQ(result.messages, "one\ntwo\nthree\n");
}

TEST(Plugins, StopOnCtrlC) {
  for (const std::string wait : {"time.sleep(9999)", "\n    while True: pass"}) {
    const CommandResult result = run_source("os.kill(os.getpid(), signal.SIGINT); " + wait, kShowOutputs);
    EXPECT_EQ(result.status, 1) << result.messages;
    EXPECT_EQ(result.out, "UNKNOWN\n");
  }
}

TEST(Plugins, AreFoundAsModulesAndReplaceBuiltIns) {
  const TemporaryFolder folder;
  folder.write("p.lp", "n(N) :- &count[p](N).");
  folder.write("lib/answer.py", "VALUE = 42");
  folder.write("lib/mine.py",
               "import dlvhex, answer\ndef count(p): dlvhex.output((answer.VALUE,))\n"
               "def register(arguments=None): dlvhex.addAtom('count', (dlvhex.PREDICATE,), 1)");
  for (const std::string options : {"--plugin=mine --pluginpath=lib", "--python-plugin=lib/mine.py"}) {
    EXPECT_EQ(run_process(folder, "p.lp -V0 " + options).out, "n(42)\nSATISFIABLE\n") << options;
  }
  EXPECT_TRUE(contains(run_process(folder, "p.lp --stats --json --plugin=lib/mine.py").out,
                       R"("count": {"Calls": 1, "CacheHits": 0)"));
  for (const std::string plugin : {"gone.py", "gone", "lib/answer.py"}) {
    const CommandResult result = run_process(folder, "p.lp --plugin=" + plugin);
    EXPECT_TRUE(result.status == 65 && contains(result.messages, "cannot load the plugin '" + plugin))
        << result.messages;
  }
}

#endif

}  // namespace hexane::tests::plugins_test
