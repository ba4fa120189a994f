#pragma once

#include <ostream>
#include <string_view>
#include <utility>
#include <vector>

#include "tools/cli/option_table.hpp"

namespace hexane::tools {

/// The options of each command, by its name. The default command comes first.
using CommandTables = std::vector<std::pair<std::string_view, OptionTable>>;

void print_man_page(const CommandTables& commands, std::ostream& out);
void print_bash_completion(const CommandTables& commands, std::ostream& out);

}  // namespace hexane::tools
