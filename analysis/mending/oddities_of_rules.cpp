// The evidence that ranks the edits of a rule: an edit is the likelier, the more oddities it takes away.
#include <fmt/format.h>

#include <algorithm>

#include "analysis/mending/peers.hpp"

namespace hexane::analysis::mending {

class Peers::Inspection {
 public:
  Inspection(const Peers& peers, const Outline& outline)
      : peers_(peers), material_(peers.material_), outline_(outline) {}

  std::vector<Oddity> run() && {
    for (const Use& use : outline_.uses) {
      is_head(use.role) ? inspect_head(use) : inspect_reader(use);
      inspect_cells(use);
      for (const Use& other : std::span(outline_.uses.data(), &use)) {
        inspect_pair(other, use);
      }
    }
    for (std::uint32_t variable = 0; variable < outline_.variables.size(); ++variable) {
      inspect_variable(variable);
    }
    inspect_terms();
    if (outline_.has_forced_choice) {
      add({kForcedChoice, 3});
    }
    if (peers_.shapes_.contains(outline_.shape)) {
      add({kSameRule, 3});
    }
    return std::move(found_);
  }

 private:
  using Use = Outline::Use;
  using Columns = boost::container::small_vector<const ColumnFacts*, 4>;
  using enum Oddity::Kind;

  void add(const Oddity& oddity) {
    if (std::ranges::count(found_, oddity) == 0) {
      found_.push_back(oddity);
    }
  }

  bool is_used(Signature predicate) const {
    return peers_.read.contains(predicate) || material_.wanted.contains(predicate) ||
           material_.passed.contains(predicate.name);
  }

  void inspect_head(const Use& use) {
    if (is_used(use.predicate) && !peers_.is_defined(use.predicate) && !outline_.reads(use.predicate)) {
      add({kDefinesNeeded, -5, use.predicate});
    } else if (!is_used(use.predicate)) {
      add({kUnread, 1, use.predicate});
    }
    if (material_.given.contains(use.predicate) && outline_.uses.size() > 1) {
      add({kDerivesInput, 1, use.predicate});
    }
  }

  void inspect_reader(const Use& use) {
    if (!peers_.is_defined(use.predicate) &&
        (use.role != Role::kNegative || !outline_.derives(use.predicate))) {
      add({kUndefined, 5, use.predicate});
    } else if (!is_used(use.predicate)) {
      add({kReadsUnread, -1, use.predicate});
    }
    const Use& head = outline_.uses[0];
    if (use.role == Role::kPositive && is_head(head.role) &&
        peers_.negations_.contains({use.predicate, head.predicate})) {
      add({kOddLoop, 2.5, use.predicate, head.predicate.name});
    }
  }

  bool has_name(Column column, Name name) const {
    const auto found = peers_.columns_.find(column);
    return found != peers_.columns_.end() && found->second.names.contains(name);
  }

  void inspect_cells(const Use& use) {
    for (std::uint32_t position = 0; position < use.cells.size(); ++position) {
      const Outline::Cell& cell = use.cells[position];
      if (cell.variable == Outline::kNoVariable) {
        inspect_value(use, position);
        continue;
      }
      const Name name = outline_.variables[cell.variable].name;
      if (std::ranges::count(use.cells, cell) > 1) {
        add({kRepeatedVariable, 2, use.predicate, name});
      }
      for (std::uint32_t other = 0; other < use.cells.size() && name != grounder::kEmptyName; ++other) {
        if (has_name({use.predicate, other}, name) && !has_name({use.predicate, position}, name)) {
          add({kUnusualName, 0.6, use.predicate, name});
        }
      }
    }
  }

