#include "tools/printers/profile_printer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "tools/printers/quoting.hpp"

namespace hexane::tools {

void print_profile(const grounder::Profile& profile, const grounder::SourceFiles& files, std::ostream& out) {
  constexpr std::size_t kMaxLines = 40;
  std::vector<std::pair<grounder::Location, grounder::Profile::Entry>> entries(profile.entries().begin(),
                                                                               profile.entries().end());
  // Below the printed precision, time is noise.
  std::ranges::stable_sort(entries, std::greater<>(), [](const auto& entry) {
    return std::pair(std::llround(1000 * entry.second.seconds), entry.second.instances);
  });
  out << fmt::format("{:>9} {:>12}  rule\n", "seconds", "instances");
  for (const auto& [location, entry] : std::span(entries).first(std::min(entries.size(), kMaxLines))) {
    out << fmt::format("{:>9.3f} {:>12}  {}  {}\n", entry.seconds, entry.instances, files.place(location),
                       quote_rule(location, files));
  }
  if (entries.size() > kMaxLines) {
    out << fmt::format("and {} cheaper ones\n", entries.size() - kMaxLines);
  }
  for (const auto& [location, entry] : profile.entries()) {
    if (entry.kept_back > 0) {
      out << fmt::format(
          "kept back for the search: the constraint at {}, with about {:.1f} million instances\n",
          files.place(location), entry.kept_back / 1e6);
    }
  }
}

}  // namespace hexane::tools
