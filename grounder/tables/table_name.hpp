#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace hexane::grounder {

/// What a hidden predicate stands for: the rows of a table.
struct TableName {
  /// Its number in `Context::files`.
  std::uint32_t file = 0;
  /// By argument, as the header spells them.
  std::vector<std::string> columns;
  /// As in `&csv["leave.csv",name,day]`.
  std::string source;

  // For edits of its rows.
  /// By argument: the number of its cell.
  std::vector<std::size_t> positions;
  /// The offset of the header.
  std::uint32_t header = 0;
  char separator = ',';
};

}  // namespace hexane::grounder
