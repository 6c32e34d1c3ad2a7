#include <gmock/gmock.h>

#include <gecode/graph/exception.hh>
#include <gecode/graph/relation.hh>

#include "support/harness.hh"

namespace {

using namespace Gecode;
using namespace Testing;
using testing::ElementsAre;

const ReferenceGraph chain = ReferenceGraph::undirected(3, {{0, 1}, {1, 2}});

/// The nodes and edges in two masks; the live ones of a padded graph fold onto distinct bits.
using Masks = std::pair<unsigned, unsigned>;
Masks masksOf(const Subgraph& graph) {
  Masks masks;
  for (const int node : graph.nodes()) masks.first |= 1U << node % 32;
  for (const int edge : graph.edges()) masks.second |= 1U << edge % 32;
  return masks;
}

TEST(Induced, AgreesWithBruteForce) {
  checkConstraint([](Instance&) {
    Constraint constraint;
    constraint.holds = [](const Values& v) {
      const Graphs::Topology& graph = v.x().topology();
      for (int edge = 0; edge < graph.edgeCount(); edge++)
        if (!v.x().hasEdge(edge) && v.x().hasNode(graph.source(edge)) && v.x().hasNode(graph.target(edge)))
          return false;
      return true;
    };
    constraint.post = [](Space& home, const Variables& v) { induced(home, v.x()); };
    constraint.complete = true;
    return constraint;
  });
}

TEST(Relation, AgreesWithBruteForce) {
  checkConstraint([](Instance& instance) {
    const auto relation = static_cast<GraphRelType>(instance.number(GRT_EQ, GRT_SUP));
    Constraint constraint;
    constraint.graphVariables = 2;
    constraint.holds = [=](const Values& v) {
      const Masks x = masksOf(v.graphs[0]), y = masksOf(v.graphs[1]), common(x.first & y.first, x.second & y.second);
      return relation == GRT_EQ ? x == y : relation == GRT_NQ ? x != y : common == (relation == GRT_SUB ? x : y);
    };
    constraint.post = [=](Space& home, const Variables& v) { rel(home, v.graphs[0], relation, v.graphs[1]); };
    constraint.postReified = [=](Space& home, const Variables& v, Reify reify) {
      rel(home, v.graphs[0], relation, v.graphs[1], reify);
    };
    constraint.complete = relation != GRT_NQ;
    return constraint;
  });
}

TEST(Operation, AgreesWithBruteForce) {
  for (const GraphOpType operation : {GOT_UNION, GOT_INTER, GOT_MINUS})
    checkConstraint(
        [=](Instance&) {
          Constraint constraint;
          constraint.graphVariables = 3;
          constraint.holds = [=](const Values& v) {
            const Masks x = masksOf(v.graphs[0]), y = masksOf(v.graphs[1]), z = masksOf(v.graphs[2]);
            if (operation == GOT_UNION) return z == Masks(x.first | y.first, x.second | y.second);
            if (operation == GOT_INTER) return z == Masks(x.first & y.first, x.second & y.second);
            unsigned nodes = x.first & ~y.first;
            for (const int edge : v.graphs[2].edges())
              nodes |= 1U << v.x().topology().source(edge) % 32 | 1U << v.x().topology().target(edge) % 32;
            return z == Masks(nodes, x.second & ~y.second);
          };
          constraint.post = [=](Space& home, const Variables& v) {
            rel(home, v.graphs[0], operation, v.graphs[1], v.graphs[2]);
          };
          constraint.complete = operation != GOT_MINUS;
          return constraint;
        },
        {operation == GOT_MINUS, true, 1, 0, 14});
}

/// A variable of `home` with just these nodes and edges.
GraphVar constant(GraphSpace& home, const std::vector<int>& nodes, const std::vector<int>& edges) {
  GraphView value(GraphVar(home, home.x.graph()));
  for (const int node : nodes) value.includeNode(home, node);
  for (const int edge : edges) value.includeEdge(home, edge);
  value.keepNodes(home, value.glb().nodes());
  value.keepEdges(home, value.glb().edges());
  return value;
}

TEST(Relation, ForcesTheLastDifferenceAndDecidesItsControl) {
  GraphSpace space(chain);
  const GraphVar y = constant(space, {2}, {0});
  const BoolVar inside(space, 0, 1), around(space, 0, 1);
  rel(space, space.x, GRT_NQ, y);
  rel(space, space.x, GRT_SUB, y, inside);
  rel(space, space.x, GRT_SUP, y, around);
  EXPECT_THAT(space.requireNodes({2}).requireEdges({0}).requiredEdges(), ElementsAre(0, 1));
  EXPECT_TRUE(inside.zero());
  EXPECT_TRUE(around.one());
}

TEST(Operation, ADifferenceKeepsTheEndsOfItsEdges) {
  GraphSpace forward(chain);
  rel(forward, constant(forward, {}, {0, 1}), GOT_MINUS, constant(forward, {}, {0}), forward.x);
  EXPECT_THAT(forward.requiredNodes(), ElementsAre(1, 2));
  EXPECT_THAT(forward.excludedNodes(), ElementsAre(0));

  GraphSpace needsEdge(chain);
  rel(needsEdge, GraphVar(needsEdge, chain), GOT_MINUS, constant(needsEdge, {0}, {}), needsEdge.x);
  EXPECT_THAT(needsEdge.requireNodes({0}).requiredEdges(), ElementsAre(0));

  GraphSpace backward(chain);
  rel(backward, constant(backward, {2}, {0}), GOT_MINUS, backward.x, constant(backward, {2}, {}));
  EXPECT_THAT(backward.requiredEdges(), ElementsAre(0));
  EXPECT_THAT(backward.excludedNodes(), ElementsAre(2));
}

TEST(Relax, FreesItsShareAndKeepsTheSolution) {
  const ReferenceGraph line = gridGraph(1, 100);
  GraphSpace other(line);
  const GraphVar solution = constant(other, {}, {50});
  for (const GraphRelaxType type : {GRAPH_RELAX_SCATTERED, GRAPH_RELAX_REGION})
    for (const auto& [share, free] : {std::pair(0.0, 1), std::pair(0.2, 20), std::pair(1.0, 100)}) {
      GraphSpace space(line);
      relax(space, space.x, solution, Rnd(free), share, type);
      EXPECT_EQ(space.x.possibleNodeCount() - space.x.requiredNodeCount(), free);
      if (type == GRAPH_RELAX_REGION) {
        EXPECT_GE(space.x.possibleEdgeCount(), free - 1);
        EXPECT_TRUE(space.x.edgeUndecided(50));
      }
      rel(space, space.x, GRT_EQ, constant(space, {}, {50}));
      EXPECT_EQ(space.countSolutions(), 1);
    }
}

TEST(Relation, RefusesMisuse) {
  GraphSpace space(chain);
  const GraphVar foreign(space, completeGraph(3)), fixed = constant(space, {}, {});
  EXPECT_THROW(rel(space, space.x, GRT_EQ, foreign), Graphs::GraphMismatch);
  EXPECT_THROW(rel(space, space.x, GOT_UNION, space.x, foreign), Graphs::GraphMismatch);
  EXPECT_THROW(relax(space, space.x, space.x, Rnd(1), 0.5), Graphs::IllegalArgument);
  EXPECT_THROW(relax(space, space.x, fixed, Rnd(1), 1.5), Graphs::OutOfLimits);
  EXPECT_THROW(relax(space, space.x, fixed, Rnd(), 0.5), UninitializedRnd);
}

}  // namespace
