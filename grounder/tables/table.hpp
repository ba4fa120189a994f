#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "grounder/context.hpp"

namespace hexane::grounder {

/// The contents of a CSV file as terms.
class Table {
 public:
  /// Both throw an `InputError` that names the line at fault, or `mentioned_at`.
  static Table without_header(const std::filesystem::path& path, Context& context);
  /// `inputs` are those of `&csv`: the file, and perhaps the names of the wanted columns.
  static Table for_source(Tuple inputs, std::size_t output_count, Location mentioned_at, Context& context);

  std::size_t size() const { return places_.size(); }
  Tuple operator[](std::size_t row) const { return Tuple(cells_).subspan(row * width_, width_); }
  Location place_of(std::size_t row) const { return places_[row]; }
  /// Only for a table with a header, and without `source`.
  const TableName& name() const { return name_; }

 private:
  friend class TableReader;

  std::size_t width_ = 0;
  std::vector<Symbol> cells_;
  std::vector<Location> places_;
  TableName name_;
};

/// A file name in a rule is relative to the file that has the rule.
std::filesystem::path path_beside(Location rule, Symbol name, const Context& context);

}  // namespace hexane::grounder
