#pragma once

#include "core/match/problem.hh"

/// The filtering rules of matching, which both its propagators and its preparation use. Those that edit domains return
/// false if one becomes empty, and remove less once they are stopped.
namespace Gecode::Graphs {

/// Pattern nodes, each with its relation to one other node.
using Group = std::vector<Link>;

/// The groups around `node` on which the problem's filter checks a rule.
std::vector<Group> groupsAround(const MatchProblem& problem, MapView f, int node);

/// Whether the group has as many possible images around `supports` as it has nodes: C2 to C5.
bool hasEnoughImages(const Group& group, MapView f, const Supports& supports);
/// Whether the group has distinct images around `supports`: LAD. Adds to `work`.
bool hasDistinctImages(const Group& group, MapView f, const Supports& supports, std::int64_t& work);

/// C1 by counting: finds the Hall sets that are unions of the smallest domains.
bool removeCountedHallSets(MapView f, MapEdit& edit);
/// C1 by matching (Regin 1994): keeps only the values that some injective map uses.
bool removeUnmatchedValues(MapView f, MapEdit& edit);

/// Removes the values of `node` that `unsupported` picks.
template <class Unsupported>
bool removeIf(MapView f, MapEdit& edit, int node, std::vector<int>& doomed, Unsupported unsupported) {
  doomed.clear();
  for (const int value : f.domain(node))
    if (unsupported(value)) doomed.push_back(value);
  return doomed.empty() || edit.remove(node, MapDomain(doomed));
}

}  // namespace Gecode::Graphs
