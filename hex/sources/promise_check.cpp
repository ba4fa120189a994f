#include "hex/sources/promise_check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <utility>

namespace hexane::hex {

namespace {

constexpr std::size_t kRememberedCalls = 32;
constexpr std::size_t kFlipsPerCall = 8;

/// Judges calls of one use with the same inputs.
class Judge {
 public:
  using Call = PromiseCheck::Call;

  Judge(const Use& use, const Query& query)
      : use_(use), promised_(use.properties), query_(query), symbols_(query.symbols) {}

  void check_alone(const Call& call) const {
    const grounder::TupleSet& outputs = call.answer->tuples();
    if (promised_.is_functional && is_complete(call) && outputs.size() > 1) {
      fail("functional",
           fmt::format("for {} it gives both {} and {}", text(call), text(outputs[0]), text(outputs[1])));
    }
    for (grounder::Row row = 0; row < outputs.size(); ++row) {
      const auto require = [&](std::string_view promise, const Properties::Bounds& bounds,
                               const auto& is_within) {
        for (const auto& [output, input] : bounds) {
          if (!std::ranges::any_of(values_at(input, call), [&, value = outputs[row][output]](Symbol limit) {
                return is_within(value, limit);
              })) {
            fail(promise, fmt::format("for {} it gives {}", text(call), text(outputs[row])));
          }
        }
      };
      require("relativefinitedomain", promised_.within_input, std::equal_to<>());
      require("wellorderingstrlen", promised_.no_longer,
              [&](Symbol a, Symbol b) { return length(a) <= length(b); });
      require("wellordering", promised_.no_greater,
              [&](Symbol a, Symbol b) { return std::is_lteq(symbols_.compare(a, b)); });
    }
  }

  /// Checks what the promises say about `second`, given `first`.
  void check_pair(const Call& first, const Call& second) const {
    if (!is_complete(second)) {
      return;
    }
    for (const Call* call : {&first, &second}) {
      for (grounder::Row row = 0; row < call->answer->tuples().size(); ++row) {
        const Tuple output = call->answer->tuples()[row];
        const Truth before = first.answer->truth_of(output);
        if (before != Truth::kUnknown && before != second.answer->truth_of(output)) {
          check_change(first, second, output);
        }
      }
    }
  }

 private:
  static Truth truth_in(const Call& call, Symbol atom) {
    const auto found = call.atoms.find(atom);
    return found == call.atoms.end() ? Truth::kNo : found->second;
  }
  static bool is_complete(const Call& call) {
    return std::ranges::none_of(call.atoms,
                                [](const auto& entry) { return entry.second == Truth::kUnknown; });
  }

  // An output differs between two calls, so some atom that differs must be allowed to cause that.
  void check_change(const Call& first, const Call& second, Tuple output) const {
    const bool is_gained = second.answer->truth_of(output) == Truth::kYes;
    std::vector<Symbol> changed;
    for (const Call* call : {&first, &second}) {
      for (const auto& [atom, truth] : call->atoms) {
        if (truth_in(first, atom) != Truth::kUnknown && truth_in(first, atom) != truth_in(second, atom)) {
          changed.push_back(atom);
        }
      }
    }
    const auto fail_unless = [&](std::string_view promise, const auto& may_cause) {
      if (std::ranges::none_of(changed, may_cause)) {
        fail(promise, fmt::format("it gives {} for {}, but not for {}", text(output),
                                  text(is_gained ? second : first), text(is_gained ? first : second)));
      }
    };
    fail_unless(is_complete(first) ? "deterministic" : "providespartialanswer", [](Symbol) { return true; });
    if (promised_.is_tuple_level_linear) {
      fail_unless("tuplelevellinear",
                  [&](Symbol atom) { return std::ranges::equal(symbols_.arguments(atom), output); });
    }
    const auto follows_atom = [&](Symbol atom) {
      return (truth_in(second, atom) == Truth::kYes) == is_gained;
    };
    const std::string_view monotonic = promised_.is_atom_level_linear ? "atomlevellinear" : "monotonic";
    fail_unless(follows_atom(changed.front()) ? "antimonotonic" : monotonic, [&](Symbol atom) {
      const Influence influence = use_.influence(query_.inputs, atom, symbols_);
      return follows_atom(atom) ? influence.may_add : influence.may_remove;
    });
  }

