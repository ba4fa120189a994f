#include <cerrno>
#include <fstream>
#include <iostream>
#include <new>
#include <string>
#include <system_error>
#include <vector>

#include "checker/check.hpp"

namespace {

using hexane::checker::Reader;
using hexane::checker::Unreadable;

constexpr int kRejected = 1;
constexpr int kOutOfMemory = 33;
constexpr int kUnreadable = 65;
constexpr int kFailedOutput = 74;

constexpr const char* kUsage = R"(Usage: hexane-check PROGRAM.aspif PROOF
Checks a proof that the ground program has no answer set, or that an answer set is optimal.
One of the two files may be -, which is the standard input.

  hexane ground p.lp > p.aspif
  hexane p.lp --proof=p.proof
  hexane-check p.aspif p.proof

Exit status: 0 verified, 1 a step fails, 65 a file cannot be read.
)";

Reader open(const std::string& name, std::ifstream& file) {
  if (name == "-") return {std::cin, "<stdin>"};
  if (file.open(name, std::ios::binary); !file) {
    throw Unreadable("hexane-check: error: cannot read '" + name +
                     "': " + std::generic_category().message(errno));
  }
  return {file, name};
}

int print(const std::string& text) {
  return (std::cout << text).flush() ? 0 : kFailedOutput;
}

int report(const char* message, int status) {
  std::cerr << message << '\n';
  return status;
}

}  // namespace

int main(int count, char** words) {
  std::ios::sync_with_stdio(false);
  try {
    const std::vector<std::string> names(words + 1, words + count);
    if (names.size() == 1 && (names[0] == "--help" || names[0] == "-h" || names[0] == "--version"))
      return print(names[0] == "--version" ? "hexane-check " HEXANE_VERSION "\n" : kUsage);
    if (names.size() != 2 || (names[0] == "-" && names[1] == "-")) {
      std::cerr << kUsage;
      return kUnreadable;
    }
    std::ifstream program_file;
    std::ifstream proof_file;
    Reader program = open(names[0], program_file);
    Reader proof = open(names[1], proof_file);
    return print("VERIFIED: " + check(program, proof) + '\n');
  } catch (const hexane::checker::Rejected& error) {
    return report(error.what(), kRejected);
  } catch (const Unreadable& error) {
    return report(error.what(), kUnreadable);
  } catch (const std::bad_alloc&) {
    return report("hexane-check: error: out of memory", kOutOfMemory);
  }
}
