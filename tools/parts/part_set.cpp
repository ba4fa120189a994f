#include "tools/parts/part_set.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace hexane::tools {
namespace {

bool is_finished(const PartFile& file) {
  const hex::Summary& summary = file.summary;
  const bool lists_one_by_default = summary.costs.empty() && file.header.enum_mode == "auto";
  const std::uint64_t limit = file.header.limit.value_or(lists_one_by_default ? 1 : 0);
  const bool counts_optimal = !summary.costs.empty() && file.header.opt_mode == "optN";
  return !file.is_interrupted &&
         (summary.is_exhausted ||
          (limit > 0 && (counts_optimal ? summary.optimal_models : summary.models) >= limit));
}

bool admits(const std::vector<solver::Weight>& bound, const std::vector<solver::Weight>& costs) {
  const std::size_t length = std::min(bound.size(), costs.size());
  return !std::ranges::lexicographical_compare(std::span(bound).first(length),
                                               std::span(costs).first(length));
}

void require_same(bool is_same, const PartFile& one, const PartFile& other, std::string_view difference) {
  if (!is_same) {
    throw grounder::InputError(
        {}, fmt::format("'{}' and '{}' are not parts of one run: they have different {}", one.path,
                        other.path, difference));
  }
}

}  // namespace

PartSet::PartSet(const std::vector<std::string>& paths, const std::stop_token& stop) {
  std::vector<std::string> cut_off;
  for (const std::string& path : paths) {
    if (std::optional<PartFile> file = read_part_file(path, stop)) {
      add(std::move(*file));
    } else {
      cut_off.push_back(fmt::format("'{}' is cut off", path));
    }
  }
  find_gaps();
  // A part that was killed may have been run again.
  if (!gaps_.empty() || files_.empty()) {
    gaps_.insert(gaps_.begin(), cut_off.begin(), cut_off.end());
  }
}

void PartSet::add(PartFile file) {
  if (!files_.empty()) {
    const PartFile& first = files_.begin()->second;
    require_same(first.solver == file.solver, first, file, "versions of hexane");
    require_same(first.header.count == file.header.count, first, file, "numbers of parts");
    require_same(first.header.options == file.header.options, first, file, "options");
  }
  // A part that was stopped early may not have read all of the program.
  if (file.shares) {
    const PartFile& first = with_shares_ ? *with_shares_ : with_shares_.emplace(file);
    require_same(first.header.program == file.header.program, first, file, "programs or constants");
    require_same(first.shares == file.shares, first, file, "shares, which an option such as --seed changes");
  }
  const auto [entry, is_new] = files_.try_emplace(file.header.number, file);
  if (!is_new) {
    const auto progress = [](const PartFile& one) {
      return std::tuple(is_finished(one), one.summary.models > 0, one.header.bound.empty(), one.header.bound);
    };
    if (progress(file) > progress(entry->second)) {
      std::swap(file, entry->second);
    }
    spare_files_.push_back(file.path);
  }
}

void PartSet::find_gaps() {
  for (const auto& [number, file] : files_) {
    if (!file.summary.costs.empty() && (best_costs_.empty() || file.summary.costs < best_costs_)) {
      best_costs_ = file.summary.costs;
    }
  }
  const bool has_models =
      std::ranges::any_of(files_, [](const auto& one) { return one.second.summary.models > 0; });
  std::vector<std::uint64_t> missing;
  for (std::uint64_t number = 1; !files_.empty() && number <= files_.begin()->second.header.count; ++number) {
    const auto found = files_.find(number);
    if (found == files_.end()) {
      missing.push_back(number);
      continue;
    }
    const PartFile& file = found->second;
    const auto is_looser = [&](const auto& other) {
      const std::vector<solver::Weight>& bound = other.second.header.bound;
      return !admits(file.header.bound, bound) ||
             (bound.size() < file.header.bound.size() && admits(bound, file.header.bound));
    };
    if (!is_finished(file)) {
      gaps_.push_back(fmt::format("part {} in '{}' is unfinished", number, file.path));
    } else if (has_models ? !admits(file.header.bound, best_costs_)
                          : std::ranges::any_of(files_, is_looser)) {
      gaps_.push_back(fmt::format("part {} in '{}' has searched only up to the cost {}", number, file.path,
                                  fmt::join(file.header.bound, ",")));
    }
  }
  if (!missing.empty()) {
    gaps_.push_back(fmt::format("{} {} of {} {} missing", missing.size() == 1 ? "part" : "parts",
                                fmt::join(missing, ", "), files_.begin()->second.header.count,
                                missing.size() == 1 ? "is" : "are"));
  }
}

}  // namespace hexane::tools
