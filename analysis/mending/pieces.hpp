#pragma once

#include <functional>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include "analysis/input/lowered.hpp"
#include "analysis/mending/outline.hpp"
#include "analysis/suggestions/suggestion.hpp"

namespace hexane::analysis::mending {

/// The text of one statement, as it was written or as an edit would have it.
struct Piece {
  /// That of its ground rules. A new one has a place inside the statement that it follows.
  Location location() const { return {statement.file, statement.offset + (is_new ? 1 : 0)}; }

  /// The written statement that it is, replaces or follows.
  Location statement;
  bool is_new = false;
  std::string text;
  Outline outline;
  bool is_written = false;
};

/// The statements that edits may change. The written ones come first, each in its *slot*, which is null if it
/// is dropped. New ones follow.
using Draft = std::vector<const Piece*>;

/// Makes and keeps pieces. Equal ones have one address.
class Pieces {
 public:
  /// `editable` are the starts of statements. Directives among them are left out, as is a weak constraint
  /// unless it `edits_costs`.
  Pieces(const std::set<Location>& editable, bool edits_costs, grounder::Context& context);

  const Draft& written() const { return written_; }
  /// Null if the text is no statement, or an unsafe one.
  const Piece* make(Location statement, bool is_new, std::string text);

  /// Turns a lowered program that has the written statements into that of a draft.
  void apply(const Draft& draft, ast::Program& program, const LowerMore& lower_more) const;
  /// They change only the characters that differ.
  std::vector<Rewrite> rewrites_for(const Draft& draft) const;

  grounder::Context& context() const { return context_; }

 private:
  grounder::Context& context_;
  Draft written_;
  std::map<std::pair<Location, bool>, std::unordered_map<std::string, std::unique_ptr<Piece>>> pieces_;
};

/// Watches the groundings that are made while it lives.
class IdleWatch {
 public:
  explicit IdleWatch(grounder::Context& context)
      : context_(context), outer_(std::exchange(context.profile, &profile_)) {}
  IdleWatch(const IdleWatch&) = delete;
  IdleWatch& operator=(const IdleWatch&) = delete;
  ~IdleWatch() { context_.profile = outer_; }

  /// By slot: whether the piece is a rule that has had no instance, and has left none in `program`.
  std::vector<bool> find_idle(const Draft& draft, const grounder::GroundProgram& program) const;

 private:
  grounder::Context& context_;
  grounder::Profile profile_;
  grounder::Profile* outer_;
};

}  // namespace hexane::analysis::mending
