#include "tools/cli/session.hpp"

#include <utility>

namespace hexane::tools {

void Session::read_program(grounder::Parser& parser) {
  sources.options() = arguments.source_options;
  hex::load_plugins(arguments.plugins, sources);
  for (const std::string& definition : arguments.constants) {
    parser.define_constant(definition);
  }
  for (const std::string& file : arguments.files) {
    read_file(file, parser);
  }
  invention_cycles = hex::find_invention_cycles(parser.program(), sources);
}

std::uint32_t Session::read_file(const std::string& file, grounder::Parser& parser) {
  return file == "-" ? parser.parse_text("<stdin>", std::exchange(standard_input, {}))
                     : parser.parse_file(file);
}

}  // namespace hexane::tools
