#include "analysis/mending/example.hpp"

#include <boost/container_hash/hash.hpp>

#include <algorithm>
#include <bit>

#include "analysis/grounding/budget.hpp"
#include "grounder/rewrite/constants.hpp"

namespace hexane::analysis::mending {

using comparing::Grounding;
using comparing::Judge;
using grounder::Literal;
using solver::Outcome;

namespace {

constexpr std::size_t kSamples = 64;
/// So many sets of each kind are tried on a draft, and so many of its own answer sets are judged.
constexpr std::size_t kTried = 24;
constexpr std::size_t kOwnAnswerSets = 12;
/// For so many of the sets that it rejects, the statements to blame are found.
constexpr std::size_t kBlamed = 6;
/// A draft may take so many times the effort of the reference.
constexpr std::uint64_t kPatienceWithDraft = 50;
constexpr std::uint64_t kEffortOfSetUp = 300;

/// Gives the constraints of each statement a literal without which they do not apply.
std::vector<std::pair<Literal, Location>> add_switches(grounder::GroundProgram& program) {
  std::vector<std::pair<Literal, Location>> switches;
  const grounder::RuleList rules = std::exchange(program.rules, {});
  std::vector<Literal> body;
  for (std::uint32_t index = 0; index < rules.size(); ++index) {
    const grounder::Rule rule = rules[index];
    if (!rule.head.empty() || rule.origin == grounder::kNoOrigin) {
      program.rules.add(rule);
      continue;
    }
    auto known =
        std::ranges::find(switches, program.locations[rule.origin], &std::pair<Literal, Location>::second);
    if (known == switches.end()) {
      known = switches.emplace(known, program.add_atom(), program.locations[rule.origin]);
      program.inputs.push_back({Symbol(), known->first});
    }
    body.assign(rule.body.begin(), rule.body.end());
    if (!rule.weights.empty()) {
      body = {program.add_atom()};
      program.rules.add({false, body, rule.body, rule.weights, rule.bound, rule.origin});
    }
    body.push_back(known->first);
    program.rules.add({.body = body, .origin = rule.origin});
  }
  return switches;
}

/// No later solution has the compared atoms of this one.
void exclude(const AtomSet& atoms, Judge& judge) {
  std::vector<Literal> nogood;
  judge.fix(atoms, nogood);
  judge.unit().solver().add_nogood(nogood);
}

double share(std::size_t part, std::size_t whole) {
  return whole == 0 ? 0 : static_cast<double>(part) / static_cast<double>(whole);
}

}  // namespace

void Variation::apply_to(ast::Program& program) const {
  std::erase_if(program.facts,
                [&](const ast::Fact& fact) { return std::ranges::count(removed, fact.atom) > 0; });
  std::ranges::for_each(added, [&](Symbol atom) { program.facts.push_back({atom}); });
  for (ast::ConstantDefinition& definition : program.constants) {
    if (constant && definition.name == constant->first) {
      definition.value = ast::Term::of(constant->second, definition.location);
    }
  }
}

class Example::Marker {
 public:
  Marker(Example& example, Grounding grounding, std::vector<bool> is_idle, const std::vector<Law>& laws)
      : example_(example),
        laws_(laws),
        mark_{.is_idle = std::move(is_idle)},
        switches_(add_switches(grounding.program)),
        judge_(std::move(grounding), example.environment_) {}

  Mark run(std::uint64_t& spent) && {
    const double loss = try_accepted();
    const double extras = try_rejected();
    const std::vector<grounder::NamedLiteral>& atoms = judge_.grounding().compared;
    const Grounding& reference = example_.reference_->grounding();
    const auto foreign = std::ranges::count_if(
        atoms, [&](const auto& one) { return reference.literal_of(one.name) == grounder::kFalse; });
    const bool allows_fewer = example_.variation_.pairing->allows_fewer;
    if (!example_.accepted_.empty() && !has_right_one_) {
      mark_.error = 0.7 + 0.7 * (allows_fewer ? least_loss_ : loss) + 0.3 * loss;
      mark_.passes = false;
    } else {
      mark_.error = extras + (allows_fewer ? 0.15 : 1) * loss;
      mark_.passes = extras == 0 && (allows_fewer || loss == 0);
    }
    mark_.error += 0.2 * share(static_cast<std::size_t>(foreign), atoms.size());
    boost::hash_combine(mark_.behaviour, mark_.error);
    boost::hash_combine(mark_.behaviour, atoms.size());
    spent += kEffortOfSetUp + 2 * std::uint64_t{judge_.grounding().program.rules.size()} +
             solver_.propagations() / 8;
    return std::move(mark_);
  }

 private:
  bool solve() {
    const Outcome outcome = solver_.solve(inputs_, kPatienceWithDraft * kPatienceWithDraft * example_.size_);
    if (outcome == Outcome::kOutOfEffort) {
      throw grounder::OutOfEffort();
    }
    return outcome == Outcome::kSolution;
  }

