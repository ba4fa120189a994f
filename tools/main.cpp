#include <iostream>

#include "tools/cli/run.hpp"

int main(int argc, char** argv) {
  std::ios::sync_with_stdio(false);
  return hexane::tools::run({argv + 1, argv + argc}, std::cin, std::cout, std::cerr);
}
