#pragma once

#include <boost/container/small_vector.hpp>

#include <cmath>
#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "analysis/mending/peers.hpp"

namespace hexane::analysis::mending {

/// One small edit of a draft. It has not been tried.
struct Mutation {
  struct Change {
    /// Past the draft's end for a new piece.
    std::size_t slot = 0;
    const Piece* piece = nullptr;
  };

  Draft applied_to(Draft draft) const;
  /// On the scale of `Candidate::score`, but lower is likelier.
  double unlikeliness() const { return rarity - evidence; }
  void add_reason(const Oddity& oddity) {
    evidence += oddity.weight;
    reason = oddity.weight > std::abs(reason.weight) ? oddity : reason;
  }
  /// Empty if the reason is too slight to mention.
  std::string reason_text(const grounder::SymbolTable& symbols) const {
    return evidence > 0.5 ? reason.text(symbols) : "";
  }

  /// How seldom people make the mistake that it would mend.
  double rarity = 0;
  /// The weight of the oddities that it takes away, less that of those which it brings.
  double evidence = 0;
  /// The weightiest of the first kind.
  Oddity reason;
  std::string action;
  boost::container::small_vector<Change, 1> changes;
};

/// Bytes of a piece's text that are replaced.
struct Splice {
  Extent extent;
  std::string text;
};
using Splices = std::vector<Splice>;

std::string spliced(std::string_view text, Splices splices);

/// Collects the mutations of one draft. The functions that find them are in the other files here.
class Mutator {
 public:
  Mutator(const Draft& its_draft, const Material& its_material, Pieces& pieces)
      : draft(its_draft),
        material(its_material),
        symbols(pieces.context().symbols),
        pieces_(pieces),
        peers_(its_draft.size() + 1) {}

  /// Those of the terms, the literals and the head of one piece.
  void edit_piece(std::size_t slot);
  /// Those that rename at every place, and those that add a rule.
  void edit_program();

  /// An empty text drops the piece. What is only taken away explains no oddity, so `share` of the evidence
  /// counts.
  void replace(std::size_t slot, std::string text, double rarity, std::string action, double share = 1);
  /// The texts follow the piece in `slot`.
  void add(std::size_t slot, const std::vector<std::string>& texts, double rarity, std::string action,
           const Oddity& reason = {});
  /// For a change of several pieces, whose evidence is just `reason`.
  void replace_all(const std::vector<std::pair<std::size_t, std::string>>& texts, double rarity,
                   std::string action, const Oddity& reason);

  /// Without a slot, the whole draft.
  const Peers& peers(std::optional<std::size_t> slot = std::nullopt);
  std::vector<ast::Statement> typed(std::size_t slot) const;
  std::string name(Name of) const { return std::string(symbols.text(of)); }
  std::string name(Signature of) const { return (of.is_negated ? "-" : "") + name(of.name); }

  /// The likeliest come first.
  std::vector<Mutation> take();

  const Draft& draft;
  const Material& material;
  grounder::SymbolTable& symbols;

 private:
  struct Surroundings {
    Peers peers;
    std::vector<Oddity> oddities;
  };

  const Surroundings& surroundings(std::size_t slot);

  Pieces& pieces_;
  std::vector<std::optional<Surroundings>> peers_;  // by slot
  std::vector<Mutation> mutations_;
};

/// One statement of a piece, for the functions that edit it.
struct Subject {
  std::string text_of(Extent extent) const { return std::string(slice(text, extent)); }
  void offer(Splices splices, double rarity, std::string action, double share = 1) const {
    mutator.replace(slot, spliced(text, std::move(splices)), rarity, std::move(action), share);
  }
  /// The splices that take one part out of a body or a condition, and that put one at its end.
  Splices without_part(std::size_t scope, std::size_t part) const;
  Splice with_part(std::size_t scope, const std::string& part) const;
  /// The columns in which a variable stands.
  std::vector<Column> columns_of(Name variable) const;
  /// What stands between two arguments in this statement.
  std::string comma() const;

  Mutator& mutator;
  std::size_t slot;
  std::string_view text;
  const Sites& sites;
  const Peers& peers;
};

/// How unlike it is that `written` is a slip for `meant`, from 0 to 2.
double distance_of_names(std::string_view written, std::string_view meant);

void edit_terms(const Subject& subject);
void edit_atoms(const Subject& subject);
void edit_bodies(const Subject& subject);
void edit_choices(const Subject& subject);
void rename_everywhere(Mutator& mutator);
void add_definitions(Mutator& mutator);
void add_persistence(Mutator& mutator);

}  // namespace hexane::analysis::mending
