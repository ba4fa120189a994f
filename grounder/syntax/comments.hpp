#pragma once

#include <string_view>
#include <vector>

#include "grounder/syntax/source_files.hpp"

namespace hexane::grounder {

/// A `%` comment that ends with its line.
struct Comment {
  Location location;
  /// All after the `%`.
  std::string_view text;
  /// The statement that it stands directly above, or else within or at the end of whose line it is, if any.
  Location statement;
  bool is_above = false;
};

/// In the order of the text. A file that is no program has none.
std::vector<Comment> comments_of(std::uint32_t file, const SourceFiles& files);

}  // namespace hexane::grounder
