// Something that holds at one time and is lost at the next: `p(T) :- p(T-1), not end(T), time(T).`
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "analysis/mending/mutations.hpp"

namespace hexane::analysis::mending {
namespace {

bool any_piece(const Draft& draft, const std::function<bool(const Outline&)>& is_wanted) {
  return std::ranges::any_of(
      draft, [&](const Piece* piece) { return piece != nullptr && is_wanted(piece->outline); });
}

/// The columns that a rule reads at an earlier time than that of another of its atoms.
std::set<Column> find_columns_read_before(const Draft& draft) {
  std::set<Column> columns;
  for (const Piece* piece : draft) {
    for (const Outline::Use& use : piece == nullptr ? std::span<const Outline::Use>() : piece->outline.uses) {
      for (std::uint32_t position = 0; position < use.cells.size() && !is_head(use.role); ++position) {
        const Outline::Cell& cell = use.cells[position];
        const auto is_later = [&](const Outline::Cell& other) {
          return other.variable == cell.variable && other.shift == cell.shift + 1;
        };
        if (cell.variable != Outline::kNoVariable &&
            std::ranges::any_of(piece->outline.uses, [&](const Outline::Use& other) {
              return std::ranges::any_of(other.cells, is_later);
            })) {
          columns.insert({use.predicate, position});
        }
      }
    }
  }
  return columns;
}

class Carrier {
 public:
  Carrier(Mutator& mutator, Column time, std::size_t slot) : mutator_(mutator), time_(time), slot_(slot) {}

  void run() const {
    for (const Signature clock : whole_.defined) {
      if (clock.arity != 1 || !is_time({clock, 0}) || !is_static(clock)) {
        continue;
      }
      offer("", clock, 4);
      for (const Signature end : whole_.defined) {
        if (const std::string atom = end == time_.predicate || is_static(end) ? "" : atom_now(end);
            !atom.empty()) {
          offer(fmt::format("not {}, ", atom), clock, rarity_of(end));
        }
      }
    }
  }

 private:
  bool is_time(Column column) const { return whole_.kind_of(column) == whole_.kind_of(time_); }

  /// Whether it has only facts, or rules that read nothing else.
  bool is_static(Signature predicate) const {
    return !any_piece(mutator_.draft, [&](const Outline& outline) {
      return outline.derives(predicate) && std::ranges::any_of(outline.uses, [&](const Outline::Use& use) {
               return use.role == Role::kChosen ||
                      (!is_head(use.role) && !mutator_.material.given.contains(use.predicate));
             });
    });
  }

  /// What ends something mostly needs it before, or else sets it anew.
  double rarity_of(Signature end) const {
    const auto needs = [&](const Outline& outline) {
      return outline.is_constraint && outline.reads(end) &&
             std::ranges::any_of(outline.uses, [&](const Outline::Use& use) {
               return use.predicate == time_.predicate && use.role == Role::kNegative;
             });
    };
    const auto sets = [&](const Outline& outline) {
      return outline.derives(time_.predicate) && outline.reads(end);
    };
    if (any_piece(mutator_.draft, needs)) {
      return 2.4;
    }
    return any_piece(mutator_.draft, sets) && time_.predicate.arity > 1 ? 2.8 : 4.6;
  }

  std::string variable(std::uint32_t position) const {
    return time_.predicate.arity == 2 ? "X" : fmt::format("X{}", position + 1);
  }

  std::string own_atom(const std::string& time) const {
    std::vector<std::string> arguments;
    for (std::uint32_t position = 0; position < time_.predicate.arity; ++position) {
      arguments.push_back(position == time_.position ? time : variable(position));
    }
    return fmt::format("{}({})", mutator_.name(time_.predicate), fmt::join(arguments, ","));
  }

  /// Empty if it has no time. It shares the first argument, which mostly says what the rest is about.
  std::string atom_now(Signature predicate) const {
    std::vector<std::string> arguments(predicate.arity, "_");
    const Column key{time_.predicate, time_.position == 0 ? 1U : 0U};
    for (std::uint32_t position = 0; position < predicate.arity; ++position) {
      if (is_time({predicate, position}) && std::ranges::count(arguments, "T") == 0) {
        arguments[position] = "T";
      } else if (time_.predicate.arity > 2 && whole_.kind_of({predicate, position}) == whole_.kind_of(key) &&
                 std::ranges::count(arguments, variable(key.position)) == 0) {
        arguments[position] = variable(key.position);
      }
    }
    return std::ranges::count(arguments, "T") == 0
               ? ""
               : fmt::format("{}({})", mutator_.name(predicate), fmt::join(arguments, ","));
  }

  void offer(const std::string& unless, Signature clock, double rarity) const {
    const std::string rule =
        fmt::format("{} :- {}, {}{}(T).", own_atom("T"), own_atom("T-1"), unless, mutator_.name(clock));
    mutator_.add(slot_, {rule}, rarity, fmt::format("Add '{}'", rule),
                 {Oddity::Kind::kNotCarriedOver, 3.5, time_.predicate});
  }

  Mutator& mutator_;
  const Peers& whole_ = mutator_.peers();
  Column time_;
  std::size_t slot_;
};

}  // namespace

void add_persistence(Mutator& mutator) {
  const Draft& draft = mutator.draft;
  for (const Column time : find_columns_read_before(draft)) {
    const auto derives = [&](const Piece* piece) {
      return piece != nullptr && piece->outline.derives(time.predicate);
    };
    const auto last = std::find_if(draft.rbegin(), draft.rend(), derives);
    const bool persists = any_piece(
        draft, [&](const Outline& one) { return one.derives(time.predicate) && one.reads(time.predicate); });
    if (last != draft.rend() && !persists && !mutator.peers().chosen.contains(time.predicate)) {
      Carrier(mutator, time, static_cast<std::size_t>(draft.rend() - last - 1)).run();
    }
  }
}

}  // namespace hexane::analysis::mending