  void inspect_value(const Use& use, std::uint32_t position) {
    const Symbol value = use.cells[position].value;
    const Material::Values* values = peers_.values_of({use.predicate, position});
    if (value.is_none() ||
        (value.is_constant() && material_.constants.contains(peers_.symbols_.name(value)))) {
      return;
    }
    if (values != nullptr && values->is_whole && !values->some.contains(value) &&
        (!is_head(use.role) || material_.wanted.contains(use.predicate) || !value.is_integer())) {
      add({kStrangeValue, value.is_integer() ? 1.5 : 3, use.predicate,
           value.is_constant() ? peers_.symbols_.name(value) : Name()});
    }
  }

  bool are_told_apart(std::uint32_t one, std::uint32_t other) const {
    const auto has_both = [&](const Use& use) {
      return std::ranges::count(use.cells, one, &Outline::Cell::variable) > 0 &&
             std::ranges::count(use.cells, other, &Outline::Cell::variable) > 0 && !is_head(use.role);
    };
    return std::ranges::any_of(outline_.uses, has_both) ||
           std::ranges::any_of(outline_.links, [&](const Outline::Link& link) {
             return link.tells_apart && std::minmax(link.left, link.right) == std::minmax(one, other);
           });
  }

  /// Whether nothing keeps one atom from being both.
  bool may_match_itself(const Use& one, const Use& other) const {
    return std::ranges::equal(one.cells, other.cells, [&](const Outline::Cell& a, const Outline::Cell& b) {
      return a == b || (a.variable != Outline::kNoVariable && b.variable != Outline::kNoVariable &&
                        a.shift == b.shift && !are_told_apart(a.variable, b.variable));
    });
  }

  void inspect_pair(const Use& one, const Use& other) {
    if (one.predicate == other.predicate && one.cells == other.cells &&
        (one.scope == other.scope || std::min(one.scope, other.scope) == 0)) {
      add({kRepeatedLiteral, 3, one.predicate});
    } else if (one.predicate == other.predicate && one.role == Role::kPositive &&
               other.role == Role::kPositive && one.scope == 0 && other.scope == 0 &&
               !material_.given.contains(one.predicate) && may_match_itself(one, other)) {
      add({kSelfMatch, outline_.is_constraint ? 3.0 : 1.0, one.predicate});
    }
    const auto is_turned = [&](const Outline::Cell& first, const Outline::Cell& second) {
      const auto is_this = [&](const Outline::Cell& a, const Outline::Cell& b) {
        return a == second && b == first;
      };
      return first != second && first.variable != Outline::kNoVariable &&
             second.variable != Outline::kNoVariable &&
             std::ranges::adjacent_find(other.cells, is_this) != other.cells.end();
    };
    if (std::ranges::adjacent_find(one.cells, is_turned) != one.cells.end()) {
      add({kTurnedPair, 1});
    }
  }

  /// Those that the peers know.
  Columns columns_of(std::uint32_t variable) const {
    Columns all;
    for (const Use& use : outline_.uses) {
      for (std::uint32_t position = 0; position < use.cells.size(); ++position) {
        const auto found = use.cells[position].variable == variable
                               ? peers_.columns_.find({use.predicate, position})
                               : peers_.columns_.end();
        if (found != peers_.columns_.end()) {
          all.push_back(&found->second);
        }
      }
    }
    return all;
  }

  bool clash(const Columns& some, const Columns& others) const {
    return std::ranges::any_of(some, [&](const ColumnFacts* one) {
      return std::ranges::any_of(
          others, [&](const ColumnFacts* other) { return material_.clash(one->values, other->values); });
    });
  }

