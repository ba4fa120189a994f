#include <boost/algorithm/string/replace.hpp>
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <random>

#include "tests/support/command_line.hpp"
#include "tests/support/seeds.hpp"

namespace hexane::tests::tables_test {

using namespace std::string_literals;

/// The answer set, or else the messages.
std::string read_table(const std::string& bytes, const std::string& atom = R"(&csv["t.csv"](A,B))") {
  const TemporaryFolder folder;
  folder.write("t.csv", bytes);
  const CommandResult result =
      run_hexane({folder.write("p.lp", "f(\"t.csv\"). #show r/2. r(A,B) :- " + atom + "."), "-V0"});
  return result.status == 65 ? result.messages : result.out.substr(0, result.out.rfind("\nSATISFIABLE"));
}

TEST(Csv, ReadsTablesAsPeopleSaveThem) {
  for (const std::string& bytes :
       {"name,age\nZoë,7\n"s, "name;age\r\nZoë;7"s, "name\tage\n\nZoë\t7\n"s,
        "\xEF\xBB\xBF\"name\",\"age\"\n\"Zoë\",\"7\"\n"s, "sep=|\nname|age\nZoë|7\n"s,
        "Staff, May\n\nname;age\nZoë;7\n;\n"s, "Staff,\nname,age\n Zoë , 7\n"s, "name,age,\nZo\xEB,7,\n"s,
        "\xFF\xFEn\0,\0a\0\n\0Z\0o\0\xEB\0,\0\x37\0"s, "n\0,\0a\0\n\0Z\0o\0\xEB\0,\0\x37\0"s}) {
    EXPECT_EQ(read_table(bytes), "r(\"Zoë\",7)") << bytes;
    EXPECT_EQ(read_table(bytes, "f(F), &csv[F](A,B)"), "r(\"Zoë\",7)") << bytes;
  }
  EXPECT_EQ(read_table("a,b\n007,-0\n"), R"(r("007","-0"))");
  EXPECT_EQ(read_table("Made,today\nX,First Name,AGE\n1,Al,3\n", R"(&csv["t.csv",age,"first_name"](A,B))"),
            R"(r(3,"Al"))");
  EXPECT_EQ(read_table("a,b\n1,2\n", R"(A=1, B=2..3, not &csv["t.csv"](A,B))"), "r(1,3)");
}

TEST(Csv, TellsAHeaderWithUnnamedColumnsFromATitle) {
  EXPECT_EQ(read_table(",x\n0,5\n1,6\n"), "r(0,5) r(1,6)");
  EXPECT_EQ(read_table("Report\n\nx;\n0;5\n1;6\n"), "r(0,5) r(1,6)");
  EXPECT_EQ(read_table("id,\n1,a\n"), R"(r(1,"a"))");
  EXPECT_EQ(read_table("\"\",\"town\"\nann,Oslo\n"), R"(r("ann","Oslo"))");
  const TemporaryFolder folder;
  const auto read = [&](const std::string& bytes) {
    return run_hexane({"-V0"}, "r(A,B) :- &csv[\"" + folder.write("t.csv", bytes) + "\"](A,B).");
  };
  const CommandResult doubtful = read("Sales,\nname,2024\nann,5\n");
  EXPECT_EQ(doubtful.out, "r(\"ann\",5)\nSATISFIABLE\n");
  EXPECT_TRUE(contains(doubtful.messages, "t.csv:2:1: warning: this row is taken for the header"));
  EXPECT_TRUE(contains(read("1,2\n3,4\n").messages, "t.csv:1:1: warning: this row of numbers"));
  EXPECT_TRUE(contains(read("name,\nann,x\nbob,y\n").messages, "t.csv:2:1: warning: this row is taken"));
  EXPECT_TRUE(contains(read("name,\nann,x\n").messages, "t.csv:2:1: warning: this row is taken"));
  EXPECT_EQ(read("Staff,\nname,age\nann,5\n").messages, "");
}

TEST(Csv, NamesTheLineAndTheCause) {
  for (const auto& [bytes, words] : std::vector<std::pair<std::string, std::string>>{
           {"a,b\n1,2\n1,2,3\n", "t.csv:3:1: error: this row has 3 cells, but the header in line 1 has 2"},
           {"a,b\n\"x\ny\",2\n1\n", "t.csv:4:1: error: this row has 1 cell"},
           {"a,b\n1,\"2\n", "t.csv:2:3: error: this quote is never closed"},
           {"a,b\n1,\"2\"3\n", "t.csv:2:3: error: this cell goes on"},
           {"a,b;c\n1,2;3\n", "t.csv:1:1: error: both ',' and ';'"},
           {"a,b\n1,2\na,b\n", "t.csv:3:1: error: this row repeats the header"},
           {"a,b\nZoë,Zo\xEB\n", "t.csv:2:7: error: this byte is no text"},
           {"a,b,c\n1,2,3\n", "has 2 outputs here, but reads 3 columns"},
           {"", "is empty"},
           {"PK\x03\x04", "save the sheet as CSV"}}) {
    EXPECT_TRUE(contains(read_table(bytes), words)) << read_table(bytes);
  }
  EXPECT_TRUE(contains(read_table("name,town\n", R"(&csv["t.csv",name,twon](A,B))"), "did you mean 'town'?"));
}

TEST(Csv, WarnsAboutCellsThatAreNoIntegers) {
  const TemporaryFolder folder;
  const auto warnings = [&](const std::string& bytes) {
    return run_hexane({"--csvinput=p," + folder.write("t.csv", bytes)}, "").messages;
  };
  EXPECT_TRUE(contains(warnings("a;1\nb;n/a\nc;3"), "t.csv:2:1: warning: \"n/a\" is read as a string, but"));
  for (const std::string cell : {"8E+00", "1,200", "1 200,50", "+5", "(3)", "5%", "$4", "\u22123"}) {
    EXPECT_TRUE(
        contains(warnings("sep=;\na;none\nb;" + cell), "t.csv:3:1: warning: \"" + cell + "\" is read"))
        << cell;
  }
  const std::string both = warnings("0.5;12345678901234567890");
  EXPECT_TRUE(contains(both, "\"0.5\" is read") && contains(both, "does not fit in 64 bits")) << both;
  EXPECT_EQ(read_table("a,b\n-9223372036854775808,9223372036854775808\n"),
            R"(r(-9223372036854775808,"9223372036854775808"))");
  EXPECT_TRUE(contains(warnings("a;36.0\nb;7.5"), "t.csv:1:1: warning: \"36.0\" is read as a string, since"));
  EXPECT_TRUE(contains(warnings("a;1\nTotal;1"), "t.csv:2:1: warning: this row is read like any other"));
  EXPECT_EQ(warnings("a;1;2.1.2024;007;nan\nb;2;2024-01-02;3e;4th"), "");
}

TEST(Csv, ReadsRandomCellsBack) {
  for (std::uint32_t seed = 0; seed < seed_count(100); ++seed) {
    std::mt19937 dice(seed);
    const char separator = ",;\t"[dice() % 3];
    std::string cell = "x";
    for (auto left = dice() % 6; left > 0; --left) {
      cell += ",;\"\n a"[dice() % 6];
    }
    cell += 'y';
    const std::string bytes =
        fmt::format("a{0}b\n\"{1}\"{0}{2}\n", separator, boost::replace_all_copy(cell, "\"", "\"\""), seed);
    boost::replace_all(cell, "\"", "\\\"");
    boost::replace_all(cell, "\n", "\\n");
    ASSERT_EQ(read_table(bytes), fmt::format("r(\"{}\",{})", cell, seed)) << bytes;
  }
}

TEST(Csv, RowsAreFactsThatCanBeBlamed) {
  const TemporaryFolder folder;
  const std::string table = folder.write("t.csv", "ann;1\nbob;20\n");
  const CommandResult result = run_hexane({"explain", "--csvinput=row," + table}, ":- row(_,_,N), N > 9.");
  EXPECT_TRUE(contains(result.out, "row(1,\"bob\",20)  " + table + ":2")) << result.out;
  const CommandResult patch =
      run_hexane({"explain", "--diff", "--csvinput=row," + table}, ":- row(_,_,N), N > 9.");
  EXPECT_FALSE(contains(patch.out, "t.csv")) << patch.out;
}

TEST(Csv, OutputStaysText) {
  const std::string rules = R"(p(10,"=1+1",-2). p(9,"a;\"b\"",c). q(1). { p(11,"@x",-y) }.)";
  const std::string both = "\"a;\"\"b\"\"\";c\n'=1+1;-2\n";
  EXPECT_EQ(run_hexane({"--csvoutput=p"}, rules).out, both + "\n" + both + "'@x;'-y\n");
}

