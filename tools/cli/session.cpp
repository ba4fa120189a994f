#include "tools/cli/session.hpp"

#include <utility>

namespace hexane::tools {

void Session::read_program(grounder::Parser& parser) {
  for (const std::string& definition : arguments.constants) {
    parser.define_constant(definition);
  }
  for (const std::string& file : arguments.files) {
    read_file(file, parser);
  }
}

std::uint32_t Session::read_file(const std::string& file, grounder::Parser& parser) {
  return file == "-" ? parser.parse_text("<stdin>", std::exchange(standard_input, {}))
                     : parser.parse_file(file);
}

}  // namespace hexane::tools
