#include "analysis/mending/search.hpp"

#include <boost/container_hash/hash.hpp>
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <queue>
#include <unordered_map>

#include "analysis/mending/ranking.hpp"
#include "grounder/syntax/predicates.hpp"

namespace hexane::analysis::mending {
namespace {

constexpr std::size_t kMaxEdits = 6;
/// With more facts than this, the program has its data in it, and these are left alone.
constexpr std::size_t kMaxFacts = 40;

// On the scale of `Examiner::spent`.
constexpr std::uint64_t kPatienceWithoutMend = 16'000'000;
constexpr std::uint64_t kPatienceAfterMend = 3'000'000;
constexpr std::uint64_t kEffortPerMutation = 25;

// These put all that guides the search on the scale of `Mutation::rarity`.
constexpr double kWeightOfError = 25;
constexpr double kWeightOfEvidence = 0.6;
constexpr double kWeightOfPast = 0.7;
constexpr double kSameBehaviour = 1.5;
constexpr double kBlamedPiece = 0.7;
constexpr double kNoProgress = 6;
constexpr double kLeastRarity = 1.5;

struct Node : Attempt {
  /// The rarity, less the evidence.
  double cost = 0;
  double priority = 0;
  std::vector<Mutation> mutations;
  bool is_expanded = false;
};

double cost_of(const Mutation& mutation) {
  return mutation.rarity - kWeightOfEvidence * mutation.evidence;
}

std::size_t key_of(const Draft& draft) {
  std::vector<std::size_t> shapes;
  std::ranges::for_each(
      draft, [&](const Piece* piece) { piece == nullptr ? void() : shapes.push_back(piece->outline.shape); });
  std::ranges::sort(shapes);
  return boost::hash_value(shapes);
}

std::set<Location> editable_in(const ast::Program& written, const std::deque<comparing::Pairing>& pairings,
                               const grounder::Context& context) {
  std::set<Signature> open;
  for (const comparing::Pairing& pairing : pairings) {
    std::ranges::for_each(pairing.domain, [&](Symbol atom) { open.insert(context.symbols.signature(atom)); });
  }
  std::set<Location> facts;
  std::set<Location> places;
  for (const auto& [atom, location] : written.facts) {
    if (!open.contains(context.symbols.signature(atom)) && facts.size() <= kMaxFacts) {
      facts.insert(location);
    }
  }
  for (const ast::Statement& statement : written.statements) {
    bool is_open = false;
    grounder::for_each_predicate(statement, context.symbols,
                                 [&](Signature predicate, grounder::AtomRole, const ast::Term&) {
                                   is_open = open.contains(predicate);
                                 });
    if (!statement.is_fact() || !is_open) {
      (statement.is_fact() ? facts : places).insert(statement.location);
    }
  }
  if (facts.size() <= kMaxFacts) {
    places.merge(facts);
  }
  // An edit of a file that the reference reads too would change the reference.
  std::set<std::uint32_t> of_reference;
  for (const comparing::Pairing& pairing : pairings) {
    const ast::Program& reference = pairing.reference.lowered.program;
    std::ranges::for_each(reference.facts,
                          [&](const auto& fact) { of_reference.insert(fact.location.file); });
    std::ranges::for_each(reference.statements,
                          [&](const auto& rule) { of_reference.insert(rule.location.file); });
  }
  of_reference.erase(Location().file);
  std::erase_if(places, [&](Location place) {
    return place.is_known() && std::ranges::any_of(of_reference, [&](std::uint32_t file) {
             std::error_code ignored;
             return std::filesystem::equivalent(context.files.name(file), context.files.name(place.file),
                                                ignored);
           });
  });
  return places;
}

class MendSearch {
 public:
  MendSearch(Pieces& pieces, Examiner& examiner, std::size_t wanted,
             const std::function<void(std::vector<Suggestion>)>& on_best)
      : pieces_(pieces), examiner_(examiner), wanted_(wanted), on_best_(on_best) {}