TEST(Csv, APluginOfThatNameComesFirst) {
  const TemporaryFolder folder;
  const std::string plugin = folder.write("own.py",
                                          "import dlvhex\ndef csv(name): dlvhex.output((1,))\ndef "
                                          "register(): dlvhex.addAtom('csv', (dlvhex.CONSTANT,), 1)\n");
  EXPECT_EQ(run_shell("echo 'p(X) :- &csv[\"none\"](X).' | hexane -V0 --plugin " + plugin).out,
            "p(1)\nSATISFIABLE\n");
}

TEST(Sql, ReadsAndNeverWrites) {
  const TemporaryFolder folder;
  const std::string script = folder.write("make.py", R"(import sqlite3, sys
sqlite3.connect(sys.argv[1]).executescript("CREATE TABLE t(a, b); INSERT INTO t VALUES ('x', 1), ('y', NULL), ('z', 2.5);")
)");
  ASSERT_EQ(run_shell(fmt::format("python3 {} {}/t.db", script, folder.path().string())).status, 0);
  const auto ask = [&](const std::string& inputs, const std::string& limit = "0") {
    const CommandResult result = run_hexane(
        {folder.write("p.lp", "r(A,B) :- &sql[" + inputs + "](A,B)."), "-V0", "--time-limit=" + limit});
    return result.out + result.messages;
  };
  EXPECT_EQ(ask(R"("t.db", "SELECT * FROM t WHERE a < ?", z)"), "r(\"x\",1) r(\"y\",null)\nSATISFIABLE\n");
  EXPECT_EQ(ask(R"("t.db", "SELECT * FROM t WHERE a = ?", "x' OR 1 --")"), "\nSATISFIABLE\n");
  for (const auto& [inputs, words] : std::vector<std::pair<std::string, std::string>>{
           {R"("t.db", "SELECT * FROM t")", "has the value 2.5, and ASP has only integers; scale it"},
           {R"("t.db", "DELETE FROM t RETURNING a, b")", "only reads"},
           {R"("t.db", "SELECT 1, 2; DROP TABLE t")", "only reads"},
           {R"("t.db", "SELECT a FROM t")", "columns (1) and the atom's outputs (2)"},
           {R"("t.db", "SELECT ?, 1")", "parameters (1)"},
           {R"("t.db", "SELECT * FROM u")", "no such table: u"},
           {R"("u.db", "SELECT 1, 2")", "cannot read"}}) {
    EXPECT_TRUE(contains(ask(inputs), words)) << ask(inputs);
  }
  EXPECT_FALSE(std::filesystem::exists(folder.path() / "u.db"));
  EXPECT_TRUE(contains(
      ask(R"x("t.db", "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT count(*), 1 FROM n")x",
          "0.2"),
      "the time limit was reached"));
}

TEST(Sql, WaitsForAWriterUntilALimit) {
  const TemporaryFolder folder;
  const std::string program = folder.write("p.lp", R"(r(A) :- &sql["t.db", "SELECT a FROM t"](A).)");
  const std::string script = folder.write("lock.py", R"(import os, sqlite3, subprocess, sys
writer = sqlite3.connect(os.path.dirname(sys.argv[1]) + "/t.db", isolation_level=None)
writer.executescript("CREATE TABLE t(a); BEGIN EXCLUSIVE; INSERT INTO t VALUES (1);")
patient = subprocess.Popen(["hexane", "-V0", sys.argv[1]], stdout=subprocess.PIPE, text=True)
subprocess.run(["hexane", "--time-limit=0.3", sys.argv[1]])
writer.execute("COMMIT")
print(patient.communicate()[0])
)");
  const std::string out = run_shell(fmt::format("python3 {} {}", script, program)).out;
  EXPECT_TRUE(contains(out, "the time limit was reached") && contains(out, "r(1)\nSATISFIABLE")) << out;
}

}  // namespace hexane::tests::tables_test
