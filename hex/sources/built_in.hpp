#pragma once

#include <memory>
#include <vector>

#include "grounder/context.hpp"
#include "hex/sources/source.hpp"

namespace hexane::hex {

using SourceList = std::vector<std::unique_ptr<Source>>;

/// `&id`, `&neg`, `&even`, `&count`, `&diff` and `&reach`.
SourceList predicate_sources();

/// `&concat`, `&length` and `&substring`.
SourceList text_sources();

/// `&csv`. Each external atom has its own, since file names are relative to the atom's `place`.
std::unique_ptr<Source> make_csv_source(grounder::Location place, grounder::Context& context);

/// A source that is just a function.
class FunctionSource final : public Source {
 public:
  using Function = void (*)(const Query&, Answer&);

  FunctionSource(Declaration declaration, Function function)
      : Source(std::move(declaration)), function_(function) {}
  void evaluate(const Query& query, Answer& answer) override { function_(query, answer); }

 private:
  Function function_;
};

}  // namespace hexane::hex
