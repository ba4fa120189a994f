#pragma once

#include <map>
#include <set>
#include <span>

#include "grounder/context.hpp"
#include "grounder/source_access.hpp"

namespace hexane::grounder {

/// What a program defines, and what it reads. It walks the syntax tree itself, because a ground program of a
/// million rules must not be copied for this.
class PredicateUses {
 public:
  PredicateUses(Context& context, SourceAccess& sources)
      : context_(context), sources_(sources), symbols_(context.symbols) {}

  void define(Signature predicate) { defined_.insert(predicate); }
  void add_definitions(std::span<const ast::Fact> facts, std::span<const ast::Statement> statements);
  void add_readers(std::span<const ast::Statement> statements);
  void add_directives(const ast::Program& program);
  /// About the readers since the last call. Requires that the context warns of undefined atoms.
  void warn(const std::set<Name>& given = {});

 private:
  static constexpr std::uint32_t kAnyArity = ~0U;

  std::string message_for(Signature predicate, bool is_in_rule) const;
  void add_source_inputs(const ast::Body& body);

  Context& context_;
  SourceAccess& sources_;
  const SymbolTable& symbols_;
  std::set<Signature> defined_;
  std::set<Signature> warned_;
  std::map<Signature, Location> read_;
  std::map<Name, Location> read_by_sources_;
};

/// Warns about each predicate that a body, a source or a `#show` reads and that nothing defines.
/// Those with a name in `given` come from outside.
void warn_about_undefined_predicates(const ast::Program& program, Context& context, SourceAccess& sources,
                                     const std::set<Name>& given = {});

}  // namespace hexane::grounder
