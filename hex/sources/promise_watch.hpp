#pragma once

#include <map>
#include <memory>
#include <string>
#include <unordered_map>
#include <vector>

#include "hex/sources/call_log.hpp"
#include "hex/sources/use.hpp"

namespace hexane::hex {

/// Finds the promises that a source without any might make. They are only told to the user, and never used.
class PromiseWatch {
 public:
  /// Returns true once for a use: when it has had so many calls that the user should know.
  bool note(const Use& use, const Query& query, const Answer& answer);
  /// Empty unless the use has had a fair number of calls.
  std::string advice_on(const Use& use, const grounder::SymbolTable& symbols) const;

 private:
  struct Record {
    std::vector<std::string> fitting_tags(const Use& use, const grounder::SymbolTable& symbols) const;

    std::uint64_t calls = 0;
    /// Input atoms and outputs, of all calls together.
    std::uint64_t size = 0;
    std::map<std::vector<Symbol>, CallLog> logs;  // by the inputs
    Evidence functional;
    bool is_closed = false;
    bool teaches = false;
  };

  std::unordered_map<const Use*, Record> records_;
};

}  // namespace hexane::hex
