#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "hex/sources/source.hpp"

namespace hexane::bench {

/// An instance of one of the paper's three problems. Its source promises nothing, but teaches nogoods.
struct Instance {
  std::string program;
  std::unique_ptr<hex::Source> source;
};

/// Select components whose properties meet some constraints.
Instance configuration(std::uint32_t components, std::uint32_t seed);
/// Select observations whose necessary hypotheses meet some constraints.
Instance diagnosis(std::uint32_t observations, std::uint32_t seed);
/// Guess a set that is empty or has an empty complement.
Instance set_guessing(std::uint32_t size, std::uint32_t seed);

}  // namespace hexane::bench
