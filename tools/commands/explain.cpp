#include "tools/cli/session.hpp"
namespace hexane::tools {
ExitStatus run_command(const ExplainArguments&, Session&) {
  return kSuccess;
}
}  // namespace hexane::tools
