#pragma once

#include "bio/query/match/instance.hh"

namespace Gecode::Graphs {

/// Of the matches that differ only in the directions in which they use reactions, keeps the one whose first such
/// reaction runs forward. They arise where either twin would do for a node, and from the symmetries of the pattern that
/// reverse a reaction. The space must keep the instance alive.
void preferForwardTwins(Space& home, const MapVar& f, const MatchInstance& instance);

}  // namespace Gecode::Graphs
