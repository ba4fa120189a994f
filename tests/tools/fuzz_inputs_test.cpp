#include <gtest/gtest.h>

#include <filesystem>

#include "grounder/syntax/parser.hpp"
#include "tests/support/fuzz_targets.hpp"

namespace hexane::tests::fuzz_inputs_test {

TEST(FuzzInputs, RunWithoutFault) {
  for (const auto& [name, target] : fuzz_targets()) {
    int count = 0;
    for (const auto& file : std::filesystem::directory_iterator("tests/fuzz/inputs/" + name)) {
      EXPECT_NO_THROW(target(grounder::read_file(file.path()))) << file.path();
      ++count;
    }
    EXPECT_GT(count, 0) << name;
  }
}

}  // namespace hexane::tests::fuzz_inputs_test
