#pragma once

#include <filesystem>

namespace hexane::grounder {

/// The file that `#include` means by `name`. As in clingo, it looks in the working directory, beside the
/// including file, and in the folders of `CLINGOPATH`. If none has it, the result is `name`.
std::filesystem::path find_included_file(const std::filesystem::path& name,
                                         const std::filesystem::path& including_file);

}  // namespace hexane::grounder
