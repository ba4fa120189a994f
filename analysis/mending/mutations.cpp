#include "analysis/mending/mutations.hpp"

#include <algorithm>
#include <unordered_set>

#include "grounder/syntax/parser.hpp"
#include "grounder/syntax/spelling.hpp"

namespace hexane::analysis::mending {
namespace {

void weigh(const std::vector<Oddity>& before, const std::vector<Oddity>& after, Mutation& mutation) {
  const auto take = [&](const std::vector<Oddity>& these, const std::vector<Oddity>& others, double sign) {
    for (const Oddity& oddity : these) {
      mutation.evidence += sign * oddity.weight;
      if (sign * oddity.weight > std::abs(mutation.reason.weight) &&
          std::ranges::count(others, oddity) == 0) {
        mutation.reason = oddity;
      }
    }
  };
  take(before, after, 1);
  take(after, before, -1);
}

/// The first character from `position` on that is no blank, and in no comment that ends with its line.
std::uint32_t next_token(std::string_view text, std::size_t position) {
  while ((position = std::min(text.find_first_not_of(" \t\n", position), text.size())) < text.size() &&
         text[position] == '%') {
    position = std::min(text.find('\n', position), text.size());
  }
  return static_cast<std::uint32_t>(position);
}

/// Takes out `first` and `second`, and what is between them unless that has a comment.
Splices cut(std::string_view text, Extent first, Extent second) {
  if (second.begin < first.end ||
      slice(text, {first.end, second.begin}).find('%') == std::string_view::npos) {
    return {{{first.begin, second.end}, ""}};
  }
  return {{first, ""}, {second, ""}};
}

}  // namespace

Draft Mutation::applied_to(Draft draft) const {
  const std::size_t size = draft.size();
  for (const auto& [slot, piece] : changes) {
    (slot < size ? draft[slot] : draft.emplace_back()) = piece;
  }
  return draft;
}

std::string spliced(std::string_view text, Splices splices) {
  std::ranges::stable_sort(
      splices, {}, [](const Splice& splice) { return std::pair(splice.extent.begin, splice.extent.end); });
  std::string result;
  std::uint32_t done = 0;
  for (const Splice& splice : splices) {
    // The atoms of a pool share their name.
    if (splice.extent.begin >= done) {
      result.append(slice(text, {done, splice.extent.begin})).append(splice.text);
      done = splice.extent.end;
    }
  }
  return result.append(text.substr(done));
}

double distance_of_names(std::string_view written, std::string_view meant) {
  if (written == meant || grounder::near_name(written, {std::string(meant)})) {
    return 0;
  }
  return written.starts_with(meant) || meant.starts_with(written) ? 1 : 2;
}

void Mutator::edit_piece(std::size_t slot) {
  for (const ast::Statement& statement : typed(slot)) {
    const Sites sites(statement, symbols);
    const Subject subject{*this, slot, draft[slot]->text, sites, peers(slot)};
    for (const auto edit : {edit_terms, edit_atoms, edit_bodies, edit_choices}) {
      solver::throw_if_stopped(pieces_.context().stop);
      edit(subject);
    }
  }
}

void Mutator::edit_program() {
  rename_everywhere(*this);
  add_definitions(*this);
  add_persistence(*this);
}

void Mutator::replace(std::size_t slot, std::string text, double rarity, std::string action, double share) {
  const Piece& old = *draft[slot];
  const bool is_dropped = text.empty();
  const Piece* piece = is_dropped ? nullptr : pieces_.make(old.statement, old.is_new, std::move(text));
  // To make it the same as another rule is to drop it.
  const auto is_same = [&](const Piece* other) {
    return other != nullptr && other->outline.shape == piece->outline.shape;
  };
  if (is_dropped || (piece != nullptr && std::ranges::none_of(draft, is_same))) {
    Mutation& mutation = mutations_.emplace_back(
        Mutation{.rarity = rarity, .action = std::move(action), .changes = {{slot, piece}}});
    const auto& [its_peers, oddities] = surroundings(slot);
    weigh(oddities, is_dropped ? std::vector<Oddity>() : its_peers.oddities_of(piece->outline), mutation);
    mutation.evidence *= mutation.evidence > 0 ? share : 1;
  }
}

void Mutator::add(std::size_t slot, const std::vector<std::string>& texts, double rarity, std::string action,
                  const Oddity& reason) {
  Mutation mutation{rarity, reason.weight, reason, std::move(action)};
  for (const std::string& text : texts) {
    const Piece* piece = pieces_.make(draft[slot]->statement, true, text);
    if (piece == nullptr) {
      return;
    }
    // A new rule has not been mistyped, so little but its fit to the others tells.
    std::vector<Oddity> oddities = peers().oddities_of(piece->outline);
    std::erase_if(oddities, [&](const Oddity& one) {
      using enum Oddity::Kind;
      return one.kind == kSingleton || one.kind == kNewJoin || one.kind == kUnusualName ||
             one.kind == kTurnedPair || (one.weight < 0 && !mutation.changes.empty());
    });
    weigh({}, oddities, mutation);
    mutation.changes.push_back({draft.size(), piece});
  }
  mutations_.push_back(std::move(mutation));
}

void Mutator::replace_all(const std::vector<std::pair<std::size_t, std::string>>& texts, double rarity,
                          std::string action, const Oddity& reason) {
  Mutation mutation{rarity, reason.weight, reason, std::move(action)};
  for (const auto& [slot, text] : texts) {
    mutation.changes.push_back({slot, pieces_.make(draft[slot]->statement, draft[slot]->is_new, text)});
    if (mutation.changes.back().piece == nullptr) {
      return;
    }
  }
  mutations_.push_back(std::move(mutation));
}

const Mutator::Surroundings& Mutator::surroundings(std::size_t slot) {
  std::optional<Surroundings>& known = peers_[slot];
  if (!known) {
    known.emplace(Peers(draft, slot, material, symbols));
    known->oddities =
        slot < draft.size() ? known->peers.oddities_of(draft[slot]->outline) : std::vector<Oddity>();
  }
  return *known;
}

const Peers& Mutator::peers(std::optional<std::size_t> slot) {
  return surroundings(slot.value_or(draft.size())).peers;
}

std::vector<ast::Statement> Mutator::typed(std::size_t slot) const {
  return grounder::statements_as_typed(draft[slot]->text, pieces_.context());
}

std::vector<Mutation> Mutator::take() {
  std::vector<Mutation*> order;
  std::ranges::for_each(mutations_, [&](Mutation& one) { order.push_back(&one); });
  std::ranges::stable_sort(order, {}, &Mutation::unlikeliness);
  std::unordered_set<const Piece*> seen;
  std::vector<Mutation> all;
  for (Mutation* one : order) {
    if (one->changes.size() > 1 || one->changes[0].piece == nullptr ||
        seen.insert(one->changes[0].piece).second) {
      all.push_back(std::move(*one));
    }
  }
  mutations_.clear();
  return all;
}

Splices Subject::without_part(std::size_t scope, std::size_t part) const {
  const std::vector<Extent>& parts = sites.scopes[scope].parts;
  const Extent gone = parts[part];
  if (part + 1 < parts.size()) {
    const std::uint32_t comma_at = next_token(text, gone.end);
    const auto next = static_cast<std::uint32_t>(text.find_first_not_of(" \t\n", comma_at + 1));
    return cut(text, gone, {comma_at, text[next] == '%' ? comma_at + 1 : next});
  }
  if (part > 0) {
    const std::uint32_t comma_at = next_token(text, parts[part - 1].end);
    return cut(text, {comma_at, comma_at + 1}, gone);
  }
  const std::size_t colon = text.rfind(':', gone.begin - 1);
  const auto start = static_cast<std::uint32_t>(colon == 0 ? 0 : text.find_last_not_of(" \t", colon - 1) + 1);
  return cut(text,
             {start, static_cast<std::uint32_t>(colon + (text[colon + 1] == '-' && scope == 0 ? 2 : 1))},
             gone);
}

Splice Subject::with_part(std::size_t scope, const std::string& part) const {
  const Sites::Scope& list = sites.scopes[scope];
  if (!list.parts.empty()) {
    // After a conditional literal, a comma would lengthen its condition.
    const bool ends_with_condition =
        scope == 0 &&
        std::ranges::count(sites.statement.body.conditionals, list.parts.back(), &ast::Element::extent) > 0;
    return {{list.parts.back().end, list.parts.back().end}, (ends_with_condition ? "; " : ", ") + part};
  }
  const bool is_rule = sites.statement.kind == ast::Statement::Kind::kRule || sites.statement.aggregate;
  const std::uint32_t last = (scope == 0 ? sites.statement.extent : list.element->extent).end;
  const auto end = static_cast<std::uint32_t>(text.find_last_not_of(" .", last - 1) + 1);
  return {{end, end}, (scope == 0 && is_rule ? " :- " : " : ") + part};
}

std::vector<Column> Subject::columns_of(Name variable) const {
  std::vector<Column> columns;
  for (const Sites::Term& site : sites.terms) {
    if (site.column && site.term->kind == ast::Term::Kind::kVariable && site.term->name == variable) {
      columns.push_back(*site.column);
    }
  }
  return columns;
}

std::string Subject::comma() const {
  for (const Sites::Atom& atom : sites.atoms) {
    if (const std::vector<ast::Term>& arguments = atom.term->arguments; arguments.size() > 1) {
      return slice(text, {arguments[0].extent.end, arguments[1].extent.begin}) == ", " ? ", " : ",";
    }
  }
  return ",";
}

}  // namespace hexane::analysis::mending
