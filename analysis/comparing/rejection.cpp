#include "analysis/comparing/rejection.hpp"

#include <boost/pending/disjoint_sets.hpp>

#include <algorithm>
#include <array>
#include <map>
#include <unordered_map>

#include "analysis/comparing/fragment.hpp"

namespace hexane::analysis::comparing {

using grounder::GroundProgram;
using grounder::kFalse;
using grounder::Rule;
using Subprogram = Rejection::Subprogram;

namespace {

/// Each has a solver, so further ones share it with an earlier one.
constexpr std::size_t kMaxGroups = 1024;

std::vector<Literal> literals_of(const Rule& rule) {
  std::vector<Literal> literals(rule.head.begin(), rule.head.end());
  literals.insert(literals.end(), rule.body.begin(), rule.body.end());
  return literals;
}

std::vector<Literal> literals_of(const grounder::SourceCall& call) {
  std::vector<Literal> literals;
  std::ranges::for_each(call.outputs, [&](const auto& output) { literals.push_back(output.replacement); });
  std::ranges::for_each(call.input_atoms, [&](const auto& input) { literals.push_back(input.literal); });
  return literals;
}

/// Numbers the groups of open atoms that occur together. The constraints that are no rules are in one group.
class Grouping {
 public:
  Grouping(const GroundProgram& program, const Guesses& guesses)
      : guesses_(guesses), others_(program.atom_count), sets_(std::size_t{program.atom_count} + 1) {
    for_each_single_rule(program, [&](const Rule& rule) { unite(literals_of(rule)); });
    std::ranges::for_each(program.calls, [&](const auto& call) { unite(literals_of(call)); });
    for (const grounder::Constraint& other : program.constraints) {
      if (is_open(other.condition)) {
        sets_.union_set(others_, std::size_t{other.condition.variable()});
      }
    }
  }

  /// None if no literal is open.
  std::optional<std::size_t> group_of(const std::vector<Literal>& literals) {
    const auto open = std::ranges::find_if(literals, [&](Literal literal) { return is_open(literal); });
    return open == literals.end() ? std::nullopt : std::optional(number_of(open->variable()));
  }
  std::size_t group_of_other_constraints() { return number_of(others_); }

 private:
  bool is_open(Literal literal) const { return guesses_.is_open[literal.variable()]; }

  void unite(const std::vector<Literal>& literals) {
    std::optional<std::size_t> first;
    for (const Literal literal : literals) {
      if (is_open(literal)) {
        first = first.value_or(literal.variable());
        sets_.union_set(*first, std::size_t{literal.variable()});
      }
    }
  }

  std::size_t number_of(std::size_t member) {
    return numbers_.try_emplace(sets_.find_set(member), numbers_.size()).first->second % kMaxGroups;
  }

  const Guesses& guesses_;
  std::size_t others_;
  boost::disjoint_sets_with_storage<> sets_;
  std::unordered_map<std::size_t, std::size_t> numbers_;
};

/// Holds if a group has an answer set.
class GroupQuery final : public hex::Source {
 public:
  GroupQuery(Subprogram& subprogram, Environment& environment)
      : Source({.name = "brave", .output_arity = 0, .certifies = true}),
        subprogram_(subprogram),
        environment_(environment) {}

  void evaluate(const hex::Query& query, hex::Answer& answer) override {
    if (!subprogram_.solver) {
      subprogram_.solver.emplace(std::move(subprogram_.rules),
                                 std::vector<hex::InputAtom>(query.atoms.size()), environment_);
    }
    auto [has_witness, certificate] = subprogram_.solver->find_witness(query.atoms, {{}});
    if (has_witness) {
      answer.add({});
    }
    if (certificate) {
      answer.certify(std::move(*certificate));
    }
  }

 private:
  Subprogram& subprogram_;  // only the rejection's program calls this source
  Environment& environment_;
};

class Builder {
 public:
  Builder(GroundProgram& outer, std::deque<Subprogram>& subprograms, const Grounding& owner,
          const Grounding& judge, Environment& environment)
      : outer_(outer),
        subprograms_(subprograms),
        owner_(owner),
        judge_(judge),
        environment_(environment),
        rejected_(outer_.add_atom()) {}

  void run(bool compares_atoms) {
    std::vector<Literal> inputs;
    std::ranges::for_each(owner_.program.inputs, [&](const auto& input) { inputs.push_back(input.literal); });
    const Fragment judge = following(Fragment::of(judge_.program, std::move(inputs)),
                                     compares_atoms ? claims() : std::vector<Claim>());
    const Guesses guesses(judge.program);
    Grouping grouping(judge.program, guesses);
    Copier certain(outer_, judge);
    const auto copier_for = [&](std::optional<std::size_t> group) -> Copier& {
      return group ? groups_.try_emplace(*group, guesses, certain).first->second.copier : certain;
    };
    for_each_single_rule(judge.program, [&](const Rule& rule) {
      const std::optional<std::size_t> group = grouping.group_of(literals_of(rule));
      copier_for(group).copy(rule, group ? kFalse : rejected_);
    });
    for (const grounder::SourceCall& call : judge.program.calls) {
      copier_for(grouping.group_of(literals_of(call))).copy(call);
    }
    for (grounder::Constraint other : judge.program.constraints) {
      const std::size_t group = grouping.group_of_other_constraints();
      other.condition = copier_for(group).image(other.condition);
      groups_.at(group).rules.program.constraints.push_back(other);
    }
    if (!groups_.empty()) {
      find_likenesses();
    }
    std::ranges::for_each(groups_, [&](auto& entry) { add_query(entry.second); });
    outer_.rules.add({.body = std::array{~rejected_}});
  }

