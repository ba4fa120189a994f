#pragma once

#include <cstdint>
#include <string>

namespace hexane::tools {

/// How answer sets look as text.
struct TextStyle {
  enum class Convention : std::uint8_t { kClingo, kAspCompetition, kSatCompetition };

  Convention convention = Convention::kClingo;
  /// The first line, if it is not our own.
  std::string banner;
  std::string separator = " ";
  std::string before_atom;
  std::string after_atom;
};

}  // namespace hexane::tools
