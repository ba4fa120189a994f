#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "tools/printers/json_writer.hpp"

namespace hexane::tools {

struct Session;
struct SolveArguments;

/// The key `Part` in the JSON of `--part`: all that `merge` needs to know about the run. Users store these
/// files, so a change needs a new version, and `merge` must go on reading the old ones.
struct PartHeader {
  static constexpr std::uint64_t kVersion = 1;
  static constexpr std::size_t kMaxCount = 10'000;

  /// No value without `--part`.
  static std::optional<PartHeader> of(const SolveArguments& arguments, const Session& session);
  void print(JsonWriter& json) const;

  /// From 1 on.
  std::uint64_t number = 0;
  std::uint64_t count = 0;
  /// Hashes of the program's texts, and of the options that change the results.
  std::string program;
  std::string options;
  /// As on the command line.
  std::string opt_mode;
  std::string enum_mode;
  std::optional<std::uint64_t> limit;
  std::vector<std::int64_t> bound;
};

}  // namespace hexane::tools
