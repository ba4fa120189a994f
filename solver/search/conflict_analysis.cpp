#include "solver/search/conflict_analysis.hpp"

#include <algorithm>
#include <iterator>

namespace hexane::solver {

namespace {
constexpr std::uint32_t kMaxMinimisationDepth = 200;
}

const ConflictAnalysis::Learned& ConflictAnalysis::first_uip(Literals conflict) {
  const Assignment& assignment = graph_.assignment();
  const Level conflict_level = assignment.current_level();
  marks_.resize(assignment.variable_count());
  learned_.nogood.assign(1, Literal());
  learned_.involved.clear();

  std::uint32_t open = 0;  // the resolvent's literals on the conflict level
  const auto add_to_resolvent = [&](Literal literal) {
    if (mark(literal) != Mark::kNone) {
      return true;
    }
    const Level level = assignment.level(literal);
    if (level != kUniversalLevel) {
      mark(literal) = Mark::kSeen;
      learned_.involved.push_back(literal);
      if (level == conflict_level) {
        ++open;
      } else {
        learned_.nogood.push_back(literal);
      }
    }
    return true;
  };
  std::ranges::for_each(conflict, add_to_resolvent);
  assert(open > 0 && "the conflict has a literal of the current level");

  for (auto latest = assignment.trail().rbegin();; ++latest) {
    if (mark(*latest) == Mark::kNone) {
      continue;
    }
    if (--open == 0) {
      learned_.nogood.front() = *latest;
      break;
    }
    assert(assignment.reason(*latest).kind != Reason::Kind::kNone && "only the UIP can be the decision");
    note_use(assignment.reason(*latest));
    graph_.all_causes(*latest, add_to_resolvent);
  }
  if (techniques_.minimisation) {
    minimise();
  }
  if (lists_resolved_) {
    collect_resolved();
  }
  clear_marks(probed_);
  probed_.clear();
  clear_marks(learned_.involved);
  choose_backjump();
  assert(learned_.backjump_level < conflict_level && "the nogood is unit after the backjump");
  return learned_;
}

void ConflictAnalysis::note_use(Reason reason) {
  if (reason.kind == Reason::Kind::kWeight) {
    graph_.weights().note_use(reason.data);
    if (techniques_.short_aggregate_reasons) {
      techniques_.note_act(&Techniques::short_aggregate_reasons);
    }
  }
  if (reason.kind != Reason::Kind::kNogood) {
    return;
  }
  Nogood nogood = graph_.nogoods().at(reason.data);
  if (nogood.glue() > NogoodStore::kCoreGlue) {
    nogood.set_glue(std::min(nogood.glue(), glue_of(nogood.literals())));
    nogood.set_lives(nogood.glue() <= NogoodStore::kGoodGlue ? 2 : 1);
  }
}

std::uint32_t ConflictAnalysis::glue_of(Literals literals) {
  const Assignment& assignment = graph_.assignment();
  if (levels_.size() <= assignment.current_level()) {
    levels_.resize(assignment.current_level() + 1);
  }
  ++stamp_;
  std::uint32_t glue = 0;
  std::uint32_t on_input_level = 0;
  for (const Literal literal : literals) {
    on_input_level += assignment.level(literal) == kInputLevel ? 1U : 0U;
    std::uint64_t& stamp = levels_[assignment.level(literal)].stamp;
    glue += stamp != stamp_ ? 1 : 0;
    stamp = stamp_;
  }
  // A nogood that rests on many inputs is unlikely to be of use for the next ones.
  return inputs_recur_ ? glue : glue + on_input_level / 2;
}

// A literal that the others imply adds nothing to the nogood.
void ConflictAnalysis::minimise() {
  const Assignment& assignment = graph_.assignment();
  std::vector<Literal>& nogood = learned_.nogood;
  if (levels_.size() <= assignment.current_level()) {
    levels_.resize(assignment.current_level() + 1);
  }
  ++stamp_;
  for (const Literal literal : nogood) {
    LevelUse& use = levels_[assignment.level(literal)];
    if (use.stamp != stamp_ || assignment.position(literal) < use.first_position) {
      use = {stamp_, assignment.position(literal)};
    }
  }
  const auto is_redundant = [&](Literal literal) { return has_implied_causes(literal, 0); };
  if (const auto end = std::remove_if(nogood.begin() + 1, nogood.end(), is_redundant); end != nogood.end()) {
    nogood.erase(end, nogood.end());
    techniques_.note_act(&Techniques::minimisation);
  }
}

void ConflictAnalysis::collect_resolved() {
  resolved_.clear();
  clear_marks(learned_.nogood);
  for (const auto* literals : {&learned_.involved, &probed_}) {
    std::ranges::copy_if(*literals, std::back_inserter(resolved_), [&](Literal literal) {
      return (mark(literal) == Mark::kSeen || mark(literal) == Mark::kRedundant) &&
             graph_.assignment().level(literal) != kUniversalLevel;
    });
  }
}

bool ConflictAnalysis::has_implied_causes(Literal literal, std::uint32_t depth) {
  const Assignment& assignment = graph_.assignment();
  // The causes of a literal reach back on its own level, so the nogood needs an earlier one there.
  const LevelUse& use = levels_[assignment.level(literal)];
  if (use.stamp != stamp_ || assignment.position(literal) <= use.first_position ||
      assignment.reason(literal).kind == Reason::Kind::kNone || depth > kMaxMinimisationDepth) {
    return false;
  }
  return graph_.all_causes(literal, [&](Literal cause) { return is_implied(cause, depth + 1); });
}

inline bool ConflictAnalysis::is_implied(Literal literal, std::uint32_t depth) {
  if (mark(literal) != Mark::kNone) {
    return mark(literal) != Mark::kNeeded;
  }
  const bool implied =
      graph_.assignment().level(literal) == kUniversalLevel || has_implied_causes(literal, depth);
  mark(literal) = implied ? Mark::kRedundant : Mark::kNeeded;
  probed_.push_back(literal);
  return implied;
}

void ConflictAnalysis::choose_backjump() {
  const Assignment& assignment = graph_.assignment();
  std::vector<Literal>& nogood = learned_.nogood;
  learned_.glue = glue_of(nogood);
  learned_.backjump_level = kUniversalLevel;
  if (nogood.size() > 1) {
    const auto level_of = [&](Literal literal) { return assignment.level(literal); };
    std::iter_swap(nogood.begin() + 1,
                   std::ranges::max_element(nogood.begin() + 1, nogood.end(), {}, level_of));
    learned_.backjump_level = level_of(nogood[1]);
  }
}

std::vector<Literal> ConflictAnalysis::resolve_to_inputs(Literals conflict) {
  const Assignment& assignment = graph_.assignment();
  marks_.resize(assignment.variable_count());
  const auto add_to_resolvent = [&](Literal literal) {
    if (mark(literal) == Mark::kNone && assignment.level(literal) != kUniversalLevel) {
      mark(literal) = Mark::kSeen;
      probed_.push_back(literal);
    }
    return true;
  };
  std::ranges::for_each(conflict, add_to_resolvent);

  // The order of the steps does not change the result, so this visits only the conflict's ancestors.
  std::vector<Literal> inputs;
  std::size_t resolved = 0;
  while (resolved < probed_.size()) {
    const Literal literal = probed_[resolved++];
    if (assignment.reason(literal).kind == Reason::Kind::kNone) {
      inputs.push_back(literal);
    } else {
      graph_.all_causes(literal, add_to_resolvent);
    }
  }
  clear_marks(probed_);
  probed_.clear();
  std::ranges::sort(inputs, {}, [&](Literal literal) { return assignment.position(literal); });
  return inputs;
}

void ConflictAnalysis::clear_marks(Literals literals) {
  for (const Literal literal : literals) {
    mark(literal) = Mark::kNone;
  }
}

}  // namespace hexane::solver