  /// The terms of a term input and of a predicate input's atoms, with all their subterms.
  std::vector<Symbol> values_at(std::size_t input, const Call& call) const {
    std::vector<Symbol> values;
    if (!use_.declaration().is_predicate(input)) {
      values.assign(query_.inputs.begin() + static_cast<std::ptrdiff_t>(input),
                    input < use_.declaration().inputs.size()
                        ? query_.inputs.begin() + static_cast<std::ptrdiff_t>(input) + 1
                        : query_.inputs.end());
    }
    for (const auto& [atom, truth] : call.atoms) {
      if (use_.declaration().is_predicate(input) &&
          symbols_.name(atom) == symbols_.name(query_.inputs[input])) {
        std::ranges::copy(symbols_.arguments(atom), std::back_inserter(values));
      }
    }
    std::size_t next = 0;
    while (next < values.size()) {
      std::ranges::copy(symbols_.arguments(values[next++]), std::back_inserter(values));
    }
    return values;
  }

  std::size_t length(Symbol term) const {
    return term.kind() == Symbol::Kind::kString ? symbols_.text(symbols_.name(term)).size()
                                                : symbols_.to_string(term).size();
  }

  std::string list(Tuple terms) const {
    std::vector<std::string> texts;
    std::ranges::transform(terms, std::back_inserter(texts),
                           [&](Symbol term) { return symbols_.to_string(term); });
    return fmt::format("{}", fmt::join(texts, ","));
  }
  std::string text(Tuple output) const { return "(" + list(output) + ")"; }
  std::string text(const Call& call) const {
    std::vector<std::string> atoms;
    for (const auto& [atom, truth] : call.atoms) {
      atoms.push_back(symbols_.to_string(atom) + (truth == Truth::kUnknown ? " unknown" : ""));
    }
    std::ranges::sort(atoms);
    return fmt::format("{{{}}}", fmt::join(atoms, ", "));
  }

  [[noreturn]] void fail(std::string_view promise, const std::string& evidence) const {
    throw grounder::InputError(use_.location,
                               fmt::format("'&{}[{}]' breaks its promise '{}': {}", use_.declaration().name,
                                           list(query_.inputs), promise, evidence));
  }

  const Use& use_;
  const Properties& promised_;
  const Query& query_;
  const grounder::SymbolTable& symbols_;
};

}  // namespace

void PromiseCheck::record(const Use& use, const Query& query, std::shared_ptr<const Answer> answer,
                          History& history) {
  Call call{.answer = std::move(answer)};
  for (const auto& [atom, truth, is_fact] : query.atoms) {
    if (truth != Truth::kNo) {
      call.atoms.emplace(atom, truth);
    }
  }
  const Judge judge(use, query);
  judge.check_alone(call);
  for (const Call& earlier : history.calls) {
    judge.check_pair(earlier, call);
    judge.check_pair(call, earlier);
  }
  history.calls.push_back(std::move(call));
  if (history.calls.size() > kRememberedCalls) {
    history.calls.pop_front();
  }
}

void PromiseCheck::check(const Use& use, const Query& query, const std::shared_ptr<const Answer>& answer,
                         const Evaluate& evaluate) {
  History& history = histories_[{&use, {query.inputs.begin(), query.inputs.end()}}];
  record(use, query, answer, history);

  std::vector<InputAtom> atoms(query.atoms.begin(), query.atoms.end());
  Query probe = query;
  probe.atoms = atoms;
  if (std::ranges::count(atoms, Truth::kUnknown, &InputAtom::truth) > 0) {
    for (const Truth completion : {Truth::kNo, Truth::kYes}) {
      for (std::size_t i = 0; i < atoms.size(); ++i) {
        atoms[i].truth = query.atoms[i].truth == Truth::kUnknown ? completion : query.atoms[i].truth;
      }
      record(use, probe, evaluate(probe), history);
    }
    return;
  }
  for (std::size_t flips = 0; flips < std::min(kFlipsPerCall, atoms.size()); ++flips) {
    Truth& truth = atoms[history.next_flip++ % atoms.size()].truth;
    const Truth before = std::exchange(truth, truth == Truth::kYes ? Truth::kNo : Truth::kYes);
    record(use, probe, evaluate(probe), history);
    truth = before;
  }
}

}  // namespace hexane::hex
