#include "solver/core/implication_graph.hpp"

namespace hexane::solver {

bool ImplicationGraph::propagate(std::vector<Literal>& conflict) {
  std::uint32_t next = propagated_;
  bool is_consistent = true;
  while (is_consistent && next < assignment_.size()) {
    const Literal literal = assignment_.trail()[next++];
    if (next < assignment_.size()) {
      nogoods_.prefetch_lists(assignment_.trail()[next]);
    }
    if (next + 2 < assignment_.size()) {
      nogoods_.prefetch_list_heads(assignment_.trail()[next + 2]);
    }
    is_consistent = nogoods_.propagate(literal, assignment_, conflict) &&
                    weights_.propagate(literal, assignment_, conflict);
  }
  propagations_ += next - propagated_;
  propagated_ = next;
  return is_consistent;
}

Literals ImplicationGraph::causes_from_propagator(Literal literal) {
  const Reason reason = assignment_.reason(literal);
  return reason.kind == Reason::Kind::kLazy ? lazy_reasons_.causes(literal, assignment_)
                                            : assignment_.recorded(reason);
}

}  // namespace hexane::solver
