#include "tests/support/command_line.hpp"

#include <fmt/format.h>
#include <sys/wait.h>

#include <cerrno>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <system_error>
#include <utility>

#include "grounder/syntax/parser.hpp"
#include "tools/cli/run.hpp"

namespace hexane::tests {

CommandResult run_hexane(std::vector<std::string> words, const std::string& standard_input) {
  std::istringstream in(standard_input);
  std::ostringstream out;
  std::ostringstream messages;
  const int status = tools::run(std::move(words), in, out, messages);
  return {status, out.str(), messages.str()};
}

CommandResult interrupt_hexane(std::vector<std::string> words, const std::string& standard_input,
                               std::string_view text) {
  CommandResult result;
  words.emplace_back();
  for (const char* limit : {"--time-limit=0.1", "--time-limit=1", "--time-limit=10"}) {
    words.back() = limit;
    result = run_hexane(words, standard_input);
    if (contains(result.out + result.messages, text)) {
      break;
    }
  }
  return result;
}

TemporaryFolder::TemporaryFolder() {
  std::string name = std::filesystem::temp_directory_path() / "hexane-test-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) {
    throw std::system_error(errno, std::generic_category(), "cannot make " + name);
  }
  path_ = name;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::string TemporaryFolder::write(const std::string& name, std::string_view bytes) const {
  const std::filesystem::path file = path_ / name;
  std::filesystem::create_directories(file.parent_path());
  std::ofstream(file, std::ios::binary) << bytes;
  return file;
}

CommandResult run_shell(const std::string& command) {
  const TemporaryFolder folder;
  const std::string script =
      folder.write("script", "PATH='" HEXANE_PROGRAM_FOLDER "':$PATH\n" + command + "\n");
  const int status = std::system(fmt::format("bash {0} >{0}.out 2>&1 </dev/null", script).c_str());
  return {WEXITSTATUS(status), grounder::read_file(script + ".out")};
}

}  // namespace hexane::tests
