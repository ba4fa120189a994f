#pragma once

#include <atomic>
#include <cstdint>
#include <exception>
#include <functional>
#include <limits>
#include <map>
#include <set>
#include <stop_token>
#include <string>
#include <utility>

#include "grounder/functions.hpp"
#include "grounder/profile.hpp"
#include "grounder/symbols/symbol_table.hpp"
#include "grounder/syntax/source_files.hpp"
#include "grounder/tables/table_name.hpp"
#include "grounder/warnings.hpp"
#include "solver/support/interrupt.hpp"
#include "solver/techniques.hpp"

namespace hexane::grounder {

/// Ends a grounding that has used up `Context::effort_left`.
class OutOfEffort : public std::exception {
 public:
  const char* what() const noexcept override { return "the grounding is too large"; }
};

inline constexpr std::uint32_t kMaxTermDepth = 10000;

/// What the programs of one run share.
struct Context {
  /// Counts work, in units of about one join match. Throws if it is to stop.
  void spend(std::uint64_t effort) {
    solver::throw_if_stopped(stop);
    if (effort > effort_left) {
      throw OutOfEffort();
    }
    effort_left -= effort;
  }

  void work_on(Location rule) {
    current_rule.store(rule, std::memory_order_relaxed);
    if (profile != nullptr) {
      profile->switch_to(rule);
    }
  }

  bool warns_of(Warning kind) const { return on_warning && warning_kinds.has(kind); }

  /// Each place gets one warning at most.
  void warn(Location location, const std::string& message, Warning kind = Warning::kOther) {
    if (warns_of(kind) && !files.is_concealed(location) && warned.insert(location).second) {
      on_warning(location, message);
    }
  }

  SymbolTable symbols;
  SourceFiles files;
  Functions functions;
  /// By the name of the hidden predicate that has their rows.
  std::map<Name, TableName> tables;
  /// A request on this token makes long work throw `solver::Interrupted`.
  std::stop_token stop;
  solver::Techniques techniques;
  /// The rule that is being grounded, if any, so that a limit or a progress line can name it.
  std::atomic<Location> current_rule{Location()};
  Profile* profile = nullptr;
  /// Deeper terms are refused, because the passes over the syntax tree recurse. This many need a `Worker`.
  std::uint32_t max_term_depth = kMaxTermDepth;
  /// Python can register further ones.
  std::set<std::string, std::less<>> script_languages{"python"};
  std::function<void(Location, const std::string&)> on_warning;
  WarningKinds warning_kinds;
  std::set<Location> warned;
  std::uint64_t effort_left = std::numeric_limits<std::uint64_t>::max();
};

/// While it lives, there are no warnings.
class Silence {
 public:
  explicit Silence(Context& context)
      : context_(context), on_warning_(std::exchange(context.on_warning, nullptr)) {}
  Silence(const Silence&) = delete;
  Silence& operator=(const Silence&) = delete;
  ~Silence() { context_.on_warning = std::move(on_warning_); }

 private:
  Context& context_;
  decltype(Context::on_warning) on_warning_;
};

}  // namespace hexane::grounder
