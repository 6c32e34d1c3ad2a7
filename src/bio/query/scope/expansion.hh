#pragma once

#include <gecode/graph/bio/scope.hh>
#include <gecode/graph/bits.hh>

namespace Gecode::Graphs {

/// The entities at one side of a transform.
std::vector<int> substratesOf(const Network& network, int transform);
std::vector<int> productsOf(const Network& network, int transform);

/// The entities and transforms that a query may use if these nodes are idle. Throws InputError for a bad query.
Bitset usableNodes(const Network& network, const ScopeQuery& query, const std::vector<int>& idle);

/// ScopeAnswer::firstStep, within the usable nodes.
std::vector<int> expand(const Network& network, const ScopeQuery& query, BitSpan usable);

/// The nodes that were reached, by their first step. Within one, transforms come first.
std::vector<int> inOrderOfSteps(const Network& network, const std::vector<int>& firstStep);

/// Whether the targets can be made, and if so with which nodes. The network and the query must outlive it.
Question questionOf(const Network& network, const ScopeQuery& query);

}  // namespace Gecode::Graphs
