#pragma once

#include <map>

#include "tools/parts/part_file.hpp"

namespace hexane::tools {

/// The parts of one run, as far as their files are there.
class PartSet {
 public:
  /// Throws an `InputError` if the files are not all from one run.
  PartSet(const std::vector<std::string>& paths, const std::stop_token& stop);

  /// By number. Of several files for a part, the one that has come furthest.
  const std::map<std::uint64_t, PartFile>& files() const { return files_; }
  /// What keeps the result from being that of the whole run, in sentences.
  const std::vector<std::string>& gaps() const { return gaps_; }
  /// The files that are left out because another has the same part.
  const std::vector<std::string>& spare_files() const { return spare_files_; }

  /// Whether only the best answer sets count, and what the best of them cost.
  bool optimises() const { return !best_costs_.empty(); }
  const std::vector<solver::Weight>& best_costs() const { return best_costs_; }

 private:
  void add(PartFile file);
  void find_gaps();

  std::map<std::uint64_t, PartFile> files_;
  std::optional<PartFile> with_shares_;
  std::vector<std::string> gaps_;
  std::vector<std::string> spare_files_;
  std::vector<solver::Weight> best_costs_;
};

}  // namespace hexane::tools