  void switch_all_on() {
    inputs_.clear();
    std::ranges::for_each(switches_,
                          [&](const auto& one) { inputs_.push_back(judge_.unit().image(one.first)); });
  }

  /// After a failure: the more statements must give way, the greater the loss.
  double blame() {
    double loss = 0.1;
    for (bool is_blamed = true; is_blamed;) {
      is_blamed = false;
      for (const auto& [literal, location] : switches_) {
        const Literal image = judge_.unit().image(literal);
        if (std::ranges::count(solver_.blamed_inputs(), image) > 0 && std::erase(inputs_, image) > 0) {
          is_blamed = true;
          loss += 0.1;
          std::ranges::count(mark_.blamed, location) == 0 ? mark_.blamed.push_back(location) : void();
        }
      }
      if (is_blamed && solve()) {
        return std::min(loss, 0.5);
      }
    }
    return 0.5;
  }

  /// Returns the mean loss. That of one set is 0 if the draft has it, and near 1 if it cannot even make its
  /// atoms.
  double try_accepted() {
    const std::span sets = std::span(example_.accepted_).first(std::min(example_.accepted_.size(), kTried));
    double sum = 0;
    double blamed_sum = 0;
    std::size_t blamed = 0;
    for (const AtomSet& atoms : sets) {
      switch_all_on();
      const std::size_t impossible = judge_.fix(atoms, inputs_);
      double loss = 0;
      if (impossible > 0) {
        loss = 0.55 + 0.45 * std::min(1.0, share(impossible, atoms.size() + 1));
      } else if (solve()) {
        has_right_one_ = true;
      } else if (blamed < kBlamed) {
        blamed_sum += loss = blame();
        ++blamed;
      } else {
        loss = blamed_sum / kBlamed;
      }
      sum += loss;
      least_loss_ = std::min(least_loss_, loss);
    }
    return sets.empty() ? 0 : sum / static_cast<double>(sets.size());
  }

  void note_extra(const AtomSet& atoms) {
    const std::uint32_t against = example_.laws_against(atoms, laws_);
    // The first law that rules it out is the shortest.
    needed_laws_ |= (against & needed_laws_) == 0 ? against & -against : 0;
    mark_.laws |= against;
    lawless_ += against == 0 ? 1 : 0;
    ++extras_;
  }

  /// Returns 0 if it meets no extra answer set.
  double try_rejected() {
    const std::span sets = std::span(example_.rejected_).first(std::min(example_.rejected_.size(), kTried));
    for (const AtomSet& atoms : sets) {
      switch_all_on();
      if (judge_.fix(atoms, inputs_) == 0 && solve()) {
        note_extra(atoms);
      }
    }
    switch_all_on();
    std::size_t own = 0;
    for (; own < kOwnAnswerSets && solve(); ++own) {
      const AtomSet atoms = judge_.solution();
      if (example_.reference_->ask(atoms, kPatienceWithDraft * kPatienceWithDraft * example_.size_) ==
          Outcome::kNoSolution) {
        note_extra(atoms);
      } else {
        has_right_one_ = true;
        least_loss_ = 0;
      }
      exclude(atoms, judge_);
    }
    return extras_ == 0 ? 0
                        : 0.15 + 0.2 * share(extras_, sets.size() + own) +
                              0.05 * std::popcount(needed_laws_) + 0.15 * share(lawless_, extras_);
  }

