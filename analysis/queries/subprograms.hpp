#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <set>
#include <string_view>
#include <vector>

#include "analysis/input/environment.hpp"
#include "grounder/syntax/ast.hpp"

namespace hexane::analysis {

/// Finds the subprograms that query atoms name. Each is parsed and checked once.
class Subprograms {
 public:
  /// Takes the blocks out of `program`, whose constants apply to all subprograms.
  Subprograms(grounder::ast::Program& program, Environment& environment);

  /// Takes the blocks and constants that the program has gained.
  void update(grounder::ast::Program& program) {
    constants_ = program.constants;
    take_blocks(program);
  }

  /// Throws an `InputError` if it is missing, has a mistake, or calls itself. It stays at its address.
  const grounder::ast::Program& of(const grounder::ast::ExternalAtom& query);

  /// In the subprograms that were asked for since the last call. A predicate that some query passes in counts
  /// as defined.
  void warn_about_undefined_predicates();

 private:
  struct Entry {
    grounder::ast::Program program;
    std::set<grounder::Name> inputs;
    bool has_variable_input = false;
    enum class State : std::uint8_t { kNew, kBeingChecked, kChecked } state = State::kNew;
  };

  void take_blocks(grounder::ast::Program& program);
  Entry& find_block(grounder::Name name, grounder::Location call);
  Entry& find_file(std::string_view name, grounder::Location call);
  void inherit_constants(grounder::ast::Program& program) const;

  Environment& environment_;
  std::vector<grounder::ast::ConstantDefinition> constants_;
  /// By name and file. A call prefers the block of its own file.
  std::map<grounder::Name, std::map<std::uint32_t, Entry>> blocks_;
  std::map<std::filesystem::path, Entry> files_;
  std::vector<const Entry*> called_;
  std::size_t depth_ = 0;
};

}  // namespace hexane::analysis
