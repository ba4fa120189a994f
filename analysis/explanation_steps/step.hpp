#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "grounder/symbols/symbol.hpp"
#include "grounder/syntax/ast.hpp"
#include "grounder/syntax/source_files.hpp"

namespace hexane::analysis {

/// One sentence of the argument for why there is no answer set.
struct Step {
  enum class Kind : std::uint8_t {
    kDerived,
    kRuledOut,
    kViolated,
    kDeadEnd,
    kCount,
    kLoop,
    kSource,
    kSearch,
  };
  struct Conclusion {
    grounder::Symbol atom;
    bool holds = false;
  };

  Kind kind = Kind::kDerived;
  std::string text;
  /// The statement that it speaks of.
  grounder::Location rule;
  /// That statement with values for its variables. Empty if the step is about no instance.
  std::string instance;
  /// The positions of earlier steps. The given facts are used without a step.
  std::vector<std::size_t> uses;

  /// The values of the instance's variables.
  std::vector<std::pair<grounder::Name, grounder::Symbol>> values;
  /// What the text says of single atoms. A step without any only prepares a later one.
  std::vector<Conclusion> conclusions;
  /// Whether it shows that what it uses cannot all be.
  bool is_contradiction = false;
  /// If it holds only in a case, the position of the step that supposes the case. A contradiction ends the
  /// case, and its conclusion holds outside.
  std::optional<std::size_t> supposition;
  /// The given facts that it uses.
  std::vector<grounder::ast::Fact> facts;
  /// The end of `text`, which speaks of the steps that are folded into this one.
  std::string likewise;

  // The user's own words, which a `Phrasebook` puts in.
  std::string comment;
  std::string sentence;
  /// The text for a reader who knows no ASP.
  std::string plain;
  /// Whether that is enough without the instance.
  bool is_plain_enough = false;
};

struct Argument {
  std::vector<Step> steps;
  /// How many repeated or routine steps are left out.
  std::size_t omitted = 0;
};

/// How many steps an argument may have.
struct StepLimit {
  static constexpr std::size_t kAll = ~std::size_t{0};

  /// Without a value, as many as fit a screen.
  std::optional<std::size_t> count;

  bool is_all() const { return count == kAll; }
  bool is_none() const { return count == 0; }
};

}  // namespace hexane::analysis