  Example& example_;
  const std::vector<Law>& laws_;
  Mark mark_;
  std::vector<std::pair<Literal, Location>> switches_;
  Judge judge_;
  solver::Solver& solver_ = judge_.unit().solver();
  std::vector<Literal> inputs_;
  bool has_right_one_ = false;
  double least_loss_ = 1;
  std::size_t extras_ = 0;
  std::size_t lawless_ = 0;
  std::uint32_t needed_laws_ = 0;
};

Example::Example(Variation variation, const Material& material, std::uint64_t effort,
                 Environment& environment)
    : variation_(std::move(variation)),
      environment_(environment),
      program_(variation_.pairing->program.lowered.program) {
  variation_.apply_to(program_);
  ast::Program reference = variation_.pairing->reference.lowered.program;
  variation_.apply_to(reference);
  grounder::Context& context = environment.context;
  variation_.pairing->reference.work(environment, [&] {
    const auto ground = [&] {
      Grounding grounding(std::move(reference), {}, {}, environment);
      size_ = kEffortOfSetUp + effort - context.effort_left;
      grounding.keep_optimal(environment, effort);
      reference_ = std::make_unique<Judge>(std::move(grounding), environment);
    };
    if (!fits_in(effort, context, ground)) {
      throw grounder::OutOfEffort();
    }
  });
  ast::Program stated = program_;
  grounder::evaluate_facts(stated, context, environment.sources);
  for (const ast::Fact& fact : stated.facts) {
    if (material.given.contains(context.symbols.signature(fact.atom))) {
      facts_.push_back(fact.atom);
    }
  }
  grounder::Constants constants(program_.constants, context);
  for (const Name name : material.numbers) {
    if (const Symbol value = constants.in_term(Symbol::constant(name), {}); value.is_small_integer()) {
      numbers_[Symbol::constant(name)] = value.small_value();
    }
  }
  sample_answer_sets(effort);
  sample_near_misses();
}

void Example::sample_answer_sets(std::uint64_t effort) {
  Judge lister(reference_->grounding(), environment_);
  solver::Solver& solver = lister.unit().solver();
  while (accepted_.size() < kSamples && solver.propagations() < effort) {
    for (const auto& [atom, literal] : lister.grounding().compared) {
      solver.prefer(
          lister.unit().image(literal).with_sign(random_() % kSamples < accepted_.size() * 37 % kSamples));
    }
    const Outcome outcome = solver.solve({}, effort);
    if (outcome == Outcome::kOutOfEffort && accepted_.empty()) {
      throw grounder::OutOfEffort();
    }
    if (outcome != Outcome::kSolution) {
      break;
    }
    exclude(accepted_.emplace_back(lister.solution()), lister);
  }
  size_ += solver.propagations() / kSamples;
}

// Each is an answer set with one or two atoms changed, or any set if there is none.
void Example::sample_near_misses() {
  std::vector<Symbol> open;
  AtomSet certain;
  for (const auto& [atom, literal] : reference_->grounding().compared) {
    (literal == grounder::kTrue ? certain : open).push_back(atom);
  }
  for (std::size_t attempt = 0; attempt < 4 * kSamples && rejected_.size() < kSamples && !open.empty();
       ++attempt) {
    const AtomSet& start = accepted_.empty() ? certain : accepted_[random_() % accepted_.size()];
    std::set<Symbol> atoms(start.begin(), start.end());
    if (attempt % 3 != 0 && !start.empty()) {
      const Symbol gone = start[random_() % start.size()];
      std::ranges::binary_search(certain, gone) ? void() : void(atoms.erase(gone));
    }
    for (std::size_t count = accepted_.empty() ? random_() % open.size() : (attempt % 3 == 1 ? 0 : 1);
         count > 0; --count) {
      atoms.insert(open[random_() % open.size()]);
    }
    if (AtomSet near(atoms.begin(), atoms.end());
        std::ranges::count(rejected_, near) == 0 &&
        reference_->ask(near, kPatienceWithDraft * size_) == Outcome::kNoSolution) {
      rejected_.push_back(std::move(near));
    }
  }
}

std::optional<Mark> Example::mark(const Draft& draft, const Pieces& pieces, const std::vector<Law>& laws,
                                  std::uint64_t& spent) {
  const comparing::Contender& side = variation_.pairing->program;
  const std::uint64_t effort = kPatienceWithDraft * size_;
  std::optional<Mark> mark;
  const auto ground_and_mark = [&] {
    ast::Program program = program_;
    pieces.apply(draft, program, side.lowered.lower_more);
    const IdleWatch watch(environment_.context);
    Grounding grounding(std::move(program), {}, {}, environment_);
    std::vector<bool> is_idle = watch.find_idle(draft, grounding.program);
    spent += effort - environment_.context.effort_left;
    grounding.keep_optimal(environment_, kPatienceWithDraft * effort);
    environment_.context.effort_left = kPatienceWithDraft * effort;  // for the calls of sources
    mark = Marker(*this, std::move(grounding), std::move(is_idle), laws).run(spent);
  };
  try {
    side.work(environment_,
              [&] { spent += fits_in(effort, environment_.context, ground_and_mark) ? 0 : effort; });
  } catch (const grounder::InputError&) {
    spent += kEffortOfSetUp;
  }
  return mark;
}

void Example::learn(const Disagreement& disagreement) {
  AtomSet atoms = disagreement.answer_set;
  std::ranges::sort(atoms);
  std::vector<AtomSet>& sets = disagreement.kind == Disagreement::Kind::kExtra ? rejected_ : accepted_;
  std::erase(sets, atoms);
  sets.insert(sets.begin(), std::move(atoms));
}

JudgedSamples Example::samples() const {
  const grounder::SymbolTable& symbols = environment_.context.symbols;
  return {{facts_, accepted_, numbers_, symbols}, {facts_, rejected_, numbers_, symbols}};
}

std::uint32_t Example::laws_against(const AtomSet& atoms, const std::vector<Law>& laws) {
  const auto [entry, is_new] = violated_laws_.try_emplace(atoms);
  if (is_new && !laws.empty() && is_small()) {
    const Samples alone(facts_, {&atoms, 1}, numbers_, environment_.context.symbols);
    std::uint64_t effort = 0;
    for (std::size_t law = 0; law < laws.size(); ++law) {
      entry->second |= alone.violating(laws[law], 1, true, effort) == 0 ? 0 : 1U << law;
    }
  }
  return entry->second;
}

bool Example::is_small() const {
  constexpr std::size_t kFewAtoms = 200;
  return facts_.size() + reference_->grounding().compared.size() <= kFewAtoms;
}

}  // namespace hexane::analysis::mending
