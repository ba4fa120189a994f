#include "analysis/explanation_steps/telling/abridge.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <set>
#include <tuple>

namespace hexane::analysis::steps {

namespace {

constexpr std::size_t kStepsOnScreen = 16;
constexpr std::size_t kRulesOnScreen = 12;
/// So few steps are easier to read one by one.
constexpr std::size_t kStepsWithoutFolding = 7;

/// Steps with the same shape say the same of different atoms.
using Shape = std::tuple<Step::Kind, Draft::Role, grounder::Location, grounder::Signature, int, bool>;

Shape shape_of(const Draft& draft) {
  const Step& step = draft.step;
  const int sign = step.conclusions.empty() || step.kind == Step::Kind::kDeadEnd
                       ? 0
                       : (step.conclusions[0].holds ? 1 : -1);
  return {step.kind, draft.role,
          step.rule, draft.subject ? draft.subject->predicate : grounder::Signature(),
          sign,      step.instance.empty()};
}

/// By supposition.
std::map<std::size_t, std::set<Shape>> shapes_of_cases(const Drafts& drafts, bool has_only_ends = false) {
  std::map<std::size_t, std::set<Shape>> cases;
  for (const Draft& draft : drafts) {
    if (draft.step.supposition && (!has_only_ends || draft.step.is_contradiction)) {
      cases[*draft.step.supposition].insert(shape_of(draft));
    }
  }
  return cases;
}

class Abridger {
 public:
  Abridger(Drafts drafts, const grounder::SymbolTable& symbols)
      : drafts_(std::move(drafts)),
        symbols_(symbols),
        stand_ins_(drafts_.size()),
        is_kept_(drafts_.size(), true) {
    std::iota(stand_ins_.begin(), stand_ins_.end(), 0);
  }

  void fold_cases() {
    std::map<std::set<Shape>, std::size_t> first_ends;
    // Many kinds of cases are told by the constraints that they end in.
    const auto cases = shapes_of_cases(drafts_, count_distinct_cases(drafts_) > kFewCases);
    std::map<std::size_t, std::vector<std::size_t>> members;
    for (std::size_t position = 0; position < drafts_.size(); ++position) {
      const Step& step = drafts_[position].step;
      if (!step.supposition) {
        continue;
      }
      members[*step.supposition].push_back(position);
      if (step.is_contradiction) {
        const std::size_t first_end =
            first_ends.try_emplace(cases.at(*step.supposition), position).first->second;
        if (first_end != position) {
          std::ranges::for_each(members[*step.supposition],
                                [&](std::size_t member) { is_kept_[member] = false; });
          stand_ins_[position] = first_end;
        }
      }
    }
  }

  void fold_steps(std::size_t fewest) {
    std::map<std::pair<Shape, std::optional<std::size_t>>, std::vector<std::size_t>> groups;
    for (std::size_t position = 0; position + 1 < drafts_.size(); ++position) {
      if (const Draft& draft = drafts_[position]; is_kept_[position] && draft.role != Draft::Role::kOutline) {
        groups[{shape_of(draft), draft.step.supposition}].push_back(position);
      }
    }
    for (const auto& [shape, group] : groups) {
      for (std::size_t member = 1; member < group.size() && group.size() >= fewest; ++member) {
        is_kept_[group[member]] = false;
        stand_ins_[group[member]] = group[0];
      }
    }
  }

  /// First the best step of each rule, so that as many rules as possible are seen, and then the others.
  void select(std::size_t most_steps, std::size_t most_rules) {
    const std::vector<std::size_t> candidates = ranked();
    is_kept_.assign(drafts_.size(), false);
    std::set<grounder::Location> rules;
    std::size_t count = 0;
    const auto keep = [&](std::size_t position) {
      const Step& step = drafts_[position].step;
      const bool has_its_case =
          step.supposition.value_or(position) == position || is_kept_[*step.supposition];
      if (!is_kept_[position] && count < most_steps && has_its_case &&
          (rules.size() < most_rules || rules.contains(step.rule))) {
        is_kept_[position] = true;
        rules.insert(step.rule);
        ++count;
      }
    };
    for (const std::size_t position : candidates) {
      const Draft& draft = drafts_[position];
      if (draft.role == Draft::Role::kOutline || draft.step.instance.empty() ||
          !rules.contains(draft.step.rule)) {
        keep(position);
      }
    }
    std::ranges::for_each(candidates, keep);
  }

  Argument finish() && {
    add_likewise();
    pass_on_facts();
    Argument argument;
    // What to cite for each draft: itself, its stand-in, or else what it uses.
    std::vector<std::set<std::size_t>> cited(drafts_.size());
    for (std::size_t position = 0; position < drafts_.size(); ++position) {
      Step& step = drafts_[position].step;
      std::set<std::size_t> uses;
      std::ranges::for_each(step.uses,
                            [&](std::size_t use) { uses.insert(cited[use].begin(), cited[use].end()); });
      if (!is_kept_[position]) {
        const std::size_t stand_in = stand_ins_[position];
        cited[position] = stand_in != position && is_kept_[stand_in] ? cited[stand_in] : uses;
        ++argument.omitted;
        continue;
      }
      cited[position] = {argument.steps.size()};
      step.uses.assign(uses.begin(), uses.end());
      step.supposition = step.supposition ? std::optional(*cited[*step.supposition].begin()) : std::nullopt;
      argument.steps.push_back(std::move(step));
    }
    return argument;
  }

