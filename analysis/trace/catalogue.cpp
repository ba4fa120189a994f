#include "analysis/trace/catalogue.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

namespace hexane::analysis {

void Catalogue::name(solver::Variable variable, std::string name) {
  while (!variables_.try_emplace(name, variable).second) {
    name += fmt::format("#{}", variable);
  }
  names_.resize(std::max<std::size_t>(names_.size(), variable + 1));
  names_[variable] = std::move(name);
}

void Catalogue::end_atoms() {
  std::ranges::transform(names_, std::back_inserter(is_atom_.emplace()),
                         [](const std::string& name) { return !name.empty(); });
}

const std::string& Catalogue::name_of(solver::Variable variable) {
  if (!has_name(variable)) {
    name(variable, fmt::format("#aux{}", variable));
  }
  return names_[variable];
}

std::optional<Catalogue::Literal> Catalogue::find_name(const std::string& name) const {
  const auto found = variables_.find(name);
  return found == variables_.end() ? std::nullopt : std::optional(Literal::positive(found->second));
}

Catalogue::OriginId Catalogue::add(Origin origin) {
  origins_.push_back(std::move(origin));
  return static_cast<OriginId>(origins_.size() - 1);
}

// An aggregate has a higher variable than those inside it.
const Catalogue::Origin& Catalogue::origin_of(const std::vector<Literal>& normal_nogood) const {
  if (const auto found = by_literals_.find(normal_nogood); found != by_literals_.end()) {
    return origins_[found->second];
  }
  for (auto literal = normal_nogood.rbegin(); literal != normal_nogood.rend(); ++literal) {
    if (const auto found = by_variable_.find(literal->variable()); found != by_variable_.end()) {
      return origins_[found->second];
    }
  }
  return origins_.front();
}

std::vector<Catalogue::Literal> Catalogue::normal_form(solver::Literals nogood) {
  std::set<Literal> literals(nogood.begin(), nogood.end());
  literals.erase(solver::kTrue);
  return {literals.begin(), literals.end()};
}

}  // namespace hexane::analysis
