#include "grounder/lazy/lazy_constraint.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <memory>
#include <string>
#include <utility>

#include "grounder/lazy/enforcer.hpp"
#include "grounder/lazy/matcher.hpp"

namespace hexane::grounder::lazy {

namespace {

/// Finds the instances that some members violate, from scratch.
class Violations {
 public:
  explicit Violations(const Body& body) : body_(body), matcher_(body, assignment_) {
    assignment_.assign(Literal::positive(assignment_.add_variable()), {});
  }

  void add(Member member) {
    matcher_.literal(member) = kTrue;
    matcher_.push(member);
  }

  bool exist() {
    return !matcher_.find({}, kNoMember, [] { return false; });
  }

  /// The other members of one that has `last` too, if there is any.
  std::optional<std::vector<Member>> with(Member last) {
    const Literal before = matcher_.literal(last);
    if (before == kFalse) {
      add(last);
    }
    const bool is_found = std::ranges::any_of(body_.guessed_goals, [&](std::uint32_t goal) {
      return body_.rule.body[goal].predicate == body_.table_number_of(last) &&
             !matcher_.find({.start = goal}, last, [] { return false; });
    });
    if (before == kFalse) {
      matcher_.pop();
      matcher_.literal(last) = kFalse;
    }
    std::vector<Member> others;
    for (const std::uint32_t goal : body_.guessed_goals) {
      if (const Member member = matcher_.member_at(goal);
          member != last && member != kNoMember && std::ranges::count(others, member) == 0) {
        others.push_back(member);
      }
    }
    return is_found ? std::optional(others) : std::nullopt;
  }

 private:
  const Body& body_;
  solver::Assignment assignment_;
  Matcher matcher_;
};

class LazyKind final : public ConstraintKind {
 public:
  LazyKind(std::shared_ptr<const Body> body, double size, std::string place)
      : body_(std::move(body)), size_(size), name_("the constraint at " + std::move(place)) {}

  Syntax syntax() const override { return {.plural = name_}; }

  std::unique_ptr<Enforcer> attach(solver::Solver& solver, const SymbolTable& /*symbols*/) const override {
    return make_enforcer(body_, size_, solver);
  }

  bool holds(std::span<const Symbol> in_force, const Values& /*values*/,
             const SymbolTable& /*symbols*/) const override {
    Violations violations(*body_);
    std::ranges::for_each(in_force, [&](Symbol atom) { violations.add(member_of(atom)); });
    return !violations.exist();
  }

  std::function<Clash(std::size_t)> clash_finder(std::span<const Symbol> instances,
                                                 const std::vector<bool>& is_in_force,
                                                 const SymbolTable& /*symbols*/,
                                                 std::function<void()> spend) const override {
    const auto violations = std::make_shared<Violations>(*body_);
    std::map<Member, std::size_t> positions;
    for (std::size_t position = 0; position < instances.size(); ++position) {
      if (is_in_force[position]) {
        positions[member_of(instances[position])] = position;
        violations->add(member_of(instances[position]));
      }
    }
    return [=, spend = std::move(spend)](std::size_t last) {
      spend();
      Clash clash;
      if (const auto others = violations->with(member_of(instances[last]))) {
        std::ranges::for_each(*others, [&](Member member) { clash.push_back(positions.at(member)); });
        clash.push_back(last);
      }
      return clash;
    };
  }

  Wording describe(std::span<const Symbol> clash, const SymbolTable& symbols) const override {
    std::vector<std::string> literals;
    std::ranges::for_each(clash, [&](Symbol atom) { literals.push_back(describe(atom, symbols)); });
    const std::string instance = fmt::format(":- {}.", fmt::join(literals, ", "));
    return {.name = name_,
            .deed = "violate " + instance,
            .contradiction = "This violates " + instance,
            .instance = instance};
  }

  std::string describe(Symbol instance, const SymbolTable& /*symbols*/) const override {
    const Table& table = body_->tables[body_->table_number_of(member_of(instance))];
    std::string text = table.is_negative ? "not " : "";
    if (table.signature.name == kEmptyName) {
      return text + "...";
    }
    body_->symbols.print_atom(text, table.signature, table.rows[member_of(instance) - table.first_member]);
    return text;
  }

  std::string_view demand() const override { return "No instance of this constraint may hold."; }

 private:
  std::shared_ptr<const Body> body_;
  double size_;
  std::string name_;
};

}  // namespace

void keep_back(const FlatRule& constraint, double size, Database& database) {
  GroundProgram& program = database.program();
  Context& context = database.context();
  std::vector<Literal> literals;
  const auto body = std::make_shared<const Body>(constraint, database, literals);
  const Location location = program.locations[constraint.origin];
  const ConstraintKind* kind =
      program.own_kinds.emplace_back(std::make_shared<LazyKind>(body, size, context.files.place(location)))
          .get();
  for (const Table& table : body->tables) {
    for (Row row = 0; table.is_guessed && row < table.rows.size(); ++row) {
      if (const Member member = table.first_member + row; literals[member] != kFalse) {
        program.constraints.push_back(
            {kind, Symbol::small_integer(member), literals[member], constraint.origin});
      }
    }
  }
  context.techniques.note_act(&solver::Techniques::lazy_constraints);
  if (context.profile != nullptr) {
    context.profile->keep_back(size);
  }
}

}  // namespace hexane::grounder::lazy
