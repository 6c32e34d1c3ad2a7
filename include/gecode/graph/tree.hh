#pragma once

#include <gecode/graph/var.hh>
#include <gecode/graph/weights.hh>
#include <gecode/int.hh>

/// \file
/// Forests, trees and cycles. The shape is that of the whole of `x`: require the nodes that it must span. With weights,
/// `cost` is the exact weight of `x`, and its upper bound removes the nodes and edges that are too dear. Weights of
/// another graph throw Graphs::ArgumentSizeMismatch.
namespace Gecode {

/// `x` has no cycle: it is a forest if undirected and a DAG if directed. A loop is a cycle, and so are two parallel
/// undirected edges. The empty graph is acyclic. Complete.
GECODE_GRAPH_EXPORT void acyclic(Home home, GraphVar x);

/// Ignoring direction, `x` is connected and has no cycle. A lone node is a tree; the empty graph is not. Complete
/// without weights.
GECODE_GRAPH_EXPORT void tree(Home home, GraphVar x);
GECODE_GRAPH_EXPORT void tree(Home home, GraphVar x, const GraphWeights& weights, IntVar cost);

/// `x` is a tree that holds the terminals and has no other leaves. It filters more than tree(), and where no weight is
/// negative it keeps a lightest tree that holds them. Throws Graphs::IllegalArgument if there is no terminal.
GECODE_GRAPH_EXPORT void steinerTree(Home home, GraphVar x, const IntSet& terminals, const GraphWeights& weights,
                                     IntVar cost);

/// `x` is a tree that holds `root`, and its arcs lead away from the root. If undirected, a tree that holds `root`.
GECODE_GRAPH_EXPORT void arborescence(Home home, GraphVar x, int root);
GECODE_GRAPH_EXPORT void arborescence(Home home, GraphVar x, IntVar root);
GECODE_GRAPH_EXPORT void arborescence(Home home, GraphVar x, int root, const GraphWeights& weights, IntVar cost);
GECODE_GRAPH_EXPORT void arborescence(Home home, GraphVar x, IntVar root, const GraphWeights& weights, IntVar cost);

/// `x` is one simple cycle, which follows the arcs if directed. The shortest are a node with a loop, and two nodes with
/// two edges between them. The empty graph and a lone node are not cycles.
GECODE_GRAPH_EXPORT void cycle(Home home, GraphVar x);
GECODE_GRAPH_EXPORT void cycle(Home home, GraphVar x, const GraphWeights& weights, IntVar cost);

/// Branchers for minimising `cost`, guided by the bounds of the weighted constraint of the same name; branchTree() also
/// serves steinerTree(). Where its heuristic finds a value that `cost` allows, each first branches on `x` being that
/// value or not. Each assigns all of `x` and reaches every solution once, whatever else is posted.
GECODE_GRAPH_EXPORT void branchTree(Home home, GraphVar x, const GraphWeights& weights, IntVar cost);
GECODE_GRAPH_EXPORT void branchArborescence(Home home, GraphVar x, int root, const GraphWeights& weights, IntVar cost);
GECODE_GRAPH_EXPORT void branchArborescence(Home home, GraphVar x, IntVar root, const GraphWeights& weights,
                                            IntVar cost);
GECODE_GRAPH_EXPORT void branchCycle(Home home, GraphVar x, const GraphWeights& weights, IntVar cost);

}  // namespace Gecode
