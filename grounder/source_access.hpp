#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "grounder/syntax/ast.hpp"

namespace hexane::grounder {

/// One external atom in the program's text, as `SourceAccess` has numbered it.
enum class SourceUse : std::uint32_t {};

/// What the grounder needs to know about external sources.
class SourceAccess {
 public:
  struct Description {
    SourceUse use{};
    /// By input position.
    std::vector<bool> is_predicate;
    /// Whether `possible_outputs` takes few calls, however many atoms are uncertain.
    bool is_cheap_to_bound = false;
    bool is_query = false;
  };
  /// An atom of an input predicate that may be true.
  struct InputAtom {
    Symbol atom;
    bool is_fact = false;
  };
  struct PossibleOutput {
    std::vector<Symbol> tuple;
    /// If true, it is an output whatever the uncertain atoms are.
    bool is_certain = false;
  };

  /// While one exists, the sources see each database in one state, and may keep its writers waiting.
  class Snapshot {
   public:
    explicit Snapshot(SourceAccess& sources) : sources_(sources) { sources_.begin_snapshot(); }
    Snapshot(const Snapshot&) = delete;
    Snapshot& operator=(const Snapshot&) = delete;
    ~Snapshot() { sources_.end_snapshot(); }

   private:
    SourceAccess& sources_;
  };

  SourceAccess() = default;
  SourceAccess(const SourceAccess&) = delete;
  SourceAccess& operator=(const SourceAccess&) = delete;
  virtual ~SourceAccess() = default;

  /// Throws an `InputError` for an unknown source or one that is used wrongly.
  virtual Description describe(const ast::ExternalAtom& atom) = 0;

  /// At least every tuple that the source gives for the facts among `atoms` with some of the others.
  virtual std::vector<PossibleOutput> possible_outputs(SourceUse use, Tuple inputs,
                                                       std::span<const InputAtom> atoms) = 0;

  // For `Snapshot`. The calls may nest.
  virtual void begin_snapshot() {}
  virtual void end_snapshot() {}
};

}  // namespace hexane::grounder