  void run() {
    is_news(pieces_.written(), 0);
    add_node(pieces_.written(), {});
    if (nodes_.empty()) {
      // The program itself is too hard to grade, as one is whose grounding is far too large.
      nodes_.push_back({{.draft = pieces_.written(), .grade = {.on_probe = {.error = 2}}}});
      queue_.push({});
    }
    while (!queue_.empty() && spent() < end_) {
      const Entry entry = queue_.top();
      queue_.pop();
      Node& node = nodes_[entry.node];
      if (node.rarity + kLeastRarity > ranking_.most_rarity()) {
        continue;
      }
      if (entry.is_second_try) {
        add_child(node, node.mutations[entry.mutation]);
        continue;
      }
      node.is_expanded ? try_mutation(entry) : expand(node);
      if (const std::size_t next = std::exchange(node.is_expanded, true) ? entry.mutation + 1 : 0;
          next < node.mutations.size()) {
        queue_.push({node.priority + cost_of(node.mutations[next]), entry.node, next});
      }
    }
  }

 private:
  struct Entry {
    friend bool operator<(const Entry& a, const Entry& b) {
      return std::tie(a.priority, a.node) > std::tie(b.priority, b.node);
    }

    double priority = 0;
    std::size_t node = 0;
    std::size_t mutation = 0;
    /// It has made no progress on the probe, but it has changed something.
    bool is_second_try = false;
  };

  std::uint64_t spent() const { return examiner_.spent() + own_effort_; }

  /// Whether the draft has not been met yet, or only by rarer edits.
  bool is_news(const Draft& draft, double rarity) {
    const auto [entry, is_new] = rarities_.try_emplace(key_of(draft), rarity);
    const bool is_likelier = rarity + kLeastRarity < entry->second;
    entry->second = is_likelier ? rarity : entry->second;
    return is_new || is_likelier;
  }

  void expand(Node& node) {
    Mutator mutator(node.draft, examiner_.material(), pieces_);
    mutator.edit_program();
    for (std::size_t slot = 0; slot < node.draft.size(); ++slot) {
      if (node.draft[slot] != nullptr) {
        mutator.edit_piece(slot);
        if (!node.draft[slot]->is_new) {
          mutator.replace(slot, "", 3, fmt::format("Drop the rule '{}'", node.draft[slot]->text), 0.5);
        }
      }
    }
    add_laws(node, mutator);
    node.mutations = mutator.take();
    for (Mutation& mutation : node.mutations) {
      const std::size_t slot = mutation.changes[0].slot;
      if (slot < node.draft.size() && is_suspect(node, slot)) {
        mutation.evidence += kBlamedPiece;
      }
    }
    std::ranges::stable_sort(node.mutations, {}, cost_of);
    own_effort_ += kEffortPerMutation * node.mutations.size();
  }

  static bool is_suspect(const Node& node, std::size_t slot) {
    return std::ranges::count(node.grade.blamed, node.draft[slot]->location()) > 0 ||
           (slot < node.grade.is_idle.size() && node.grade.is_idle[slot]);
  }

  void add_laws(const Node& node, Mutator& mutator) const {
    const auto last = std::find_if(node.draft.rbegin(), node.draft.rend(),
                                   [](const Piece* piece) { return piece != nullptr && !piece->is_new; });
    for (std::size_t number = 0; number < examiner_.laws().size() && last != node.draft.rend(); ++number) {
      const Law& law = examiner_.laws()[number];
      const std::string text = law.text(mutator.symbols);
      const double rarity = 4 + 0.4 * law.size();
      if (((node.grade.laws >> number) & 1U) != 0) {
        mutator.add(static_cast<std::size_t>(node.draft.rend() - last - 1), {text}, rarity,
                    fmt::format("Add '{}'", text));
      }
      for (std::size_t slot = 0; slot < node.draft.size(); ++slot) {
        if (node.draft[slot] != nullptr && node.draft[slot]->outline.is_constraint &&
            !node.draft[slot]->is_new) {
          mutator.replace(slot, text, rarity + 0.5, fmt::format("Replace the constraint by '{}'", text), 0.5);
        }
      }
    }
  }

  void try_mutation(const Entry& entry) {
    const Node& node = nodes_[entry.node];
    const Mutation& mutation = node.mutations[entry.mutation];
    const Draft draft = mutation.applied_to(node.draft);
    if (node.rarity + mutation.rarity > ranking_.most_rarity() ||
        !is_news(draft, node.rarity + mutation.rarity)) {
      return;
    }
    const std::optional<Mark> mark = examiner_.mark(draft, node.grade.probe);
    if (!mark) {
      return;
    }
    const double progress = node.grade.on_probe.error - mark->error;
    const bool has_evidence = mutation.reason.weight != 0 && mutation.evidence >= 2;
    if (mark->passes || progress > 0.001 || (has_evidence && progress > -0.3)) {
      add_child(node, mutation);
    } else if (mark->behaviour != node.grade.on_probe.behaviour) {
      queue_.push(
          {entry.priority + kNoProgress - kWeightOfError * progress, entry.node, entry.mutation, true});
    }
  }

