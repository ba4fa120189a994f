#pragma once

#include <stop_token>
#include <string>

namespace hexane::tools {

/// Reads the process's standard input to its end, or until `stop` is requested, which a stream would not
/// notice while it waits.
std::string read_standard_input(const std::stop_token& stop);

}  // namespace hexane::tools
