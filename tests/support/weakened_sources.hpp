#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <memory>
#include <utility>

#include "hex/sources/built_in.hpp"
#include "tests/support/solve.hpp"

namespace hexane::tests {

/// A source that answers as another does, under a different declaration.
class Redeclared final : public hex::Source {
 public:
  Redeclared(hex::Declaration declaration, std::unique_ptr<hex::Source> inner)
      : Source(std::move(declaration)), inner_(std::move(inner)) {}

  void evaluate(const hex::Query& query, hex::Answer& answer) override {
    EXPECT_TRUE(declaration().properties.gives_partial_answers ||
                std::ranges::count(query.atoms, hex::Truth::kUnknown, &hex::InputAtom::truth) == 0)
        << "a source that needs complete input got an unknown atom";
    inner_->evaluate(query, answer);
  }

 private:
  std::unique_ptr<hex::Source> inner_;
};

using Weaken = void (*)(hex::Properties&);

inline AddSources weakened_built_ins(Weaken weaken) {
  return [weaken](hex::SourceRegistry& registry) {
    for (std::unique_ptr<hex::Source>& source : hex::predicate_sources()) {
      hex::Declaration declaration = source->declaration();
      weaken(declaration.properties);
      registry.add(std::make_unique<Redeclared>(std::move(declaration), std::move(source)));
    }
  };
}

inline void drop_all(hex::Properties& properties) {
  properties = {};
}

}  // namespace hexane::tests
