#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <string>

namespace hexane::tests {

/// How many seeds a random test tries. The environment variable HEXANE_SEEDS multiplies the usual number.
inline std::uint32_t seed_count(std::uint32_t usual) {
  const char* factor = std::getenv("HEXANE_SEEDS");
  return factor == nullptr ? usual : static_cast<std::uint32_t>(std::max(usual * std::stod(factor), 1.0));
}

inline bool has_fewer_seeds() {
  return seed_count(100) < 100;
}

}  // namespace hexane::tests
