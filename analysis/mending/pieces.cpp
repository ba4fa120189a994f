#include "analysis/mending/pieces.hpp"

#include <algorithm>

#include "grounder/syntax/lexer.hpp"
#include "grounder/syntax/parser.hpp"

namespace hexane::analysis::mending {
namespace {

/// The edits of a longer statement would be too many to try.
constexpr std::size_t kMaxLength = 2000;

Rewrite least_rewrite(const Piece& old, std::string_view text) {
  std::string_view before = old.text;
  const auto same_start = static_cast<std::size_t>(std::ranges::mismatch(before, text).in1 - before.begin());
  before.remove_prefix(same_start);
  text.remove_prefix(same_start);
  while (!before.empty() && !text.empty() && before.back() == text.back()) {
    before.remove_suffix(1);
    text.remove_suffix(1);
  }
  const auto begin = static_cast<std::uint32_t>(old.statement.offset + same_start);
  return {Rewrite::Kind::kSetValue,
          old.statement,
          std::string(text),
          {begin, static_cast<std::uint32_t>(begin + before.size())}};
}

Extent extent_of(const Piece& written) {
  return {written.statement.offset,
          static_cast<std::uint32_t>(written.statement.offset + written.text.size())};
}

}  // namespace

Pieces::Pieces(const std::set<Location>& editable, bool edits_costs, grounder::Context& context)
    : context_(context) {
  for (const Location place : editable) {
    const std::vector<ast::Statement> typed = grounder::statements_as_typed(place, context);
    if (typed.empty() || typed[0].kind == ast::Statement::Kind::kExternal ||
        !(typed[0].is_rule() || (edits_costs && typed[0].is_weak()))) {
      continue;
    }
    // A weak constraint goes on after its full stop.
    const std::size_t length = std::max<std::size_t>(grounder::rule_text(context.files, place).size(),
                                                     typed.back().extent.end - place.offset);
    if (length <= kMaxLength) {
      const std::string text(context.files.text(place.file).substr(place.offset, length));
      const Outline outline(grounder::statements_as_typed(text, context), text, context.symbols);
      written_.push_back(
          (pieces_[{place, false}][text] = std::make_unique<Piece>(place, false, text, outline, true)).get());
    }
  }
}

const Piece* Pieces::make(Location statement, bool is_new, std::string text) {
  const auto [entry, is_unknown] = pieces_[{statement, is_new}].try_emplace(std::move(text));
  if (is_unknown) {
    try {
      const std::vector<ast::Statement> typed = grounder::statements_as_typed(entry->first, context_);
      if (Outline outline(typed, entry->first, context_.symbols); !typed.empty() && outline.may_be_safe()) {
        entry->second = std::make_unique<Piece>(statement, is_new, entry->first, std::move(outline));
      }
    } catch (const grounder::InputError&) {
      return nullptr;
    }
  }
  return entry->second.get();
}

void Pieces::apply(const Draft& draft, ast::Program& program, const LowerMore& lower_more) const {
  std::vector<Location> gone;
  ast::Program added{.constants = program.constants};
  for (std::size_t slot = 0; slot < draft.size(); ++slot) {
    const Piece* piece = draft[slot];
    if (slot < written_.size() && piece == written_[slot]) {
      continue;
    }
    if (slot < written_.size()) {
      gone.push_back(written_[slot]->statement);
    }
    if (piece == nullptr) {
      continue;
    }
    ast::Program part = grounder::parse_in_place_of(piece->location(), piece->text, context_);
    const auto old = std::ranges::find(program.statements, piece->statement, &ast::Statement::location);
    for (ast::Statement& statement : part.statements) {
      statement.step = old == program.statements.end() ? statement.step : old->step;
      added.statements.push_back(std::move(statement));
    }
    std::ranges::copy(part.facts, std::back_inserter(added.facts));
  }
  lower_more(added);
  const auto is_gone = [&](const auto& one) { return std::ranges::count(gone, one.location) > 0; };
  std::erase_if(program.statements, is_gone);
  std::erase_if(program.facts, is_gone);
  std::ranges::move(added.statements, std::back_inserter(program.statements));
  std::ranges::copy(added.facts, std::back_inserter(program.facts));
}

std::vector<Rewrite> Pieces::rewrites_for(const Draft& draft) const {
  std::vector<Rewrite> rewrites;
  for (std::size_t slot = 0; slot < written_.size(); ++slot) {
    const Piece& old = *written_[slot];
    std::vector<const Piece*> pieces;
    std::ranges::copy_if(draft, std::back_inserter(pieces),
                         [&](const Piece* one) { return one != nullptr && one->statement == old.statement; });
    if (pieces.empty()) {
      rewrites.push_back({Rewrite::Kind::kReplace, old.statement, "", extent_of(old)});
      continue;
    }
    if (pieces[0]->text != old.text) {
      rewrites.push_back(least_rewrite(old, pieces[0]->text));
    }
    for (const Piece* piece : std::span(pieces).subspan(1)) {
      rewrites.push_back({Rewrite::Kind::kPutAfter, old.statement, piece->text, extent_of(old)});
    }
  }
  return rewrites;
}

std::vector<bool> IdleWatch::find_idle(const Draft& draft, const grounder::GroundProgram& program) const {
  std::vector<bool> has_rule(program.locations.size());
  const auto note = [&](grounder::Origin origin) {
    if (origin < has_rule.size()) {
      has_rule[origin] = true;
    }
  };
  for (std::uint32_t index = 0; index < program.rules.size(); ++index) {
    // The helper rules of a constraint's aggregates forbid nothing.
    if (const grounder::Rule rule = program.rules[index];
        rule.head.empty() || !program.comes_from_constraint(rule)) {
      note(rule.origin);
    }
  }
  std::ranges::for_each(program.constraints, note, &grounder::Constraint::origin);
  std::set<Location> busy;
  for (std::size_t origin = 0; origin < has_rule.size(); ++origin) {
    if (has_rule[origin]) {
      busy.insert(program.locations[origin]);
    }
  }
  std::set<Signature> with_atoms;
  for (const grounder::Extension& atoms : program.extensions) {
    if (atoms.size > 0) {
      with_atoms.insert(atoms.signature);
    }
  }
  // `:- job(J), not done(J).` has no instance once the facts give each `done(J)`, and yet it has done its
  // work.
  const auto is_met_by_facts = [&](const Piece& piece) {
    const std::vector<Outline::Use>& uses = piece.outline.uses;
    const auto has = [&](Role role) { return std::ranges::count(uses, role, &Outline::Use::role) > 0; };
    return piece.outline.is_constraint &&
           (piece.is_written
                ? has(Role::kNegative) || std::ranges::any_of(uses, std::identity(), &Outline::Use::scope)
                : has(Role::kNegative) && has(Role::kPositive)) &&
           std::ranges::all_of(uses, [&](const auto& use) { return with_atoms.contains(use.predicate); });
  };
  std::vector<bool> is_idle;
  for (const Piece* piece : draft) {
    const auto entry =
        piece == nullptr ? profile_.entries().end() : profile_.entries().find(piece->location());
    is_idle.push_back(entry != profile_.entries().end() &&
                      (entry->second.instances == 0 || piece->outline.is_constraint) &&
                      !busy.contains(entry->first) && !is_met_by_facts(*piece));
  }
  return is_idle;
}

}  // namespace hexane::analysis::mending
