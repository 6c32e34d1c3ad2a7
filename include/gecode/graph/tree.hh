#pragma once

#include <gecode/graph/var.hh>
#include <gecode/graph/weights.hh>
#include <gecode/int.hh>

/// \file
/// Forests, trees and cycles. The shape is that of the whole of `x`: require the nodes that it must span. With weights,
/// `cost` is the exact weight of `x`, and its upper bound removes the nodes and edges that are too dear. Weights of
/// another graph throw Graphs::ArgumentSizeMismatch. The level IPL_BASIC, or IPL_VAL, leaves out the bounds on the cost
/// beyond the plain sum, and a cycle's checks of the whole graph.
namespace Gecode {

/// A weighted tree or connected graph that has been posted, as branch() takes it. Like a variable, it belongs to one
/// space.
struct TreeGuide {
  /// Only an Arborescence follows the direction of arcs, and heeds `root`.
  enum class Shape { Connected, Tree, Arborescence };

  Shape shape;
  GraphVar x;
  GraphWeights weights;
  IntVar cost, root;
};

/// The same for a weighted cycle.
struct CycleGuide {
  GraphVar x;
  GraphWeights weights;
  IntVar cost;
};

/// `x` has no cycle: it is a forest if undirected and a DAG if directed. A loop is a cycle, and so are two parallel
/// undirected edges. The empty graph is acyclic. Complete.
GECODE_GRAPH_EXPORT void acyclic(Home home, GraphVar x);

/// Ignoring direction, `x` is connected and has no cycle. A lone node is a tree; the empty graph is not. Complete
/// without weights.
GECODE_GRAPH_EXPORT void tree(Home home, GraphVar x);
GECODE_GRAPH_EXPORT TreeGuide tree(Home home, GraphVar x, const GraphWeights& weights, IntVar cost,
                                   IntPropLevel level = IPL_DEF);

/// `x` is a tree that holds the terminals and has no other leaves. It filters more than tree(), and where no weight is
/// negative it keeps a lightest tree that holds them. Throws Graphs::IllegalArgument if there is no terminal.
GECODE_GRAPH_EXPORT TreeGuide steinerTree(Home home, GraphVar x, const IntSet& terminals, const GraphWeights& weights,
                                          IntVar cost, IntPropLevel level = IPL_DEF);
/// The same, but `otherLeaves` may be leaves too, and there need be no terminal. With the nodes of negative weight as
/// these, it is the prize-collecting Steiner tree problem.
GECODE_GRAPH_EXPORT TreeGuide steinerTree(Home home, GraphVar x, const IntSet& terminals, const IntSet& otherLeaves,
                                          const GraphWeights& weights, IntVar cost, IntPropLevel level = IPL_DEF);

/// `x` is a tree that holds `root`, and its arcs lead away from the root. If undirected, a tree that holds `root`.
GECODE_GRAPH_EXPORT void arborescence(Home home, GraphVar x, int root);
GECODE_GRAPH_EXPORT void arborescence(Home home, GraphVar x, IntVar root);
GECODE_GRAPH_EXPORT TreeGuide arborescence(Home home, GraphVar x, int root, const GraphWeights& weights, IntVar cost,
                                           IntPropLevel level = IPL_DEF);
GECODE_GRAPH_EXPORT TreeGuide arborescence(Home home, GraphVar x, IntVar root, const GraphWeights& weights, IntVar cost,
                                           IntPropLevel level = IPL_DEF);

/// `x` is one simple cycle, which follows the arcs if directed. The shortest are a node with a loop, and two nodes with
/// two edges between them. The empty graph and a lone node are not cycles.
GECODE_GRAPH_EXPORT void cycle(Home home, GraphVar x);
GECODE_GRAPH_EXPORT void cycle(Home home, GraphVar x, IntPropLevel level);
GECODE_GRAPH_EXPORT CycleGuide cycle(Home home, GraphVar x, const GraphWeights& weights, IntVar cost,
                                     IntPropLevel level = IPL_DEF);

/// Branchers for minimising the cost, guided by the constraint's bound. Where its heuristic finds a value that the cost
/// allows, each first branches on `x` being that value or not. Each assigns all of `x` and reaches every solution once,
/// whatever else is posted.
GECODE_GRAPH_EXPORT void branch(Home home, const TreeGuide& guide);
GECODE_GRAPH_EXPORT void branch(Home home, const CycleGuide& guide);
/// The same without a guide; branchTree() also serves steinerTree().
GECODE_GRAPH_EXPORT void branchTree(Home home, GraphVar x, const GraphWeights& weights, IntVar cost);
GECODE_GRAPH_EXPORT void branchArborescence(Home home, GraphVar x, int root, const GraphWeights& weights, IntVar cost);
GECODE_GRAPH_EXPORT void branchArborescence(Home home, GraphVar x, IntVar root, const GraphWeights& weights,
                                            IntVar cost);
GECODE_GRAPH_EXPORT void branchCycle(Home home, GraphVar x, const GraphWeights& weights, IntVar cost);

/// \cond
// For a pointer to a post function without a level or a result. A call prefers the functions above.
template <class = void>
void tree(Home home, GraphVar x, const GraphWeights& weights, IntVar cost) {
  tree(home, x, weights, cost, IPL_DEF);
}
template <class = void>
void steinerTree(Home home, GraphVar x, const IntSet& terminals, const GraphWeights& weights, IntVar cost) {
  steinerTree(home, x, terminals, weights, cost, IPL_DEF);
}
template <class = void>
void arborescence(Home home, GraphVar x, int root, const GraphWeights& weights, IntVar cost) {
  arborescence(home, x, root, weights, cost, IPL_DEF);
}
template <class = void>
void arborescence(Home home, GraphVar x, IntVar root, const GraphWeights& weights, IntVar cost) {
  arborescence(home, x, root, weights, cost, IPL_DEF);
}
template <class = void>
void cycle(Home home, GraphVar x, const GraphWeights& weights, IntVar cost) {
  cycle(home, x, weights, cost, IPL_DEF);
}
/// \endcond

}  // namespace Gecode
