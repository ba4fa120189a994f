#pragma once

#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <vector>

#include "hex/sources/use.hpp"

namespace hexane::hex {

/// Tests the properties of sources against their calls (`--check-sources`).
///
/// A run that trusts a promise avoids the very calls that would break it. So each call is compared with some
/// earlier ones, and with a few extra ones that differ from it in one atom.
class PromiseCheck {
 public:
  using Evaluate = std::function<std::shared_ptr<const Answer>(const Query&)>;

  /// Throws an `InputError` that shows the inputs, if a promise is broken.
  void check(const Use& use, const Query& query, const std::shared_ptr<const Answer>& answer,
             const Evaluate& evaluate);

  struct Call {
    /// The atoms that are not false.
    std::map<Symbol, Truth> atoms;
    std::shared_ptr<const Answer> answer;
  };

 private:
  struct History {
    std::deque<Call> calls;
    std::size_t next_flip = 0;
  };

  static void record(const Use& use, const Query& query, std::shared_ptr<const Answer> answer,
                     History& history);

  std::map<std::pair<const Use*, std::vector<Symbol>>, History> histories_;
};

}  // namespace hexane::hex
