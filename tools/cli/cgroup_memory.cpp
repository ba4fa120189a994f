#include "tools/cli/cgroup_memory.hpp"

#include <algorithm>
#include <fstream>
#include <limits>
#include <string>

namespace hexane::tools {
namespace {

constexpr std::uint64_t kNoMemoryLimit = std::numeric_limits<std::uint64_t>::max();

/// A missing file, or the word `max`, sets no limit.
std::uint64_t limit_in_file(const std::filesystem::path& file) {
  std::uint64_t bytes = 0;
  return std::ifstream(file) >> bytes ? bytes : kNoMemoryLimit;
}

/// A container may see its own group as the top one, and none of the folders on the way to `group`.
std::uint64_t lowest_limit_down_to(const std::filesystem::path& group, std::filesystem::path folder,
                                   const char* file_name) {
  std::uint64_t lowest = limit_in_file(folder / file_name);
  for (const std::filesystem::path& name : group.relative_path()) {
    folder /= name;
    lowest = std::min(lowest, limit_in_file(folder / file_name));
  }
  return lowest;
}

}  // namespace

std::uint64_t cgroup_memory_limit(const std::filesystem::path& root) {
  std::string version_1_group;
  std::string version_2_group;
  // Each line is ID:CONTROLLER,...:GROUP, and that of version 2 has no controllers.
  std::ifstream lines(root / "proc/self/cgroup");
  for (std::string id, controllers, group;
       std::getline(lines, id, ':') && std::getline(lines, controllers, ':') && std::getline(lines, group);) {
    if (controllers.empty()) {
      version_2_group = group;
    } else if (("," + controllers + ",").find(",memory,") != std::string::npos) {
      version_1_group = group;
    }
  }
  const std::filesystem::path mounts = root / "sys/fs/cgroup";
  return std::min(lowest_limit_down_to(version_1_group, mounts / "memory", "memory.limit_in_bytes"),
                  lowest_limit_down_to(version_2_group, mounts, "memory.max"));
}

}  // namespace hexane::tools
