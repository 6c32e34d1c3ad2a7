#pragma once

/// \file
/// Constraints on single nodes and edges, channels to Gecode's variables, counts and sums. A constant node or edge that
/// the reference graph does not have throws Graphs::OutOfLimits.

#include <gecode/graph/weights.hh>
#include <gecode/set.hh>

namespace Gecode {

/// `x` has the node. A variable may have values that are no nodes; no graph has those.
GECODE_GRAPH_EXPORT void hasNode(Home home, GraphVar x, int node);
GECODE_GRAPH_EXPORT void hasNode(Home home, GraphVar x, int node, Reify reify);
GECODE_GRAPH_EXPORT void hasNode(Home home, GraphVar x, IntVar node);
GECODE_GRAPH_EXPORT void hasNode(Home home, GraphVar x, IntVar node, Reify reify);

/// `x` has the edge, and so its ends. A variable may have values that are no edges; no graph has those.
GECODE_GRAPH_EXPORT void hasEdge(Home home, GraphVar x, int edge);
GECODE_GRAPH_EXPORT void hasEdge(Home home, GraphVar x, int edge, Reify reify);
GECODE_GRAPH_EXPORT void hasEdge(Home home, GraphVar x, IntVar edge);
GECODE_GRAPH_EXPORT void hasEdge(Home home, GraphVar x, IntVar edge, Reify reify);

/// The negation of hasNode().
GECODE_GRAPH_EXPORT void lacksNode(Home home, GraphVar x, int node);
GECODE_GRAPH_EXPORT void lacksNode(Home home, GraphVar x, int node, Reify reify);
GECODE_GRAPH_EXPORT void lacksNode(Home home, GraphVar x, IntVar node);
GECODE_GRAPH_EXPORT void lacksNode(Home home, GraphVar x, IntVar node, Reify reify);

/// The negation of hasEdge().
GECODE_GRAPH_EXPORT void lacksEdge(Home home, GraphVar x, int edge);
GECODE_GRAPH_EXPORT void lacksEdge(Home home, GraphVar x, int edge, Reify reify);
GECODE_GRAPH_EXPORT void lacksEdge(Home home, GraphVar x, IntVar edge);
GECODE_GRAPH_EXPORT void lacksEdge(Home home, GraphVar x, IntVar edge, Reify reify);

/// `has[i]` is 1 exactly if `x` has node, or edge, i. Throws Graphs::ArgumentSizeMismatch unless there is one variable
/// for each in the reference graph.
GECODE_GRAPH_EXPORT void channelNodes(Home home, GraphVar x, const BoolVarArgs& has);
GECODE_GRAPH_EXPORT void channelEdges(Home home, GraphVar x, const BoolVarArgs& has);
/// The set is that of the nodes, or edges, of `x`.
GECODE_GRAPH_EXPORT void channelNodes(Home home, GraphVar x, SetVar nodes);
GECODE_GRAPH_EXPORT void channelEdges(Home home, GraphVar x, SetVar edges);

/// `x` has `count` nodes, or edges; with `among`, only those are counted.
GECODE_GRAPH_EXPORT void nodeCount(Home home, GraphVar x, IntVar count);
GECODE_GRAPH_EXPORT void nodeCount(Home home, GraphVar x, const IntSet& among, IntVar count);
GECODE_GRAPH_EXPORT void edgeCount(Home home, GraphVar x, IntVar count);
GECODE_GRAPH_EXPORT void edgeCount(Home home, GraphVar x, const IntSet& among, IntVar count);

/// `x` has `count` edge ends at the node, so a loop counts twice. A node that `x` lacks has degree 0.
GECODE_GRAPH_EXPORT void degree(Home home, GraphVar x, int node, IntVar count);
/// `x` has `count` arcs that enter, or leave, the node. In an undirected graph both are degree().
GECODE_GRAPH_EXPORT void inDegree(Home home, GraphVar x, int node, IntVar count);
GECODE_GRAPH_EXPORT void outDegree(Home home, GraphVar x, int node, IntVar count);
/// The same for every node at once, which is much faster than a constraint for each. Throws
/// Graphs::ArgumentSizeMismatch unless there is one variable for each node of the reference graph.
GECODE_GRAPH_EXPORT void degree(Home home, GraphVar x, const IntVarArgs& counts);
GECODE_GRAPH_EXPORT void inDegree(Home home, GraphVar x, const IntVarArgs& counts);
GECODE_GRAPH_EXPORT void outDegree(Home home, GraphVar x, const IntVarArgs& counts);

/// The nodes and edges of `x` weigh `total` together. Sums are exact: a graph whose weight is beyond Gecode's integers
/// is no solution.
GECODE_GRAPH_EXPORT void weights(Home home, GraphVar x, const GraphWeights& weights, IntVar total);

}  // namespace Gecode
