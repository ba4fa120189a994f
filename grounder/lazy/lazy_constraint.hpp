#pragma once

#include "grounder/instantiate/database.hpp"

namespace hexane::grounder::lazy {

/// Adds a constraint to the ground program without its instances. It is *kept back*, and the search makes an
/// instance only when that is about to be violated. Requires `Body::is_possible_for` and complete relations.
///
/// This is sound because a constraint derives nothing: the answer sets are those of the other rules that
/// violate no instance. Each literal that an instance can have becomes a `Constraint` of a kind of its own,
/// and those of one instance clash.
///
/// `size` is the estimated number of instances.
void keep_back(const FlatRule& constraint, double size, Database& database);

}  // namespace hexane::grounder::lazy