 private:
  struct Group {
    /// An atom that is not open becomes an input.
    Group(const Guesses& guesses, Copier& certain)
        : copier(rules.program, [this, &guesses, &certain](Literal atom) {
            return guesses.is_open[atom.variable()]
                       ? atoms.emplace_back(atom, rules.program.add_atom()).second
                       : rules.add_input(certain.image(atom));
          }) {}

    Fragment rules;
    /// Each open atom of the judge, and its atom here.
    std::vector<std::pair<Literal, Literal>> atoms;
    Copier copier;
  };

  std::vector<Claim> claims() {
    for (const auto& [name, literal] : owner_.compared) {
      if (judge_.literal_of(name) == kFalse) {
        add_folded({.head = {&rejected_, 1}, .body = std::array{literal}}, outer_);
      }
    }
    std::vector<Claim> all;
    std::ranges::for_each(
        judge_.compared, [&](const auto& one) { all.push_back({one.literal, owner_.literal_of(one.name)}); });
    return all;
  }

  /// An atom of the judge is like the owner's atom of the same name, or else like a compared one that it
  /// helps to derive.
  void find_likenesses() {
    grounder::SymbolTable& symbols = environment_.context.symbols;
    std::map<Literal, Literal> compared;
    std::ranges::for_each(judge_.compared,
                          [&](const auto& one) { compared[one.literal] = owner_.literal_of(one.name); });
    for_each_single_rule(judge_.program, [&](const Rule& rule) {
      const auto head =
          rule.head.size() == 1 && !rule.is_choice ? compared.find(rule.head[0]) : compared.end();
      for (const Literal literal : head == compared.end() ? solver::Literals() : rule.body) {
        likenesses_.emplace(literal, head->second);
      }
    });
    const auto any = [](grounder::Signature /*predicate*/) { return true; };
    std::map<Symbol, Literal> owned;
    grounder::for_each_atom(owner_.program, symbols, any,
                            [&](Symbol atom, Literal literal) { owned[atom] = literal; });
    grounder::for_each_atom(judge_.program, symbols, any, [&](Symbol atom, Literal literal) {
      if (const auto found = owned.find(atom); found != owned.end()) {
        likenesses_[literal] = found->second;
      }
    });
  }

  /// Returns a literal that is false only if the group has an answer set.
  Literal add_attempt(const Group& group) {
    const Guesses guesses(group.rules.program);
    std::vector<Claim> claims;
    for (const auto& [original, atom] : group.atoms) {
      if (const auto like = likenesses_.find(original);
          like != likenesses_.end() && guesses.is_guess[atom.variable()]) {
        claims.push_back({atom, like->second});
      }
    }
    Fragment attempt = following(group.rules, claims);
    claims.clear();
    const Guesses left(attempt.program);
    for (solver::Variable atom = 1; atom < attempt.program.atom_count; ++atom) {
      if (left.is_guess[atom]) {
        claims.push_back({Literal::positive(atom), kFalse});
      }
    }
    attempt = following(attempt, claims);
    if (!attempt.program.constraints.empty() ||
        std::ranges::count(Guesses(attempt.program).is_guess, true) > 0) {
      return grounder::kTrue;
    }
    const Literal fails = outer_.add_atom();
    Copier copier(outer_, attempt);
    for_each_single_rule(attempt.program, [&](const Rule& rule) { copier.copy(rule, fails); });
    std::ranges::for_each(attempt.program.calls, [&](const auto& call) { copier.copy(call); });
    return fails;
  }

  void add_query(Group& group) {
    const Literal fails = add_attempt(group);
    Subprogram& subprogram = subprograms_.emplace_back(std::move(group.rules.program));
    const Literal has_answer_set = outer_.add_atom();
    grounder::SourceCall& call = outer_.calls.emplace_back(grounder::SourceCall{
        .use = environment_.sources.add_query(std::make_unique<GroupQuery>(subprogram, environment_)),
        .outputs = {{.replacement = has_answer_set}},
        .is_query = true});
    for (const Literal meaning : group.rules.meanings) {
      call.input_atoms.push_back({Symbol::small_integer(std::ssize(call.input_atoms)), meaning});
    }
    add_folded({.head = {&rejected_, 1}, .body = std::array{fails, ~has_answer_set}}, outer_);
  }

  GroundProgram& outer_;
  std::deque<Subprogram>& subprograms_;
  const Grounding& owner_;
  const Grounding& judge_;
  Environment& environment_;
  Literal rejected_;
  std::map<std::size_t, Group> groups_;
  std::map<Literal, Literal> likenesses_;
};

}  // namespace

Rejection::Rejection(const Grounding& owner, const Grounding& judge, bool compares_atoms,
                     Environment& environment)
    : program_(owner.program) {
  Builder(program_, subprograms_, owner, judge, environment).run(compares_atoms);
}

}  // namespace hexane::analysis::comparing