 private:
  /// The kept steps by their role, and then by how directly the last step rests on them.
  std::vector<std::size_t> ranked() const {
    std::vector<std::size_t> distance(drafts_.size(), drafts_.size());
    distance.back() = 0;
    std::vector<std::size_t> kept;
    for (std::size_t position = drafts_.size(); position-- > 0;) {
      const Step& step = drafts_[position].step;
      const auto reach = [&](std::size_t other, std::size_t way) {
        distance[other] = std::min(distance[other], way);
      };
      reach(stand_ins_[position], distance[position]);
      std::ranges::for_each(step.uses, [&](std::size_t use) { reach(use, distance[position] + 1); });
      if (step.supposition && step.is_contradiction) {
        reach(*step.supposition, distance[position] - 1);
      }
      if (is_kept_[position]) {
        kept.push_back(position);
      }
    }
    std::ranges::stable_sort(kept.begin() + 1, kept.end(), {}, [&](std::size_t position) {
      return std::pair(drafts_[position].role, distance[position]);
    });
    return kept;
  }

  /// A step that is left out gives its facts to the one that stands for it, or else to the first that uses
  /// it.
  void pass_on_facts() {
    const auto pass = [&](std::size_t from, std::size_t to) {
      std::ranges::copy(std::exchange(drafts_[from].step.facts, {}),
                        std::back_inserter(drafts_[to].step.facts));
    };
    for (std::size_t position = 0; position < drafts_.size(); ++position) {
      if (const std::size_t stand_in = stand_ins_[position]; stand_in != position) {
        pass(position, stand_in);
      }
      for (const std::size_t use : is_kept_[position] ? drafts_[position].step.uses : Uses()) {
        if (!is_kept_[use] && drafts_[use].role == Draft::Role::kRoutine) {
          pass(use, position);
        }
      }
    }
  }

  /// Where each step of a group uses the one before, and one number grows along them: `2 + 3 + 4 = 9`.
  std::string addition(const std::vector<std::size_t>& group) const {
    constexpr std::size_t kMostTerms = 12;
    std::vector<const AtomPattern*> chain;
    for (std::size_t member = 0; member < group.size(); ++member) {
      const Draft& draft = drafts_[group[member]];
      if (!draft.subject || (member > 0 && (std::ranges::count(draft.step.uses, group[member - 1]) == 0 ||
                                            draft.subject->predicate != chain[0]->predicate))) {
        return "";
      }
      chain.push_back(&*draft.subject);
    }
    for (std::size_t column = chain[0]->arguments.size(); column-- > 0 && chain.size() <= kMostTerms;) {
      std::vector<std::int64_t> terms;
      std::int64_t total = 0;
      for (const AtomPattern* atom : chain) {
        if (const grounder::Symbol value = atom->arguments[column];
            value.is_small_integer() && value.small_value() >= total + (terms.empty() ? 0 : 1)) {
          terms.push_back(value.small_value() - std::exchange(total, value.small_value()));
        }
      }
      if (terms.size() == chain.size() && *std::max_element(terms.begin() + 1, terms.end()) > 1) {
        return fmt::format(" That adds up as {} = {}.", fmt::join(terms, " + "), total);
      }
    }
    return "";
  }

  void add_likewise() {
    std::map<std::size_t, std::vector<std::size_t>> groups;
    for (std::size_t position = 0; position < drafts_.size(); ++position) {
      const std::size_t stand_in = stand_ins_[position];
      if (const auto& subject = drafts_[position].subject; subject && subject != drafts_[stand_in].subject) {
        groups.try_emplace(stand_in, 1, stand_in).first->second.push_back(position);
      }
    }
    for (const auto& [position, group] : groups) {
      std::vector<AtomPattern> atoms;
      std::for_each(group.begin() + 1, group.end(),
                    [&](std::size_t other) { atoms.push_back(drafts_[other].subject.value()); });
      Step& step = drafts_[position].step;
      step.likewise = " Likewise for " + listed(fold(atoms, symbols_), 3) + "." + addition(group);
      step.text += step.likewise;
    }
  }

  Drafts drafts_;
  const grounder::SymbolTable& symbols_;
  /// By draft: the one that it is folded into, or itself.
  std::vector<std::size_t> stand_ins_;
  std::vector<bool> is_kept_;
};

}  // namespace

std::size_t count_distinct_cases(const Drafts& drafts) {
  std::set<std::set<Shape>> distinct;
  std::ranges::for_each(shapes_of_cases(drafts), [&](const auto& one) { distinct.insert(one.second); });
  return distinct.size();
}

Argument abridge(Drafts drafts, StepLimit limit, const grounder::SymbolTable& symbols) {
  const std::size_t size = drafts.size();
  const std::size_t most = limit.count.value_or(kStepsOnScreen);
  Abridger abridger(std::move(drafts), symbols);
  if (size > limit.count.value_or(kStepsWithoutFolding)) {
    abridger.fold_cases();
    abridger.fold_steps(size > most ? 2 : 3);
    abridger.select(most, limit.count.value_or(kRulesOnScreen));
  }
  return std::move(abridger).finish();
}

}  // namespace hexane::analysis::steps
