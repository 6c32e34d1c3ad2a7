#pragma once

/// \file
/// Relations between graph variables, and neighbourhoods of a solution. The variables must be over equal reference
/// graphs, or Graphs::GraphMismatch is thrown.

#include <gecode/graph/var.hh>
#include <gecode/int.hh>

namespace Gecode {

/// `x` has every edge of the reference graph whose ends it has. Complete.
GECODE_GRAPH_EXPORT void induced(Home home, GraphVar x);

enum GraphRelType {
  GRT_EQ,   ///< The same nodes and edges
  GRT_NQ,   ///< Not the same
  GRT_SUB,  ///< A subgraph, perhaps equal
  GRT_SUP   ///< A supergraph, perhaps equal
};

enum GraphOpType {
  GOT_UNION,  ///< The nodes and edges of either
  GOT_INTER,  ///< The nodes and edges of both
  GOT_MINUS   ///< The edges of the first that the second lacks, their ends, and the nodes that the second lacks
};

/// `x` is in the relation to `y`. Complete, except for GRT_NQ and for negations.
GECODE_GRAPH_EXPORT void rel(Home home, GraphVar x, GraphRelType relation, GraphVar y);
GECODE_GRAPH_EXPORT void rel(Home home, GraphVar x, GraphRelType relation, GraphVar y, Reify reify);

/// `z` is the result of the operation on `x` and `y`.
GECODE_GRAPH_EXPORT void rel(Home home, GraphVar x, GraphOpType operation, GraphVar y, GraphVar z);

/// Which nodes relax() leaves free.
enum GraphRelaxType {
  GRAPH_RELAX_SCATTERED,  ///< Nodes drawn at random
  GRAPH_RELAX_REGION      ///< The nodes nearest to a random node of the solution
};

/// For large neighbourhood search: leaves `share` of the nodes free (at least one), and the edges at them, and fixes
/// the rest of `x` to its value in `solution`, an assigned variable of any space. Throws Graphs::OutOfLimits unless
/// `share` is from 0 to 1, and Graphs::IllegalArgument if `solution` is not assigned.
GECODE_GRAPH_EXPORT void relax(Home home, GraphVar x, GraphVar solution, Rnd random, double share,
                               GraphRelaxType type = GRAPH_RELAX_SCATTERED);

}  // namespace Gecode
