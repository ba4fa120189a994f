#pragma once

#include <memory>
#include <string>
#include <unordered_map>
#include <vector>

#include "hex/sources/use.hpp"

namespace hexane::hex {

/// Finds the promises that a source without any might make. They are only told to the user, and never used.
class PromiseWatch {
 public:
  /// Returns true once for a use: when it has had so many calls that the user should know.
  bool note(const Use& use, const Query& query, const std::shared_ptr<const Answer>& answer);
  /// Empty unless the use has had a fair number of calls.
  std::string advice_on(const Use& use, const grounder::SymbolTable& symbols) const;

 private:
  /// A promise is worth naming if a change of the answer has borne it out, and none has broken it.
  struct Evidence {
    bool is_supported = false;
    bool is_refuted = false;

    bool holds() const { return is_supported && !is_refuted; }
    void note(bool agrees) { (agrees ? is_supported : is_refuted) = true; }
  };

  /// Each call is compared with the one before, which is cheap.
  struct Record {
    void compare(const Use& use, const Query& query, const Answer& now);
    void note_change(const Use& use, const Query& query, Tuple output, bool is_gained);

    std::uint64_t calls = 0;
    std::vector<Symbol> inputs;
    std::vector<InputAtom> atoms;
    std::shared_ptr<const Answer> answer;
    std::vector<InputAtom> changed;
    /// By input position.
    std::vector<Evidence> monotonic;
    std::vector<Evidence> antimonotonic;
    Evidence linear;
    Evidence functional;
    bool teaches = false;
  };

  std::unordered_map<const Use*, Record> records_;
};

}  // namespace hexane::hex
