#pragma once

#include "tools/cli/session.hpp"

namespace hexane::tools {

/// What `solve` does for a program with a query, once its files are read.
ExitStatus answer_query(const SolveArguments& arguments, Session& session);

}  // namespace hexane::tools
