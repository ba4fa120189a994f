#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdint>
#include <string_view>
#include <type_traits>

namespace hexane::solver {

class TechniqueCounts;

/// What the search and the grounder may use. No switch changes which solutions there are.
struct Techniques {
  /// All switched off.
  static Techniques none();

  /// Where a technique starts: at `usual`, or at `least` if the techniques are eager.
  template <typename Number>
  Number threshold(Number usual, std::type_identity_t<Number> least) const {
    return are_eager ? least : usual;
  }
  /// A technique calls this when it has changed something.
  void note_act(bool Techniques::* technique) const;

  bool equivalences = true;
  bool simplification = true;
  bool minimisation = true;
  bool restarts = true;
  bool stable_mode = true;
  bool target_phases = true;
  bool rephasing = true;
  bool deletion = true;
  bool short_loop_nogoods = true;
  bool local_search = true;
  bool partial_checks = true;
  bool unfolding = true;
  bool sharing = true;
  bool short_aggregate_reasons = true;
  bool counters = true;
  bool invariants = true;
  bool counting = true;
  bool counted_bounds = true;
  bool neighbourhoods = true;
  bool later_priorities = true;
  bool hardening = true;
  bool unbounded_cores = true;
  bool core_bounds = true;
  bool exclusive_costs = true;
  bool occurrence_order = true;
  bool ladders = true;
  bool stairs = true;
  bool shared_heads = true;
  bool value_literals = true;
  bool dispatching = true;
  bool propagated_cores = true;
  bool dives = true;
  // These are the grounder's.
  bool join_ordering = true;
  bool replanning = true;
  bool join_backjumps = true;
  bool range_lookups = true;
  bool early_projection = true;
  bool body_splitting = true;
  bool comparison_splitting = true;
  bool direct_totals = true;
  bool formulas = true;
  bool next_values = true;
  bool at_most_one = true;
  bool lazy_constraints = true;
  bool late_grounding = true;

  /// Most techniques wait for a large problem or a long search, which a test against brute force never has.
  /// Eager ones act as soon as they can, whether it pays or not.
  bool are_eager = false;
  /// If set, it must outlive all that uses the techniques.
  TechniqueCounts* counts = nullptr;
};

struct TechniqueName {
  std::string_view name;
  bool Techniques::* is_on;
};

inline constexpr std::array kTechniqueNames{
    TechniqueName{"equivalences", &Techniques::equivalences},
    TechniqueName{"simplification", &Techniques::simplification},
    TechniqueName{"minimisation", &Techniques::minimisation},
    TechniqueName{"restarts", &Techniques::restarts},
    TechniqueName{"stable-mode", &Techniques::stable_mode},
    TechniqueName{"target-phases", &Techniques::target_phases},
    TechniqueName{"rephasing", &Techniques::rephasing},
    TechniqueName{"deletion", &Techniques::deletion},
    TechniqueName{"short-loop-nogoods", &Techniques::short_loop_nogoods},
    TechniqueName{"local-search", &Techniques::local_search},
    TechniqueName{"partial-checks", &Techniques::partial_checks},
    TechniqueName{"unfolding", &Techniques::unfolding},
    TechniqueName{"sharing", &Techniques::sharing},
    TechniqueName{"short-aggregate-reasons", &Techniques::short_aggregate_reasons},
    TechniqueName{"counters", &Techniques::counters},
    TechniqueName{"invariants", &Techniques::invariants},
    TechniqueName{"counting", &Techniques::counting},
    TechniqueName{"counted-bounds", &Techniques::counted_bounds},
    TechniqueName{"neighbourhoods", &Techniques::neighbourhoods},
    TechniqueName{"later-priorities", &Techniques::later_priorities},
    TechniqueName{"hardening", &Techniques::hardening},
    TechniqueName{"unbounded-cores", &Techniques::unbounded_cores},
    TechniqueName{"core-bounds", &Techniques::core_bounds},
    TechniqueName{"exclusive-costs", &Techniques::exclusive_costs},
    TechniqueName{"occurrence-order", &Techniques::occurrence_order},
    TechniqueName{"ladders", &Techniques::ladders},
    TechniqueName{"stairs", &Techniques::stairs},
    TechniqueName{"shared-heads", &Techniques::shared_heads},
    TechniqueName{"value-literals", &Techniques::value_literals},
    TechniqueName{"dispatching", &Techniques::dispatching},
    TechniqueName{"propagated-cores", &Techniques::propagated_cores},
    TechniqueName{"dives", &Techniques::dives},
    TechniqueName{"join-ordering", &Techniques::join_ordering},
    TechniqueName{"replanning", &Techniques::replanning},
    TechniqueName{"join-backjumps", &Techniques::join_backjumps},
    TechniqueName{"range-lookups", &Techniques::range_lookups},
    TechniqueName{"early-projection", &Techniques::early_projection},
    TechniqueName{"body-splitting", &Techniques::body_splitting},
    TechniqueName{"comparison-splitting", &Techniques::comparison_splitting},
    TechniqueName{"direct-totals", &Techniques::direct_totals},
    TechniqueName{"formulas", &Techniques::formulas},
    TechniqueName{"next-values", &Techniques::next_values},
    TechniqueName{"at-most-one", &Techniques::at_most_one},
    TechniqueName{"lazy-constraints", &Techniques::lazy_constraints},
    TechniqueName{"late-grounding", &Techniques::late_grounding},
};

/// How often each technique has acted, in any thread. It lets a test see that it has tested them.
class TechniqueCounts {
 public:
  std::atomic<std::uint64_t>& operator[](bool Techniques::* technique) {
    const auto* entry = std::ranges::find(kTechniqueNames, technique, &TechniqueName::is_on);
    return acts_[static_cast<std::size_t>(entry - kTechniqueNames.begin())];
  }

 private:
  std::array<std::atomic<std::uint64_t>, kTechniqueNames.size()> acts_{};
};

inline void Techniques::note_act(bool Techniques::* technique) const {
  if (counts != nullptr) [[unlikely]] {
    ++(*counts)[technique];
  }
}

inline Techniques Techniques::none() {
  Techniques techniques;
  for (const TechniqueName& technique : kTechniqueNames) {
    techniques.*technique.is_on = false;
  }
  return techniques;
}

}  // namespace hexane::solver
