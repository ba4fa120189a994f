#include "grounder/checks/undefined_predicates.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "grounder/syntax/predicates.hpp"
#include "grounder/syntax/spelling.hpp"

namespace hexane::grounder {
void PredicateUses::add_definitions(std::span<const ast::Fact> facts,
                                    std::span<const ast::Statement> statements) {
  auto last = defined_.end();
  std::ranges::for_each(
      facts, [&](const ast::Fact& fact) { last = defined_.insert(last, symbols_.signature(fact.atom)); });
  for (const ast::Statement& statement : statements) {
    for_each_predicate(statement, symbols_,
                       [&](Signature predicate, AtomRole role, const ast::Term& /*atom*/) {
                         if (role == AtomRole::kDerived) {
                           defined_.insert(predicate);
                         }
                       });
  }
}

void PredicateUses::add_readers(std::span<const ast::Statement> statements) {
  for (const ast::Statement& statement : statements) {
    for_each_predicate(statement, symbols_, [&](Signature predicate, AtomRole role, const ast::Term& atom) {
      if (role != AtomRole::kDerived) {
        read_.try_emplace(predicate, atom.location);
      }
    });
    add_source_inputs(statement.body);
  }
}

void PredicateUses::add_directives(const ast::Program& program) {
  defined_.insert(program.defined.begin(), program.defined.end());
  for (const Signature shown : program.shown.value_or(std::vector<Signature>())) {
    read_.try_emplace(shown);
  }
}

void PredicateUses::warn(const std::set<Name>& given) {
  constexpr std::size_t kMaxWarnings = 20;
  std::multimap<Location, Signature> undefined;
  for (const auto& [predicate, location] : read_) {
    if (!defined_.contains(predicate) && warned_.insert(predicate).second) {
      undefined.emplace(location, predicate);
    }
  }
  for (const auto& [name, location] : read_by_sources_) {
    if (const auto found = defined_.lower_bound({name});
        (found == defined_.end() || found->name != name) && warned_.insert({name, kAnyArity}).second) {
      undefined.emplace(location, Signature{name, kAnyArity});
    }
  }
  std::erase_if(undefined, [&](const auto& entry) { return given.contains(entry.second.name); });
  read_.clear();
  read_by_sources_.clear();
  std::size_t count = 0;
  for (auto entry = undefined.begin(); entry != undefined.end() && count++ < kMaxWarnings; ++entry) {
    context_.on_warning(entry->first, message_for(entry->second, entry->first.is_known()));
  }
}

std::string PredicateUses::message_for(Signature predicate, bool is_in_rule) const {
  // Of the predicates with one name, that with the same arity is the best guess.
  std::map<std::string, Signature> by_name;
  std::vector<std::string> names;
  for (const Signature other : defined_) {
    names.emplace_back(symbols_.text(other.name));
    if (!by_name.contains(names.back()) || other.arity == predicate.arity) {
      by_name[names.back()] = other;
    }
  }
  const std::string name(symbols_.text(predicate.name));
  const std::optional<std::string> near = by_name.contains(name) ? name : near_name(name, names);
  return fmt::format("no fact or rule defines {}, {}{}",
                     predicate.arity == kAnyArity ? name : symbols_.to_string(predicate),
                     is_in_rule ? "so it is always false" : "which #show names",
                     near ? fmt::format("; did you mean '{}'?", symbols_.to_string(by_name.at(*near))) : "");
}

void PredicateUses::add_source_inputs(const ast::Body& body) {
  for (const ast::ExternalAtom& atom : body.externals) {
    const std::vector<bool> is_predicate = sources_.describe(atom).is_predicate;
    for (std::size_t position = 0; position < atom.inputs.size(); ++position) {
      if (const ast::Term& input = atom.inputs[position];
          is_predicate[position] && input.value.is_constant()) {
        read_by_sources_.try_emplace(symbols_.name(input.value), input.location);
      }
    }
  }
}

void warn_about_undefined_predicates(const ast::Program& program, Context& context, SourceAccess& sources,
                                     const std::set<Name>& given) {
  if (context.warns_of(Warning::kAtomUndefined)) {
    PredicateUses uses(context, sources);
    uses.add_definitions(program.facts, program.statements);
    uses.add_readers(program.statements);
    uses.add_directives(program);
    uses.warn(given);
  }
}

}  // namespace hexane::grounder
