#include "analysis/mending/examiner.hpp"

#include <boost/container_hash/hash.hpp>

#include <algorithm>
#include <cmath>

#include "analysis/comparing/disagreements.hpp"
#include "analysis/grounding/budget.hpp"
#include "analysis/mending/variations.hpp"

namespace hexane::analysis::mending {
namespace {

constexpr std::uint64_t kEffortForReference = 30'000'000;
constexpr std::uint64_t kEffortForComparison = 30'000'000;
constexpr std::size_t kVariedExamples = 24;
constexpr std::size_t kExamplesOfDomain = 6;
/// Of the examples that only rank.
constexpr double kWeightOfVaried = 0.3;

}  // namespace

Examiner::Examiner(const std::deque<comparing::Pairing>& pairings, const std::vector<Disagreement>& known,
                   const Pieces& pieces, Environment& environment)
    : pairings_(pairings), pieces_(pieces), environment_(environment) {
  for (const comparing::Pairing& pairing : pairings) {
    material_.add_program(pairing.program.lowered.program, pieces.written(), environment.context);
    material_.wanted.insert(pairing.compared.begin(), pairing.compared.end());
    std::ranges::for_each(pairing.domain, [&](Symbol atom) {
      material_.given.insert(environment.context.symbols.signature(atom));
    });
  }
  for (const comparing::Pairing& pairing : pairings) {
    for (const Disagreement& disagreement : known) {
      if (disagreement.input == pairing.name) {
        learn(pairing, disagreement);
      }
    }
    for (std::size_t count = pairing.domain.empty() ? 1 : kExamplesOfDomain; count > 0; --count) {
      Variation some{&pairing};
      std::ranges::copy_if(pairing.domain, std::back_inserter(some.added),
                           [&](Symbol /*atom*/) { return random_() % (2 * kExamplesOfDomain) <= count; });
      example_for(some, true);
    }
  }
  for (std::size_t number = 0; number < examples_.size(); ++number) {
    add_values(examples_[number], number);
  }
  add_varied_examples();
  std::vector<JudgedSamples> samples;
  for (const Example& example : examples_) {
    if (example.is_small()) {
      samples.push_back(example.samples());
    }
  }
  laws_ = find_laws(samples, material_, environment.context);
}

Example* Examiner::example_for(const Variation& variation, bool is_given) {
  if (const auto known = std::ranges::find(examples_, variation, &Example::variation);
      known != examples_.end()) {
    return &*known;
  }
  try {
    examples_.emplace_back(variation, material_, kEffortForReference / (is_given ? 1 : kVariedExamples),
                           environment_);
  } catch (const grounder::OutOfEffort&) {
    return nullptr;
  } catch (const grounder::InputError&) {
    return nullptr;  // a source may refuse a varied input
  }
  is_given_.push_back(is_given);
  return &examples_.back();
}

void Examiner::learn(const comparing::Pairing& pairing, const Disagreement& disagreement) {
  if (Example* example = example_for({&pairing, disagreement.facts}, true)) {
    example->learn(disagreement);
  }
}

// The compared predicates get the values that the reference gives them, and the others those of the program.
void Examiner::add_values(const Example& example, std::size_t number) {
  const grounder::SymbolTable& symbols = environment_.context.symbols;
  for (const AtomSet& atoms : example.accepted()) {
    for (const Symbol atom : atoms) {
      if (atom.is_atomic()) {
        material_.add_atom(symbols.signature(atom), symbols.arguments(atom), number);
      }
    }
  }
  const comparing::Contender& side = example.variation().pairing->program;
  side.work(environment_, [&] {
    fits_in(kEffortForReference, environment_.context, [&] {
      for (const grounder::Extension& atoms :
           comparing::Grounding(side.lowered.program, example.variation().added, {}, environment_)
               .program.extensions) {
        const bool is_own =
            !material_.wanted.contains(atoms.signature) || material_.given.contains(atoms.signature);
        for (grounder::Row row = 0; is_own && row < atoms.size; ++row) {
          material_.add_atom(atoms.signature, atoms.arguments(row), number);
        }
      }
    });
  });
}

void Examiner::add_varied_examples() {
  std::vector<Variation> given;
  for (const Example& example : examples_) {
    if (example.is_small() && example.variation().pairing->domain.empty()) {
      given.push_back(example.variation());
    }
  }
  for (std::size_t count = 0; count < kVariedExamples && !given.empty(); ++count) {
    example_for(varied(given[count % given.size()], material_, random_, environment_.context), false);
  }
}

std::optional<double> Examiner::add_marks(const Draft& draft, bool are_given, Grade& grade) {
  double count = 0;
  double sum = 0;
  double failures = 0;
  double best_yield = 0;
  for (std::size_t number = 0; number < examples_.size(); ++number) {
    if (is_given_[number] != are_given) {
      continue;
    }
    std::optional<Mark> one = mark(draft, number);
    if (!one && are_given) {
      return std::nullopt;
    }
    one = one.value_or(Mark{.error = 1, .passes = false, .is_idle = grade.is_idle});
    ++count;
    sum += one->error;
    failures += one->passes ? 0 : 1;
    grade.laws |= one->laws;
    std::ranges::copy(one->blamed, std::back_inserter(grade.blamed));
    std::transform(one->is_idle.begin(), one->is_idle.end(), grade.is_idle.begin(), grade.is_idle.begin(),
                   std::logical_and());
    boost::hash_combine(grade.behaviour, one->behaviour);
    // One with answer sets shows more kinds of progress.
    const double yield = one->passes
                             ? 0
                             : (one->error + (examples_[number].accepted().empty() ? 0 : 1)) /
                                   std::sqrt(std::sqrt(static_cast<double>(examples_[number].size())));
    if (yield > best_yield) {
      best_yield = yield;
      grade.probe = number;
      grade.on_probe = std::move(*one);
    }
  }
  grade.error += count == 0 ? 0 : (are_given ? 1 : kWeightOfVaried) * sum / count;
  return count == 0 ? 0 : failures / count;
}

std::optional<bool> Examiner::is_same(const Draft& draft) {
  for (const comparing::Pairing& pairing : pairings_) {
    std::optional<Disagreement> found;
    const auto compare = [&] {
      ast::Program edited = pairing.program.lowered.program;
      pairing.program.work(environment_,
                           [&] { pieces_.apply(draft, edited, pairing.program.lowered.lower_more); });
      found = comparing::find_any_disagreement(pairing, edited, kEffortForComparison, environment_, spent_);
    };
    try {
      if (!fits_in(kEffortForComparison, environment_.context, compare)) {
        spent_ += kEffortForComparison / 8;
        return std::nullopt;
      }
    } catch (const grounder::InputError&) {
      return std::nullopt;
    }
    if (found) {
      learn(pairing, *found);
      return false;
    }
  }
  return true;
}

std::optional<Grade> Examiner::grade(const Draft& draft) {
  const Grade blank{.is_idle = std::vector(draft.size(), true)};
  Grade grade = blank;
  const std::optional<double> failures = add_marks(draft, true, grade);
  if (failures != 0) {
    return failures ? std::optional(grade) : std::nullopt;
  }
  const std::optional<bool> same = is_same(draft);
  if (same != true) {
    grade = blank;
    return same && add_marks(draft, true, grade).value_or(0) > 0 ? std::optional(grade) : std::nullopt;
  }
  grade.is_right = true;
  grade.fragility = add_marks(draft, false, grade).value_or(1);
  return grade;
}

}  // namespace hexane::analysis::mending