  void add_child(const Node& parent, const Mutation& mutation) {
    std::vector<const Mutation*> edits = parent.edits;
    edits.push_back(&mutation);
    if (parent.rarity + mutation.rarity <= ranking_.most_rarity()) {
      add_node(mutation.applied_to(parent.draft), std::move(edits));
    }
  }

  void add_node(Draft draft, std::vector<const Mutation*> edits) {
    std::optional<Grade> grade = examiner_.grade(draft);
    if (!grade) {
      return;
    }
    Node& node = nodes_.emplace_back(Node{{std::move(draft), std::move(edits), 0, std::move(*grade)}});
    for (const Mutation* edit : node.edits) {
      node.rarity += edit->rarity;
      node.cost += cost_of(*edit);
    }
    // An edit that takes an oddity away may be the first of two that only help together.
    const bool is_tidier = !node.edits.empty() && std::abs(node.edits.back()->reason.weight) >= 4 &&
                           node.edits.back()->evidence >= 3;
    const double repeats = is_tidier ? 0 : behaviours_[node.grade.behaviour]++;
    node.priority = kWeightOfPast * node.cost + kWeightOfError * node.grade.error +
                    kSameBehaviour * std::min(repeats, 6.0);
    // A draft that is right may still fail on varied inputs.
    const bool is_finished = node.grade.is_right && node.grade.fragility == 0;
    if (node.edits.size() < kMaxEdits && !is_finished) {
      queue_.push({node.priority + 1, nodes_.size() - 1, 0});
    }
    if (node.grade.is_right && !node.edits.empty() && ranking_.add(node)) {
      end_ = std::min(end_, (is_finished ? spent() : 2 * spent()) + kPatienceAfterMend);
      on_best_(ranking_.best(wanted_));
      undo_each_edit(node);
    }
  }

  /// A later edit may have made an earlier one needless.
  void undo_each_edit(const Node& node) {
    for (const Mutation* edit : node.edits.size() > 1 ? node.edits : std::vector<const Mutation*>()) {
      Draft draft = node.draft;
      bool is_alone = true;
      for (const auto& [slot, piece] : edit->changes) {
        const bool is_written = slot < pieces_.written().size();
        const auto place =
            is_written ? draft.begin() + static_cast<std::ptrdiff_t>(slot) : std::ranges::find(draft, piece);
        const auto touches = [&, its = slot](const Mutation* other) {
          return other != edit && std::ranges::count(other->changes, its, &Mutation::Change::slot) > 0;
        };
        is_alone = is_alone && place != draft.end() && std::ranges::none_of(node.edits, touches);
        if (is_alone) {
          *place = is_written ? pieces_.written()[slot] : nullptr;
        }
      }
      if (is_alone && is_news(draft, node.rarity - edit->rarity)) {
        std::vector<const Mutation*> edits = node.edits;
        std::erase(edits, edit);
        add_node(std::move(draft), std::move(edits));
      }
    }
  }

  Pieces& pieces_;
  Examiner& examiner_;
  std::size_t wanted_;
  const std::function<void(std::vector<Suggestion>)>& on_best_;
  std::deque<Node> nodes_;
  std::priority_queue<Entry> queue_;
  std::unordered_map<std::size_t, double> rarities_;    // by key
  std::unordered_map<std::size_t, double> behaviours_;  // how often each has been seen
  Ranking ranking_{pieces_, examiner_.material()};
  std::uint64_t own_effort_ = 0;
  std::uint64_t end_ = kPatienceWithoutMend;
};

}  // namespace

void find_mends(const ast::Program& written, const std::deque<comparing::Pairing>& pairings,
                const std::vector<Disagreement>& known, std::size_t wanted, Environment& environment,
                const std::function<void(std::vector<Suggestion>)>& on_best) {
  const grounder::Silence silence(environment.context);  // nobody wrote the programs that follow
  if (written.higher_order_atom) {
    return;
  }
  Pieces pieces(editable_in(written, pairings, environment.context), true, environment.context);
  Examiner examiner(pairings, known, pieces, environment);
  if (examiner.has_examples()) {
    MendSearch(pieces, examiner, wanted, on_best).run();
  }
}

}  // namespace hexane::analysis::mending
