#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "grounder/context.hpp"
#include "grounder/source_access.hpp"
#include "hex/sources/answer_cache.hpp"
#include "hex/sources/promise_check.hpp"
#include "hex/sources/promise_watch.hpp"
#include "hex/sources/sql_source.hpp"
#include "hex/sources/term_mutex.hpp"

namespace hexane::hex {

/// Which learning functions are on. The answer sets are the same with any choice.
struct Learning {
  /// Call a source as soon as its inputs are assigned, not only on a complete assignment.
  bool input_output = true;
  bool monotonicity = true;
  bool linearity = true;
  bool functionality = true;
  /// Use the nogoods that a source gives.
  bool source_nogoods = true;
  /// Call a source under partial assignments, and use such calls to minimise nogoods.
  bool partial_evaluation = true;
};

struct SourceOptions {
  Learning learning;
  bool checks_promises = false;
};

/// The sources of one run, and the external atoms that use them. All calls go through here.
class SourceRegistry final : public grounder::SourceAccess {
 public:
  /// Starts with the built-in sources.
  explicit SourceRegistry(grounder::Context& context);

  /// Replaces a source of the same name. Call it before grounding.
  void add(std::unique_ptr<Source> source);

  /// Whether a source of this name has been added. One that has takes the place of `&csv` or `&sql`.
  bool has(std::string_view name) const { return sources_.contains(name); }
  /// Makes the source of a query atom, or throws an `InputError`.
  using QueryFactory = std::function<std::unique_ptr<Source>(const grounder::ast::ExternalAtom&)>;
  /// Each program has its own, since its constants apply to its subprograms.
  using Queries = std::shared_ptr<QueryFactory>;
  void answer_queries_with(Queries queries) { queries_ = std::move(queries); }
  const Queries& queries() const { return queries_; }

  /// While it lives, the query atoms that are grounded are those of another program.
  class QueryScope {
   public:
    QueryScope(SourceRegistry& sources, Queries queries)
        : sources_(sources), outer_(std::exchange(sources.queries_, std::move(queries))) {}
    QueryScope(const QueryScope&) = delete;
    QueryScope& operator=(const QueryScope&) = delete;
    ~QueryScope() { sources_.queries_ = std::move(outer_); }

   private:
    SourceRegistry& sources_;
    Queries outer_;
  };

  /// For a query atom that stands in no text, and that the caller puts into a ground program.
  grounder::SourceUse add_query(std::unique_ptr<Source> source);

  const Use& operator[](grounder::SourceUse use) const { return uses_[static_cast<std::uint32_t>(use)]; }
  /// Throws an `InputError` at the external atom if the source fails.
  std::shared_ptr<const Answer> call(const Use& use, Tuple inputs, std::span<const hex::InputAtom> atoms,
                                     std::span<const grounder::SourceCall::Output> grounded_outputs = {});

  /// Threads that search hold this while they use a source, or the table of terms.
  TermMutex& mutex() { return mutex_; }
  void set_thread_count(std::size_t threads) { has_threads_ = threads > 1; }
  /// Whether `call` needs only a share of the mutex. It then does without the cache.
  bool runs_in_parallel(const Use& use) const { return has_threads_ && can_run_in_parallel(use); }
  bool can_run_in_parallel(const Use& use) const {
    return use.declaration().is_reentrant && !options_.checks_promises;
  }
  SourceOptions& options() { return options_; }
  grounder::Context& context() const { return context_; }
  /// By name, for the sources that the program uses.
  const std::map<std::string, SourceStatistics>& statistics() const { return statistics_; }
  std::uint64_t call_count() const;
  /// For a run that has reached a limit.
  void warn_about_missing_promises();
  /// Lets the next calls see what has changed in the databases since they were read.
  void forget_database_rows();

  Description describe(const grounder::ast::ExternalAtom& atom) override;
  std::vector<PossibleOutput> possible_outputs(grounder::SourceUse use, Tuple inputs,
                                               std::span<const SourceAccess::InputAtom> atoms) override;
  void begin_snapshot() override { ++snapshots_; }
  void end_snapshot() override;

 private:
  Source& find(const grounder::ast::ExternalAtom& atom);
  std::shared_ptr<const Answer> ask(const Use& use, const Query& query);
  const Use& add_use(const grounder::ast::ExternalAtom& atom);
  std::shared_ptr<const Answer> evaluate(const Use& use, const Query& query);
  std::shared_ptr<const Answer> try_completions(const Use& use, Tuple inputs,
                                                std::vector<hex::InputAtom> atoms);

  grounder::Context& context_;
  SourceOptions options_;
  TermMutex mutex_;
  bool has_threads_ = false;
  std::map<std::string, std::unique_ptr<Source>, std::less<>> sources_;
  Queries queries_;
  SqlFiles sql_files_{context_};
  std::size_t snapshots_ = 0;
  /// Each serves one external atom.
  std::vector<std::unique_ptr<Source>> own_sources_;
  std::deque<Use> uses_;
  /// A rule may be grounded many times. A pool gives several uses one location, and their inputs tell them
  /// apart.
  std::map<std::tuple<grounder::Location, grounder::Name, std::vector<Symbol>, std::size_t, Queries>,
           const Use*>
      known_uses_;
  std::map<std::string, SourceStatistics> statistics_;
  AnswerCache cache_;
  PromiseCheck promises_;
  PromiseWatch promise_watch_;
};

}  // namespace hexane::hex
