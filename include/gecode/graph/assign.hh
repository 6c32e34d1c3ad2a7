#pragma once

/// \file
/// Gecode's assign() for graph and map variables: one decision after the other, with propagation between them and no
/// backtracking. It completes a solution whose other variables matter, and may fail where a search would not.

#include <functional>
#include <gecode/graph/map.hh>
#include <gecode/graph/var.hh>

namespace Gecode {

/// Whether to include a node or an edge.
using GraphAssign = std::function<bool(const Space& home, GraphVar x, bool isNode, int index)>;
/// The image of a node, from its domain.
using MapAssign = std::function<int(const Space& home, MapVar f, int node)>;

GECODE_GRAPH_EXPORT GraphAssign GRAPH_ASSIGN_IN();
GECODE_GRAPH_EXPORT GraphAssign GRAPH_ASSIGN_OUT();
GECODE_GRAPH_EXPORT GraphAssign GRAPH_ASSIGN_RND(Rnd random);
GECODE_GRAPH_EXPORT MapAssign MAP_ASSIGN_MIN();
GECODE_GRAPH_EXPORT MapAssign MAP_ASSIGN_MAX();
GECODE_GRAPH_EXPORT MapAssign MAP_ASSIGN_RND(Rnd random);

/// Decides the undecided nodes in the order of their numbers, and then the edges.
GECODE_GRAPH_EXPORT void assign(Home home, GraphVar x, const GraphAssign& value);
GECODE_GRAPH_EXPORT void assign(Home home, const GraphVarArgs& x, const GraphAssign& value);
/// Fixes the nodes in the order of their numbers.
GECODE_GRAPH_EXPORT void assign(Home home, MapVar f, const MapAssign& value);

}  // namespace Gecode
