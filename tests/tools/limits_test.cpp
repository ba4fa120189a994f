#include <fmt/format.h>
#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include <cstdint>
#include <limits>
#include <string>

#include "tests/support/command_line.hpp"
#include "tools/cli/cgroup_memory.hpp"

namespace hexane::tests::limits_test {

TEST(TimeLimit, IsNamedInTheSummary) {
  const std::string endless = "{p(1..80)}.";
  EXPECT_TRUE(contains(run_hexane({"0", "-q", "--time-limit=0.05"}, endless).out,
                       "\nTIME LIMIT   : 1\nINTERRUPTED  : 1\nModels"));
  const auto json =
      nlohmann::json::parse(run_hexane({"0", "-q", "--json", "--time-limit=0.05"}, endless).out);
  EXPECT_EQ(json.at("TIME LIMIT"), 1);
  EXPECT_EQ(json.at("INTERRUPTED"), 1);
  EXPECT_FALSE(contains(run_hexane({"--time-limit=1000"}, "a.").out, "TIME LIMIT"));
}

/// Runs `command` where `$pipe` is a named pipe that stays open and empty.
CommandResult run_with_silent_pipe(const std::string& command) {
  const TemporaryFolder folder;
  return run_shell(
      fmt::format("pipe={}/pipe; mkfifo $pipe; exec 3<>$pipe\n{}", folder.path().string(), command));
}

TEST(TimeLimit, EndsTheWaitForInput) {
  for (const char* command : {"solve", "ground", "explain", "trace", "meta --inline"}) {
    for (const char* input : {"<$pipe", "$pipe"}) {
      const CommandResult result =
          run_with_silent_pipe(fmt::format("hexane {} --time-limit=0.05 {}", command, input));
      EXPECT_TRUE(result.status == 1 && contains(result.out, "the time limit was reached"))
          << command << ' ' << input << '\n'
          << result.out;
    }
  }
}

TEST(TimeLimit, LeavesHalfAProgramUnsolved) {
  const CommandResult result =
      run_with_silent_pipe("echo 'a. b :-' >&3; hexane -V0 --time-limit=0.1 <$pipe 2>&-");
  EXPECT_EQ(result.status, 1);
  EXPECT_EQ(result.out, "UNKNOWN\n");
}

/// Sends `signals` to a search for an optimum that it cannot prove, once it has printed an answer set.
CommandResult signal_search(const std::string& launcher, const std::string& signals) {
  const TemporaryFolder folder;
  folder.write("pigeons.lp",
               "{ in(P,1..40) } 1 :- P=1..41. :- in(P,H), in(Q,H), P<Q. placed(P) :- in(P,_). "
               "#maximize { 1,P : placed(P) }. #show best : in(_,_). #show some. #show.");
  return run_shell(fmt::format(R"(cd {}; mkfifo out
{} hexane pigeons.lp --quiet=1,0 --opt-strategy=bb --without=counting,counted-bounds >out 2>&1 &
exec 3<out
while read -r line <&3 && [[ $line != Optimization* ]]; do :; done
{}
cat <&3; wait $!)",
                               folder.path().string(), launcher, signals));
}

TEST(Signals, OfSchedulersKeepTheBestAnswer) {
  for (const char* name : {"TERM", "HUP", "XCPU", "USR1", "USR2"}) {
    const CommandResult result = signal_search("env --default-signal", fmt::format("kill -{} $!", name));
    EXPECT_TRUE(result.status == 11 && contains(result.out, "some") && contains(result.out, "INTERRUPTED") &&
                !contains(result.out, "TIME LIMIT"))
        << name << ' ' << result.status << '\n'
        << result.out;
  }
}

TEST(Signals, LeaveAnIgnoredHangUpIgnored) {
  const CommandResult result = signal_search("nohup",
                                             "kill -HUP $!; sleep 0.5; echo \"after the hang-up: $(timeout "
                                             "0.2 cat <&3 | grep -c INTERRUPTED)\"; kill $!");
  EXPECT_TRUE(result.status == 11 && contains(result.out, "after the hang-up: 0\n")) << result.out;
}

TEST(CgroupMemory, IsTheLowestLimitOfAllAncestors) {
  const TemporaryFolder root;
  root.write("proc/self/cgroup", "0::/slurm/job:7/step/task\n");
  EXPECT_EQ(tools::cgroup_memory_limit(root.path()), std::numeric_limits<std::uint64_t>::max());
  root.write("sys/fs/cgroup/slurm/memory.max", "9000\n");
  root.write("sys/fs/cgroup/slurm/job:7/memory.max", "4000\n");
  root.write("sys/fs/cgroup/slurm/job:7/step/memory.max", "max\n");
  root.write("sys/fs/cgroup/slurm/job:8/memory.max", "1000\n");
  EXPECT_EQ(tools::cgroup_memory_limit(root.path()), 4000);
  root.write("sys/fs/cgroup/slurm/job:7/step/task/memory.max", "3000\n");
  EXPECT_EQ(tools::cgroup_memory_limit(root.path()), 3000);
}

TEST(CgroupMemory, FollowsTheMemoryControllerOfVersionOne) {
  const TemporaryFolder root;
  root.write("proc/self/cgroup",
             "5:cpu,cpuacct:/other\n4:blkio,memory:/job/step\n1:name=systemd:/other\n0::/\n");
  root.write("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n");
  root.write("sys/fs/cgroup/memory/other/memory.limit_in_bytes", "1000\n");
  root.write("sys/fs/cgroup/memory/job/memory.limit_in_bytes", "5000\n");
  EXPECT_EQ(tools::cgroup_memory_limit(root.path()), 5000);
}

TEST(CgroupMemory, IsThatOfTheTopGroupInAContainer) {
  const TemporaryFolder root;
  root.write("sys/fs/cgroup/memory/memory.limit_in_bytes", "2000\n");
  EXPECT_EQ(tools::cgroup_memory_limit(root.path()), 2000);
  root.write("proc/self/cgroup", "4:memory:/docker/f00d\n");
  EXPECT_EQ(tools::cgroup_memory_limit(root.path()), 2000);
}

}  // namespace hexane::tests::limits_test