  void inspect_variable(std::uint32_t number) {
    const Outline::Variable& variable = outline_.variables[number];
    if (variable.count == 1) {
      // `_` counts too, or else writing it would look like a mend.
      found_.push_back({kSingleton, variable.name == grounder::kEmptyName ? 0.7 : 0.9, {}, variable.name});
    }
    const auto columns = columns_of(number);
    const auto has_no_numbers = [](const ColumnFacts* column) {
      return column->values != nullptr && !column->values->has_numbers();
    };
    bool clashes =
        clash(columns, columns) || (variable.is_number && std::ranges::any_of(columns, has_no_numbers));
    for (const Outline::Link& link : outline_.links) {
      clashes = clashes || (link.is_direct && !link.is_order && link.left == number &&
                            clash(columns, columns_of(link.right)));
    }
    if (clashes) {
      add({kClash, 2.5, {}, variable.name});
    }
    boost::container::flat_set<std::size_t, std::less<>, boost::container::small_vector<std::size_t, 4>>
        kinds;
    std::ranges::for_each(
        columns, [&](const ColumnFacts* one) { one->is_joined ? void(kinds.insert(one->kind)) : void(); });
    if (kinds.size() > 1) {
      add({kNewJoin, 1, {}, variable.name});
    }
  }

  void inspect_terms() {
    for (const Name name : outline_.numbers) {
      if (!material_.constants.contains(name)) {
        add({kUndefinedNumber, 4, {}, name});
      }
    }
    for (const Signature function : outline_.functions) {
      if (!peers_.functions.contains(function) &&
          std::ranges::count(peers_.functions, function.name, &Signature::name) > 0) {
        add({kFunctionArity, 4, function});
      }
    }
    for (const Outline::Link& link : outline_.links) {
      if (link.is_direct && link.left == link.right) {
        add({kRepeatedVariable, 3, {}, outline_.variables[link.left].name});
      }
    }
  }

  const Peers& peers_;
  const Material& material_;
  const Outline& outline_;
  std::vector<Oddity> found_;
};

std::vector<Oddity> Peers::oddities_of(const Outline& outline) const {
  return Inspection(*this, outline).run();
}

std::string Oddity::text(const grounder::SymbolTable& symbols) const {
  const std::string subject = symbols.to_string(predicate);
  const std::string_view word = symbols.text(name);
  switch (kind) {
    case Kind::kUndefined:
    case Kind::kDefinesNeeded:
      return "nothing defines " + subject;
    case Kind::kUnread:
    case Kind::kReadsUnread:
      return "no rule reads " + subject;
    case Kind::kDerivesInput:
      return subject + " is input";
    case Kind::kUndefinedNumber:
      return fmt::format("{} stands for a number, and no #const defines it", word);
    case Kind::kFunctionArity:
      return fmt::format("elsewhere, {} has another number of arguments", symbols.text(predicate.name));
    case Kind::kSingleton:
      return word.empty() ? "" : fmt::format("{} occurs only once", word);
    case Kind::kRepeatedVariable:
      return fmt::format("{} stands twice in one {}", word, predicate.arity == 0 ? "comparison" : "atom");
    case Kind::kRepeatedLiteral:
      return "the rule has the same atom of " + subject + " twice";
    case Kind::kSelfMatch:
      return "one atom of " + subject + " can match both places in the body";
    case Kind::kTurnedPair:
      return "another atom of the rule has these variables in the other order";
    case Kind::kUnusualName:
      return fmt::format("other rules have {} in another argument of {}", word, subject);
    case Kind::kNewJoin:
      return fmt::format("{} joins arguments that no other rule joins", word);
    case Kind::kClash:
      return fmt::format("{} stands in places whose values do not match", word);
    case Kind::kStrangeValue:
      return fmt::format("no other atom of {} has {} there", subject, word.empty() ? "this value" : word);
    case Kind::kSameRule:
      return "another rule is the same";
    case Kind::kForcedChoice:
      return "the braces have just one atom to choose from";
    case Kind::kOddLoop:
      return fmt::format("{} needs {}, which needs 'not {}'", word, symbols.text(predicate.name), word);
    case Kind::kNotCarriedOver:
      return "a rule looks back at " + subject + ", and nothing carries it over to the next time";
    case Kind::kIdle:
      return "the rule has no instance";
    case Kind::kNoGuess:
      return "the program guesses nothing";
    case Kind::kNone:
      break;
  }
  return "";
}

}  // namespace hexane::analysis::mending
