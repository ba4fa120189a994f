#include "tools/control/parts.hpp"

#include "grounder/solving_steps/part_instance.hpp"

namespace hexane::tools {

grounder::ast::Program Parts::batch_of(std::span<const PartCall> calls) {
  if (text_.query) {
    throw grounder::InputError(text_.query->location,
                               "a program that is solved in steps cannot have a query");
  }
  for (std::size_t position = parts_.size(); position < text_.parts.size(); ++position) {
    const grounder::ast::Part& part = text_.parts[position];
    parts_.emplace(std::pair(part.name, part.parameters.size()), &part);
  }
  std::vector<grounder::PartInstance> instances;
  for (const auto& [name, arguments] : calls) {
    if (arguments.empty() && context_.symbols.text(name) == "base") {
      instances.push_back({text_.facts, text_.statements});
    }
    for (auto [next, end] = parts_.equal_range({name, arguments.size()}); next != end; ++next) {
      const grounder::ast::Part& part = *next->second;
      instances.push_back({part.facts, part.statements});
      for (std::size_t position = 0; position < arguments.size(); ++position) {
        instances.back().parameters.emplace_back(part.parameters[position], arguments[position]);
      }
    }
  }
  grounder::ast::Program batch{.constants = text_.constants,
                               .shown = text_.shown,
                               .projected = text_.projected,
                               .defined = text_.defined,
                               .theories = text_.theories,
                               .higher_order_atom = text_.higher_order_atom};
  grounder::append_instances(instances, batch, context_);
  return batch;
}

}  // namespace hexane::tools
