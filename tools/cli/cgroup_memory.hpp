#pragma once

#include <cstdint>
#include <filesystem>

namespace hexane::tools {

/// The lowest limit, in bytes, of this process's control group and its ancestors, in either version of
/// cgroups. Without any, it is huge. `root` is the folder that has `proc` and `sys`.
std::uint64_t cgroup_memory_limit(const std::filesystem::path& root = "/");

}  // namespace hexane::tools
