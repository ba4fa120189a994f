#pragma once

#include <string>

namespace hexane::tests {

/// What the checker verifies, or "rejected" or "unreadable" with its message. The files are `p` and `proof`.
std::string checker_says(const std::string& aspif, const std::string& proof);

inline bool is_verified(const std::string& verdict) {
  return verdict == "no answer set" || verdict.starts_with("optimum");
}

}  // namespace hexane::tests
