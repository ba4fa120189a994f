#pragma once

#include <memory>

#include "grounder/context.hpp"
#include "hex/sources/source.hpp"

namespace hexane::hex {

/// The SQLite files that `&sql` reads. All queries on a file share one transaction, and so see one state.
class SqlFiles {
 public:
  explicit SqlFiles(grounder::Context& context);
  SqlFiles(const SqlFiles&) = delete;
  SqlFiles& operator=(const SqlFiles&) = delete;
  ~SqlFiles();

  /// Each external atom has its own source, since file names are relative to the atom's `place`.
  std::unique_ptr<Source> make_source(grounder::Location place);
  /// Gives up all locks. The next query opens its file anew.
  void close();
  /// Whether a query has run since the last call.
  bool take_was_read() { return std::exchange(was_read_, false); }

 private:
  class SqlSource;
  struct Open;

  grounder::Context& context_;
  std::unique_ptr<Open> open_;
  bool was_read_ = false;
};

}  // namespace hexane::hex
