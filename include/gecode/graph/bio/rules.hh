#pragma once

#include <gecode/graph/bio/network.hh>
#include <gecode/graph/var.hh>
#include <gecode/int.hh>

/// \file
/// The rules of biochemical networks. In each, "reaction" stands for any transform, and Graphs::GraphMismatch is thrown
/// unless the network is directed and `x` is over `network.graph()`. Posting takes linear time. A propagation compares
/// the bounds with their last state, 64 nodes or edges at a time, and visits only the surroundings of what changed.

namespace Gecode {

/// A reaction in `x` brings all its substrates and products, with their edges. Complete filtering.
GECODE_GRAPH_EXPORT void allSubsProds(Home home, GraphVar x, const Network& network);

/// A reaction or control in `x` brings all controls that act on it, and a control brings all its controllers, with
/// their edges. A control brings nothing that it acts on, so one direction does not bring its twin. Complete filtering.
GECODE_GRAPH_EXPORT void allControls(Home home, GraphVar x, const Network& network);

/// The same as if the network lacked the nodes that are `absent`, such as those that a knock-out removes.
GECODE_GRAPH_EXPORT void allControlsWithout(Home home, GraphVar x, const Network& network, const IntSet& absent);

/// `x` is closed under allSubsProds() and allControls(). Complete filtering; the lower bound is then itself closed.
GECODE_GRAPH_EXPORT void allSubsProdsControls(Home home, GraphVar x, const Network& network);

/// A control in `x` of the given type needs all its controllers and what it acts on, with their edges: a catalysis
/// needs its catalyst and its reaction. Of a reversible reaction one direction is enough. Complete filtering
/// without parallel edges.
GECODE_GRAPH_EXPORT void controlsNeedParticipants(Home home, GraphVar x, const Network& network,
                                                  NodeType type = NodeType::Control);

/// A reaction is in `x`, in one direction at least, if one of its catalyses is, with all the catalysts of that.
GECODE_GRAPH_EXPORT void catalysedReactionsRun(Home home, GraphVar x, const Network& network);

/// A reaction in `x` that has catalyses needs the edge from one of them. Complete filtering without parallel edges.
GECODE_GRAPH_EXPORT void reactionsNeedCatalysis(Home home, GraphVar x, const Network& network);

/// An entity in `x` needs the edge from a reaction that makes it, unless it is among `given`. A cycle of reactions may
/// supply itself. Complete filtering without parallel edges.
/// Throws Graphs::OutOfLimits if `given` has a node that the network lacks.
GECODE_GRAPH_EXPORT void entitiesNeedProducers(Home home, GraphVar x, const Network& network, const IntSet& given);

/// `x` has at most one direction of each reversible reaction. Complete filtering.
GECODE_GRAPH_EXPORT void oneDirection(Home home, GraphVar x, const Network& network);

}  // namespace Gecode
