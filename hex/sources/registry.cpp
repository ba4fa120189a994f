#include "hex/sources/registry.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <string_view>
#include <utility>

#include "grounder/syntax/spelling.hpp"
#include "hex/sources/built_in.hpp"
#include "hex/sources/property_tags.hpp"
#include "solver/support/stopwatch.hpp"

namespace hexane::hex {

using grounder::InputError;
using grounder::SourceUse;

namespace {

constexpr std::uint64_t kStepsPerCall = 50;

void check_count(const grounder::ast::ExternalAtom& atom, const std::string& source, std::string_view what,
                 std::size_t wanted, std::size_t written) {
  if (wanted != written) {
    throw InputError(atom.location, fmt::format("'&{}' takes {} {}{}, but has {} here", source, wanted, what,
                                                wanted == 1 ? "" : "s", written));
  }
}

std::string describe_input(const Query& query) {
  constexpr std::size_t kMaxAtoms = 12;
  std::vector<std::string> inputs;
  std::ranges::for_each(query.inputs,
                        [&](Symbol input) { inputs.push_back(query.symbols.to_string(input)); });
  std::vector<std::string> atoms;
  for (const InputAtom& input : query.atoms) {
    if (input.truth == Truth::kYes && atoms.size() <= kMaxAtoms) {
      atoms.push_back(atoms.size() < kMaxAtoms ? query.symbols.to_string(input.atom) : "...");
    }
  }
  return fmt::format("Its input was [{}], with the true atoms {{{}}}.{}", fmt::join(inputs, ","),
                     fmt::join(atoms, ", "),
                     query.atoms.empty() ? "" : " A source also sees inputs that no answer set has.");
}

}  // namespace

SourceRegistry::SourceRegistry(grounder::Context& context) : context_(context) {
  for (const auto built_in : {predicate_sources, text_sources}) {
    for (std::unique_ptr<Source>& source : built_in()) {
      add(std::move(source));
    }
  }
}

void SourceRegistry::add(std::unique_ptr<Source> source) {
  const std::string name = source->declaration().name;
  sources_[name] = std::move(source);
}

Source& SourceRegistry::find(const grounder::ast::ExternalAtom& atom) {
  if (atom.query && queries_) {
    return *own_sources_.emplace_back((*queries_)(atom));
  }
  const std::string_view name = context_.symbols.text(atom.source);
  if (const auto found = sources_.find(name); found != sources_.end()) {
    return *found->second;
  }
  if (name == "csv" || name == "sql") {
    return *own_sources_.emplace_back(name == "csv" ? make_csv_source(atom.location, context_)
                                                    : sql_files_.make_source(atom.location));
  }
  std::vector<std::string> known{"&brave", "&cautious", "&csv", "&sql"};
  std::ranges::for_each(sources_, [&](const auto& entry) { known.push_back("&" + entry.first); });
  std::ranges::sort(known);
  known.erase(std::unique(known.begin(), known.end()), known.end());
  throw InputError(
      atom.location,
      fmt::format("unknown source '&{}'{}\nThe known ones are {}. A plugin's sources need --plugin.", name,
                  grounder::suggestion(fmt::format("&{}", name), known), fmt::join(known, ", ")));
}

SourceRegistry::Description SourceRegistry::describe(const grounder::ast::ExternalAtom& atom) {
  std::vector<Symbol> inputs;
  std::ranges::transform(atom.inputs, std::back_inserter(inputs), &grounder::ast::Term::value);
  const Use*& use = known_uses_[{atom.location, atom.source, std::move(inputs), atom.outputs.size(),
                                 atom.query ? queries_ : nullptr}];
  if (use == nullptr) {
    use = &add_use(atom);
  }
  return use->description;
}

const Use& SourceRegistry::add_use(const grounder::ast::ExternalAtom& atom) {
  Source& source = find(atom);
  const Declaration& declaration = source.declaration();
  if (!declaration.is_variadic || atom.inputs.size() < declaration.inputs.size()) {
    check_count(atom, declaration.name, "input", declaration.inputs.size(), atom.inputs.size());
  }
  const auto arity = static_cast<std::uint32_t>(atom.outputs.size());
  check_count(atom, declaration.name, "output", declaration.output_arity.value_or(arity), arity);
  Use& use = uses_.emplace_back(Use{&source, properties_of(atom, declaration, context_.symbols), arity,
                                    atom.location, &statistics_[declaration.name]});

  const Properties& promised = use.properties;
  const bool is_cheap =
      promised.gives_partial_answers || promised.is_tuple_level_linear || promised.is_atom_level_linear;
  Description& description = use.description;
  description = {SourceUse{static_cast<std::uint32_t>(uses_.size() - 1)}, {}, true, atom.query.has_value()};
  for (std::size_t position = 0; position < atom.inputs.size(); ++position) {
    description.is_predicate.push_back(declaration.is_predicate(position));
    description.is_cheap_to_bound &= !declaration.is_predicate(position) || is_cheap ||
                                     promised.monotonic.contains(position) ||
                                     promised.antimonotonic.contains(position);
  }
  return use;
}

grounder::SourceUse SourceRegistry::add_query(std::unique_ptr<Source> source) {
  Source& own = *own_sources_.emplace_back(std::move(source));
  Use& use = uses_.emplace_back(Use{&own, {}, 0, {}, &statistics_[own.declaration().name]});
  use.description = {.use = SourceUse{static_cast<std::uint32_t>(uses_.size() - 1)}, .is_query = true};
  return use.description.use;
}

void SourceRegistry::warn_about_missing_promises() {
  for (const Use& use : uses_) {
    if (const std::string advice = promise_watch_.advice_on(use, context_.symbols); !advice.empty()) {
      context_.warn(use.location, advice);
    }
  }
}

void SourceRegistry::end_snapshot() {
  if (--snapshots_ == 0) {
    sql_files_.close();
  }
}

void SourceRegistry::forget_database_rows() {
  if (sql_files_.take_was_read()) {
    cache_ = {};
    promises_ = {};
  }
}

std::uint64_t SourceRegistry::call_count() const {
  std::uint64_t calls = 0;
  std::ranges::for_each(statistics_, [&](const auto& entry) { calls += entry.second.calls; });
  return calls;
}

std::shared_ptr<const Answer> SourceRegistry::call(
    const Use& use, Tuple inputs, std::span<const hex::InputAtom> atoms,
    std::span<const grounder::SourceCall::Output> grounded_outputs) {
  const Query query{context_.symbols, inputs, atoms, use.output_arity, grounded_outputs};
  if (runs_in_parallel(use)) {
    return ask(use, query);
  }
  std::shared_ptr<const Answer> answer = evaluate(use, query);
  if (options_.checks_promises && !use.description.is_query) {
    promises_.check(use, query, answer, [&](const Query& probe) { return evaluate(use, probe); });
  }
  return answer;
}

std::shared_ptr<const Answer> SourceRegistry::evaluate(const Use& use, const Query& query) {
  context_.spend(kStepsPerCall + query.atoms.size());
  if (use.declaration().certifies) {
    return ask(use, query);
  }
  if (std::shared_ptr<const Answer> cached = cache_.find(*use.source, query)) {
    ++use.statistics->cache_hits;
    return cached;
  }
  std::shared_ptr<const Answer> answer = ask(use, query);
  cache_.add(answer);
  return answer;
}

std::shared_ptr<const Answer> SourceRegistry::ask(const Use& use, const Query& query) {
  SourceStatistics::add(use.statistics->calls, 1U);
  auto answer = std::make_shared<Answer>(use.output_arity);
  const solver::Stopwatch clock;
  try {
    use.source->evaluate(query, *answer);
  } catch (const SourceError& error) {
    throw InputError(use.location, fmt::format("the source '&{}' failed: {}\n{}", use.declaration().name,
                                               error.what(), describe_input(query)));
  }
  SourceStatistics::add(use.statistics->seconds, clock.seconds());
  if (context_.on_warning && !runs_in_parallel(use) && promise_watch_.note(use, query, *answer)) {
    context_.warn(use.location, promise_watch_.advice_on(use, context_.symbols));
  }
  return answer;
}

std::vector<SourceRegistry::PossibleOutput> SourceRegistry::possible_outputs(
    SourceUse use, Tuple inputs, std::span<const SourceAccess::InputAtom> atoms) {
  std::vector<hex::InputAtom> partial;
  for (const auto& [atom, is_fact] : atoms) {
    partial.push_back({atom, is_fact ? Truth::kYes : Truth::kUnknown, is_fact});
  }
  const Use& used = (*this)[use];
  const bool takes_one_call =
      used.properties.gives_partial_answers || std::ranges::all_of(atoms, &SourceAccess::InputAtom::is_fact);
  const auto answer =
      takes_one_call ? call(used, inputs, partial) : try_completions(used, inputs, std::move(partial));
  std::vector<PossibleOutput> outputs;
  for (grounder::Row row = 0; row < answer->tuples().size(); ++row) {
    const Tuple tuple = answer->tuples()[row];
    outputs.push_back({{tuple.begin(), tuple.end()}, answer->truth_of(tuple) == Truth::kYes});
  }
  return outputs;
}

// An atom that can only add outputs is set true, and one that can only remove them false. The others are
// tried in every combination. For a tuple-level linear source, the atoms of one predicate can change
// together.
std::shared_ptr<const Answer> SourceRegistry::try_completions(const Use& use, Tuple inputs,
                                                              std::vector<hex::InputAtom> atoms) {
  std::map<Symbol, std::vector<Truth*>> groups;
  for (auto& [atom, truth, is_fact] : atoms) {
    if (truth == Truth::kUnknown) {
      const auto [may_add, may_remove] = use.influence(inputs, atom, context_.symbols);
      truth = may_remove ? Truth::kNo : Truth::kYes;
      if (may_add && may_remove) {
        groups[use.properties.is_tuple_level_linear ? Symbol::constant(context_.symbols.name(atom)) : atom]
            .push_back(&truth);
      }
    }
  }
  auto possible = std::make_shared<Answer>(use.output_arity);
  for (bool has_next = true; has_next;) {
    const auto answer = call(use, inputs, atoms);
    for (grounder::Row row = 0; row < answer->tuples().size(); ++row) {
      possible->add(answer->tuples()[row], Truth::kUnknown);
    }
    // Count up in binary.
    has_next = false;
    for (auto group = groups.begin(); group != groups.end() && !has_next; ++group) {
      has_next = *group->second.front() == Truth::kNo;
      std::ranges::for_each(group->second,
                            [&](Truth* truth) { *truth = has_next ? Truth::kYes : Truth::kNo; });
    }
  }
  return possible;
}

}  // namespace hexane::hex
