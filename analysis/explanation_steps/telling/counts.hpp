#pragma once

#include <set>
#include <string>

#include "analysis/explanation_steps/instances/instance_graph.hpp"

/// Words for aggregates.
namespace hexane::analysis::steps {

/// Whether the user wrote it as a count or another aggregate.
bool is_counting(const Aggregate& aggregate);

/// As in `the sum`.
std::string name_of(const Tally& tally);

/// As in `at most 4`: the end of the span that decides the bounds.
std::string describe_span(const Tally& tally, Span span, const SymbolTable& symbols);

/// As in `the count must be at least 1`.
std::string describe_requirement(const Tally& tally, bool keeps_bounds, const SymbolTable& symbols);

/// As in `with in(a,1) and in(b,1) it is at least 2`, where `subject` is `it`: what the `known` literals make
/// of an aggregate.
std::string describe_evidence(const GroundAggregate& aggregate, const std::set<Literal>& known,
                              const std::string& subject, const InstanceGraph& graph);

/// As in `in(a,1) and in(b,1)`: its elements that are true with the `known` literals.
std::string describe_counted(const GroundAggregate& aggregate, const std::set<Literal>& known,
                             const InstanceGraph& graph);

}  // namespace hexane::analysis::steps
