#include "tools/cli/run.hpp"

int main(int argc, char** argv) {
  return hexane::tools::run_as_process(argv[0], {argv + 1, argv + argc});
}
