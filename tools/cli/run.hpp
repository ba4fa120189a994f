#pragma once

#include <istream>
#include <ostream>
#include <string>
#include <vector>

namespace hexane::tools {

/// The whole program, for the words after its name. Returns the exit status.
int run(std::vector<std::string> words, std::istream& in, std::ostream& out, std::ostream& messages);

}  // namespace hexane::tools
