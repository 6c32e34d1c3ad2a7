#include <gmock/gmock.h>

#include <gecode/graph/basic.hh>
#include <gecode/graph/exception.hh>
#include <gecode/graph/reify.hh>
#include <gecode/graph/relation.hh>

#include "core/tree/definitions.hh"
#include "support/harness.hh"

namespace Testing {
namespace {

using namespace Gecode;
using testing::ElementsAre;

using Holds = std::function<bool(const Values&)>;
using PostReified = std::function<void(Space&, const Variables&, Reify)>;

/// Checks a condition on one graph and some variable nodes.
void checkReified(int nodes, const Holds& holds, const PostReified& post, Coverage coverage = {}) {
  coverage.randomGraphs = 8;
  checkConstraint(
      [&](Instance& instance) {
        Constraint constraint;
        for (int i = 0; i < nodes; i++) {
          const int node = instance.node();
          constraint.ints.push_back(instance.number(0, 3) == 0 ? instance.nodes() : IntSet(node, node));
        }
        constraint.holds = holds;
        constraint.postReified = post;
        return constraint;
      },
      coverage);
}

bool isSimplePath(const Subgraph& x, int source, int target) {
  return isArborescence(x, source) && x.hasNode(target) &&
         std::all_of(x.nodes().begin(), x.nodes().end(),
                     [&](int node) { return degreeIn(x, node) == 2 - (node == source) - (node == target); });
}

bool hasArc(const Subgraph& x, int from, int to) { return from != to && hasPath(x, from, to, 1); }

TEST(Reified, ShapesAgreeWithBruteForce) {
  using Post = void (*)(Home, GraphVar, Reify);
  using Definition = bool (*)(const Subgraph&);
  const std::pair<Post, Definition> shapes[] = {
      {tree, isTree}, {acyclic, isAcyclic}, {cycle, isCycle}, {stronglyConnected, isStronglyConnected}};
  for (const auto& shape : shapes)
    checkReified(
        0, [=](const Values& v) { return shape.second(v.x()); },
        [=](Space& home, const Variables& v, Reify r) { shape.first(home, v.x(), r); });
}

TEST(Reified, InducedAgreesWithBruteForce) {
  const auto isInduced = [](const Values& v) {
    const auto& whole = v.x().topology();
    for (int edge = 0; edge < whole.edgeCount(); edge++)
      if (v.x().hasNode(whole.source(edge)) && v.x().hasNode(whole.target(edge)) && !v.x().hasEdge(edge)) return false;
    return true;
  };
  checkReified(0, isInduced, [](Space& home, const Variables& v, Reify r) { induced(home, v.x(), r); });
}

TEST(Reified, RootedShapesAgreeWithBruteForce) {
  checkReified(
      1, [](const Values& v) { return isArborescence(v.x(), v.ints[0]); },
      [](Space& home, const Variables& v, Reify r) { arborescence(home, v.x(), v.ints[0], r); });
  checkReified(
      1, [](const Values& v) { return reachesAll(v.x(), v.ints[0]); },
      [](Space& home, const Variables& v, Reify r) { reachable(home, v.x(), v.ints[0], r); });
}

TEST(Reified, PathsAgreeWithBruteForce) {
  checkReified(
      2, [](const Values& v) { return isSimplePath(v.x(), v.ints[0], v.ints[1]); },
      [](Space& home, const Variables& v, Reify r) { path(home, v.x(), v.ints[0], v.ints[1], r); });
  checkReified(
      2, [](const Values& v) { return hasPath(v.x(), v.ints[0], v.ints[1]); },
      [](Space& home, const Variables& v, Reify r) { existsPath(home, v.x(), v.ints[0], v.ints[1], r); });
  checkReified(
      2, [](const Values& v) { return hasPath(v.x(), v.ints[0], v.ints[1], 1); },
      [](Space& home, const Variables& v, Reify r) { existsPath(home, v.x(), v.ints[0], v.ints[1], 1, r); });
}

TEST(Reified, MatchesAgreeWithBruteForce) {
  const auto chain = [](const GraphVar& x, int nodes) {
    return graphOf(x.graph().isDirected(), nodes,
                   nodes == 2 ? ReferenceGraph::EdgeList{{0, 1}} : ReferenceGraph::EdgeList{{0, 1}, {1, 2}});
  };
  const auto hasChain = [](const Values& v) {
    for (const int a : v.x().nodes())
      for (const int b : v.x().nodes())
        for (const int c : v.x().nodes())
          if (a != c && hasArc(v.x(), a, b) && hasArc(v.x(), b, c)) return true;
    return false;
  };
  checkReified(0, hasChain,
               [&](Space& home, const Variables& v, Reify r) { occurs(home, chain(v.x(), 3), v.x(), {}, r); });
  checkReified(
      2, [](const Values& v) { return hasArc(v.x(), v.ints[0], v.ints[1]); },
      [&](Space& home, const Variables& v, Reify r) {
        const MapVar f(home, 2, v.x().topology().nodeCount());
        channel(home, f, IntVarArgs(v.ints));
        match(home, chain(v.x(), 2), v.x(), f, {}, r);
      });
}

TEST(Reified, AnyConditionAgreesWithBruteForce) {
  Coverage few;
  few.randomGraphs = 4;
  checkConstraint(
      [](Instance& instance) {
        Constraint constraint;
        constraint.graphVariables = 2;
        constraint.ints = {instance.someNodes()};
        if (constraint.ints[0].size() == 0) constraint.ints[0] = instance.nodes();
        constraint.holds = [](const Values& v) {
          return v.graphs[0].hasNode(v.ints[0]) && !v.graphs[1].hasNode(v.ints[0]);
        };
        constraint.postReified = [](Space& home, const Variables& v, Reify r) {
          GraphCondition condition{GraphVarArgs(v.graphs), IntVarArgs(v.ints), nullptr};
          condition.post = [](Home own, const GraphVarArgs& x, const IntVarArgs& node) {
            hasNode(own, x[0], node[0].val());
            lacksNode(own, x[1], node[0].val());
          };
          condition.readsInts = true;
          reify(home, condition, r);
        };
        return constraint;
      },
      few);
}

/// 0 -> 1 -> 2, and 0 -> 2.
class ReifiedPruning : public testing::Test {
 protected:
  GraphSpace space{graphOf(true, 3, {{0, 1}, {1, 2}, {0, 2}})};
  BoolVar holds{space, 0, 1};
};

TEST_F(ReifiedPruning, AConditionIsFalseAsSoonAsItsPropagatorsFail) {
  path(space, space.x, 0, 2, holds);
  EXPECT_TRUE(space.requireEdges({0}).consistent() && holds.none());
  EXPECT_TRUE(space.excludeEdges({1}).consistent() && holds.zero());
}

TEST_F(ReifiedPruning, ATrueConditionFilters) {
  path(space, space.x, 0, 2, holds);
  space.requireNodes({1});
  EXPECT_THAT(space.requiredNodes(), ElementsAre(1));
  rel(space, holds, IRT_EQ, 1);
  EXPECT_THAT(space.requiredEdges(), ElementsAre(0, 1));
}

TEST_F(ReifiedPruning, AMonotoneConditionIsTrueBeforeTheGraphIsAssigned) {
  const BoolVar forest(space, 0, 1);
  existsPath(space, space.x, 0, 2, holds);
  acyclic(space, space.x, forest);
  EXPECT_TRUE(space.consistent() && forest.one() && holds.none());
  EXPECT_TRUE(space.requireEdges({2}).consistent() && holds.one());
}

TEST_F(ReifiedPruning, WrongArgumentsThrowAtOnce) {
  EXPECT_THROW(path(space, space.x, 0, 3, holds), Graphs::OutOfLimits);
  EXPECT_ANY_THROW(occurs(space, completeGraph(2), space.x));
}

}  // namespace
}  // namespace Testing
