#include "tools/cli/standard_input.hpp"

#include <poll.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <system_error>

namespace hexane::tools {

std::string read_standard_input(const std::stop_token& stop) {
  constexpr int kWaitMilliseconds = 10;
  std::string bytes;
  std::array<char, std::size_t{1} << 16U> block{};
  while (!stop.stop_requested()) {
    if (pollfd input{.fd = STDIN_FILENO, .events = POLLIN}; poll(&input, 1, kWaitMilliseconds) <= 0) {
      continue;
    }
    const ssize_t count = read(STDIN_FILENO, block.data(), block.size());
    if (count == 0) {
      break;
    }
    if (count > 0) {
      bytes.append(block.data(), static_cast<std::size_t>(count));
    } else if (errno != EINTR && errno != EAGAIN) {
      throw std::system_error(errno, std::generic_category(), "cannot read the standard input");
    }
  }
  return bytes;
}

}  // namespace hexane::tools
