#include "tools/cli/session.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace hexane::tools {

grounder::ast::Program Session::read_program() {
  sources.options() = arguments.source_options;
  hex::load_plugins(arguments.plugins, sources);
  grounder::Parser parser(context);
  const auto read = [&](const std::string& file) {
    return file == "-" ? parser.parse_text("<stdin>", std::exchange(standard_input, {}))
                       : parser.parse_file(file);
  };
  for (const std::string& definition : arguments.constants) {
    parser.define_constant(definition);
  }
  std::ranges::for_each(arguments.files, read);
  domain.patterns = arguments.domain_patterns;
  std::ranges::transform(arguments.input_files, std::back_inserter(domain.input_files), read);
  subprograms = analysis::enable_queries(parser.program(), environment);
  invention_cycles = hex::find_invention_cycles(parser.program(), sources);
  return std::move(parser.program());
}

}  // namespace hexane::tools
