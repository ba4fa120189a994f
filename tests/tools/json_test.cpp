#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include <algorithm>

#include "tests/support/command_line.hpp"

namespace hexane::tests::json_test {

struct Field {
  std::string pointer;
  /// As compact JSON, or `absent`.
  std::string value;
};

void expect_fields(const std::vector<std::string>& words, const std::string& program,
                   const std::vector<Field>& fields) {
  const auto without_times = [](int /*depth*/, nlohmann::json::parse_event_t event,
                                const nlohmann::json& key) {
    return event != nlohmann::json::parse_event_t::key || (key != "Start" && key != "Stop" && key != "Time");
  };
  const auto document = nlohmann::json::parse(run_hexane(words, program).out, without_times);
  for (const Field& field : fields) {
    const nlohmann::json::json_pointer pointer(field.pointer);
    EXPECT_EQ(document.contains(pointer) ? document.at(pointer).dump() : "absent", field.value)
        << field.pointer;
  }
}

TEST(JsonOutput, ListsAnswerSets) {
  expect_fields({"--outf=2"}, "a.",
                {{"/Input", R"(["stdin"])"},
                 {"/Call", R"([{"Witnesses":[{"Value":["a"]}]}])"},
                 {"/Result", R"("SATISFIABLE")"},
                 {"/Models", R"({"More":"no","Number":1})"},
                 {"/Calls", "1"}});
  expect_fields({"--json", "-q", "2"}, "{a; b}.",
                {{"/Call/0/Witnesses", "absent"}, {"/Models", R"({"More":"yes","Number":2})"}});
}

constexpr const char* kTwoCalls = "#include <incmode>. #const imin=2. {a}.";

TEST(JsonOutput, HasTheTimesOfCallsAndWitnessesInOrder) {
  const auto document = nlohmann::json::parse(run_hexane({"--json", "0"}, kTwoCalls).out);
  std::vector<double> times;
  for (const auto& call : document.at("Call")) {
    times.push_back(call.at("Start"));
    for (const auto& witness : call.at("Witnesses")) {
      times.push_back(witness.at("Time"));
    }
    times.push_back(call.at("Stop"));
  }
  times.push_back(document.at("Time").at("Total"));
  EXPECT_EQ(times.size(), 9);
  EXPECT_TRUE(times.front() == 0 && std::ranges::is_sorted(times)) << document;
}

TEST(JsonOutput, SummarisesCallsOnRequest) {
  expect_fields(
      {"--json", "0", "--quiet=2,2,0"}, kTwoCalls,
      {{"/Call/0/Result", R"("SATISFIABLE")"}, {"/Call/1/Models/Number", "2"}, {"/Models/Number", "4"}});
  expect_fields({"--json", "0", "--quiet=0,0,1"}, kTwoCalls,
                {{"/Call/0/Result", "absent"}, {"/Call/1/Models/Number", "2"}});
}

TEST(JsonOutput, SaysThatThereIsNone) {
  expect_fields({"--json"}, "a :- not a.",
                {{"/Call", "[{}]"}, {"/Result", R"("UNSATISFIABLE")"}, {"/Models/Number", "0"}});
}

TEST(JsonOutput, HasCosts) {
  expect_fields({"--json", "--quiet=1"}, "{a; b} = 1. :~ a. [1@2] :~ b. [-5@1]",
                {{"/Call/0/Witnesses", R"([{"Costs":[0,-5],"Value":["b"]}])"},
                 {"/Result", R"("OPTIMUM FOUND")"},
                 {"/Models/Optimum", R"("yes")"},
                 {"/Models/Costs", "[0,-5]"}});
}

TEST(JsonOutput, HasConsequences) {
  expect_fields({"--json", "--quiet=1", "--enum-mode=cautious"}, "a | b. c :- a. c :- b.",
                {{"/Call/0/Witnesses/0/Value", R"(["c"])"},
                 {"/Models/Cautious", R"("yes")"},
                 {"/Models/Consequences", R"({"Open":0,"True":1})"}});
}

TEST(JsonOutput, HoldsASymbolAsTheTextOutputPrintsIt) {
  const std::string symbol = "p(\"\\\"é\\\\ \\n\t\")";
  expect_fields({"--json"}, symbol + ".", {{"/Call/0/Witnesses/0/Value/0", nlohmann::json(symbol).dump()}});
}

TEST(JsonOutput, CountsSourceCallsOnRequest) {
  const std::string program = "p(N) :- &length[abc](N).";
  expect_fields({"--json"}, program, {{"/Hex", "absent"}});
  expect_fields({"--json", "--stats"}, program, {{"/Hex/SourceCalls", "1"}});
}

TEST(JsonOutput, IsCompleteAfterAnInterruption) {
  expect_fields({"--json", "--time-limit=0.05"}, "n(0). n(X+1) :- n(X).",
                {{"/Result", R"("UNKNOWN")"}, {"/Models/More", R"("yes")"}});
}

}  // namespace hexane::tests::json_test
