// libFuzzer's entry. The environment variable HEXANE_FUZZ_TARGET picks the target.

#include <cstdint>
#include <cstdlib>

#include "tests/support/fuzz_targets.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const name = std::getenv("HEXANE_FUZZ_TARGET");
  static const hexane::tests::FuzzTarget target =
      hexane::tests::fuzz_targets().at(name == nullptr ? "program" : name);
  target({data, data + size});
  return 0;
}
