#pragma once

#include <gecode/graph/var.hh>
#include <gecode/graph/weights.hh>
#include <gecode/int.hh>

/// What follows from a path having at least some number of edges. The search's own bound knows only the shortest ways.
namespace Gecode::Graphs {

/// `length`, or one more if the graph is bipartite and every path between these ends has the other parity.
int leastLength(const GraphVar& x, const IntVar& source, const IntVar& target, int length);

/// No path within `graph` that has at least `length` edges weighs less.
long long leastWeight(const Subgraph& graph, const GraphWeights& weights, int length);

}  // namespace Gecode::Graphs
