#pragma once

#include <memory>
#include <vector>

#include "hex/sources/source.hpp"

namespace hexane::hex {

using SourceList = std::vector<std::unique_ptr<Source>>;

/// `&id`, `&neg`, `&even`, `&count`, `&diff` and `&reach`.
SourceList predicate_sources();

/// `&concat`, `&length` and `&substring`.
SourceList text_sources();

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
