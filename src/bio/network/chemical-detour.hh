#pragma once

#include <gecode/graph/bio/network.hh>
#include <vector>

namespace Gecode::Graphs {

/// A place where a path leaves the atoms that it was following.
struct Detour {
  int compound, transform;
  /// Whether the transform uses the compound on the side; otherwise it makes it so.
  bool isCosubstrate;
};

/// The steps of a path, given by its edges in order, that are far dearer than the main step of their transform.
std::vector<Detour> findDetours(const Network& network, const std::vector<int>& edges);

}  // namespace Gecode::Graphs
