#include "analysis/queries/subprograms.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "grounder/checks/undefined_predicates.hpp"
#include "grounder/dialect/nested_externals.hpp"
#include "grounder/ground.hpp"
#include "grounder/syntax/chains.hpp"
#include "grounder/syntax/parser.hpp"
#include "grounder/theory/lowering.hpp"

namespace hexane::analysis {

namespace ast = grounder::ast;
using grounder::InputError;

Subprograms::Subprograms(ast::Program& program, Environment& environment)
    : environment_(environment), constants_(program.constants) {
  take_blocks(program);
}

void Subprograms::take_blocks(ast::Program& program) {
  for (auto& [name, location, block] : std::exchange(program.subprograms, {})) {
    if (!blocks_[name].try_emplace(location.file, std::move(block)).second) {
      throw InputError(location, fmt::format("the subprogram '{}' is defined twice",
                                             environment_.context.symbols.text(name)));
    }
  }
}

Subprograms::Entry& Subprograms::find_block(grounder::Name name, grounder::Location call) {
  std::map<std::uint32_t, Entry>& by_file = blocks_[name];
  if (by_file.contains(call.file) || by_file.size() == 1) {
    return by_file.size() == 1 ? by_file.begin()->second : by_file.at(call.file);
  }
  const std::string_view text = environment_.context.symbols.text(name);
  throw InputError(call, by_file.empty() ? fmt::format("there is no subprogram '{0}'; write '#subprogram "
                                                       "{0}. ... #end.', or name a file in double quotes",
                                                       text)
                                         : fmt::format("several files define the subprogram '{}'", text));
}

Subprograms::Entry& Subprograms::find_file(std::string_view name, grounder::Location call) {
  const std::filesystem::path path =
      std::filesystem::path(environment_.context.files.name(call.file)).parent_path() / name;
  std::error_code ignored;
  const std::filesystem::path identity =
      std::filesystem::weakly_canonical(std::filesystem::absolute(path, ignored), ignored);
  if (!files_.contains(identity)) {
    grounder::Parser parser(environment_.context);
    parser.parse_file(path, call);
    if (const std::optional<grounder::Location> place = parser.program().higher_order_atom) {
      throw grounder::InputError(*place, std::string(grounder::ast::kHigherOrderLimit));
    }
    take_blocks(parser.program());
    files_[identity].program = std::move(parser.program());
  }
  return files_.at(identity);
}

// The subprogram's own definition comes before the caller's, and the command line before both.
void Subprograms::inherit_constants(ast::Program& program) const {
  const std::vector<ast::ConstantDefinition> own = program.constants;
  std::ranges::copy_if(constants_, std::back_inserter(program.constants),
                       [&](const ast::ConstantDefinition& definition) {
                         return definition.rank == ast::ConstantDefinition::Rank::kCommandLine ||
                                std::ranges::count(own, definition.name, &ast::ConstantDefinition::name) == 0;
                       });
}

const ast::Program& Subprograms::of(const ast::ExternalAtom& query) {
  // Each level takes stack.
  constexpr std::size_t kMaxDepth = 200;
  const grounder::SymbolTable& symbols = environment_.context.symbols;
  const grounder::Symbol name = query.query.value().subprogram;
  Entry& entry = name.is_constant() ? find_block(symbols.name(name), query.location)
                                    : find_file(symbols.text(symbols.name(name)), query.location);
  if (entry.state == Entry::State::kBeingChecked) {
    throw InputError(query.location, fmt::format("the subprogram {} calls itself, directly or through others",
                                                 symbols.to_string(name)));
  }
  if (entry.state == Entry::State::kNew) {
    if (++depth_ > kMaxDepth) {
      throw InputError(query.location, fmt::format("queries are nested more than {} deep", kMaxDepth));
    }
    entry.state = Entry::State::kBeingChecked;
    inherit_constants(entry.program);
    grounder::TheoryLowering(environment_.context).run(entry.program);
    grounder::expand_chains(entry.program.statements, environment_.context.symbols);
    grounder::name_nested_externals(entry.program.statements, environment_.context.symbols);
    grounder::check_rules(entry.program, environment_.context, environment_.sources);
    entry.state = Entry::State::kChecked;
    called_.push_back(&entry);
    --depth_;
  }
  for (std::size_t position = 0; position < query.inputs.size() && !query.is_queried_atom(position);
       ++position) {
    if (const grounder::Symbol input = query.inputs[position].value; input.is_constant()) {
      entry.inputs.insert(symbols.name(input));
    } else {
      entry.has_variable_input = true;
    }
  }
  return entry.program;
}

void Subprograms::warn_about_undefined_predicates() {
  for (const Entry* entry : std::exchange(called_, {})) {
    if (!entry->has_variable_input) {
      grounder::warn_about_undefined_predicates(entry->program, environment_.context, environment_.sources,
                                                entry->inputs);
    }
  }
}

}  // namespace hexane::analysis
