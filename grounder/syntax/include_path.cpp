#include "grounder/syntax/include_path.hpp"

#include <cstdlib>
#include <sstream>
#include <string>
#include <system_error>
#include <vector>

namespace hexane::grounder {

std::filesystem::path find_included_file(const std::filesystem::path& name,
                                         const std::filesystem::path& including_file) {
  std::vector<std::filesystem::path> candidates{name, including_file.parent_path() / name};
  if (const char* variable = std::getenv("CLINGOPATH")) {
    std::istringstream folders(variable);
    for (std::string folder; std::getline(folders, folder, ':');) {
      candidates.push_back(folder / name);
    }
  }
  for (const std::filesystem::path& candidate : candidates) {
    if (std::error_code ignored; std::filesystem::exists(candidate, ignored)) {
      return candidate;
    }
  }
  return name;
}

}  // namespace hexane::grounder
