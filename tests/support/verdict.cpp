#include "tests/support/verdict.hpp"

#include <sstream>

#include "checker/check.hpp"

namespace hexane::tests {

std::string checker_says(const std::string& aspif, const std::string& proof) {
  std::istringstream aspif_text(aspif);
  std::istringstream proof_text(proof);
  checker::Reader aspif_reader(aspif_text, "p");
  checker::Reader proof_reader(proof_text, "proof");
  try {
    return checker::check(aspif_reader, proof_reader);
  } catch (const checker::Rejected& error) {
    return std::string("rejected ") + error.what();
  } catch (const checker::Unreadable& error) {
    return std::string("unreadable ") + error.what();
  }
}

}  // namespace hexane::tests
