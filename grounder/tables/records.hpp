#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "grounder/syntax/source_files.hpp"

namespace hexane::grounder {

/// Splits the text of a CSV file into records. Those with only empty cells are skipped.
class Records {
 public:
  Records(const SourceFiles& files, Location start, char separator)
      : text_(files.text(start.file)), file_(start.file), position_(start.offset), separator_(separator) {}

  /// Takes the separator from a `sep=` line, or else from the first records. Throws if it is ambiguous.
  static Records of(const SourceFiles& files, std::uint32_t file);

  /// Returns false at the end. Throws an `InputError` for a wrong quote.
  bool next();
  /// Without quotes and surrounding spaces. Valid until `next`.
  const std::vector<std::string_view>& cells() const { return cells_; }
  /// By cell, as it is written.
  const std::vector<Extent>& extents() const { return extents_; }
  Location location() const { return {file_, static_cast<std::uint32_t>(start_)}; }
  char separator() const { return separator_; }

 private:
  std::string_view cell();
  std::string_view quoted_cell();
  void skip_spaces();
  bool at_end_of_cell() const;

  std::string_view text_;
  std::uint32_t file_;
  std::size_t position_;
  char separator_;
  std::size_t start_ = 0;
  std::vector<std::string_view> cells_;
  std::vector<Extent> extents_;
  std::deque<std::string> unescaped_;
};

}  // namespace hexane::grounder
