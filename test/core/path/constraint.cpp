#include <gtest/gtest.h>

#include <gecode/graph/basic.hh>
#include <gecode/graph/exception.hh>
#include <gecode/graph/path.hh>
#include <numeric>

#include "support/harness.hh"

namespace {

using namespace Gecode;
using namespace Testing;
using List = std::vector<int>;

bool isPath(const Subgraph& x, int source, int target) {
  const int nodes = x.nodes().size();
  if (source < 0 || source >= nodes || !x.hasNode(source) || x.nodes().count() != x.edges().count() + 1) return false;
  std::vector<bool> seen(nodes, false);
  int node = source;
  for (int steps = 0; steps < x.edges().count(); steps++) {
    seen[node] = true;
    List onward;
    for (const Graphs::Neighbour next : x.topology().out(node))
      if (x.hasEdge(next.edge) && !seen[next.node]) onward.push_back(next.node);
    if (onward.size() != 1) return false;
    node = onward.front();
  }
  return node == target;
}

List listOf(const IntSet& set) {
  List list;
  for (IntSetValues value(set); value(); ++value) list.push_back(value.val());
  return list;
}

int countIn(const Subgraph& x, const List& nodes) {
  return static_cast<int>(std::count_if(nodes.begin(), nodes.end(), [&](int node) { return x.hasNode(node); }));
}

TEST(Path, WithConstantEndsAgreesWithBruteForce) {
  checkConstraint([](Instance& instance) {
    const int source = instance.node(), target = instance.node();
    Constraint constraint;
    constraint.holds = [=](const Values& v) { return isPath(v.x(), source, target); };
    constraint.post = [=](Space& home, const Variables& v) { path(home, v.x(), source, target); };
    return constraint;
  });
}

TEST(Path, WithVariableEndsAndLengthAgreesWithBruteForce) {
  checkConstraint([](Instance& instance) {
    Constraint constraint;
    constraint.ints = {instance.nodes(), instance.nodes(), IntSet(-1, instance.number(0, 3))};
    constraint.holds = [](const Values& v) {
      return isPath(v.x(), v.ints[0], v.ints[1]) && v.x().edges().count() <= v.ints[2];
    };
    constraint.post = [](Space& home, const Variables& v) { path(home, v.x(), v.ints[0], v.ints[1], v.ints[2]); };
    return constraint;
  });
}

/// A path with every option, each present or not by chance.
Constraint randomPath(Instance& instance, int leastWeight, bool guided) {
  PathOptions options;
  const bool weighted = !guided || instance.number(0, 3) > 0;
  if (weighted) options.weights = instance.weights(leastWeight, 6);
  if (instance.flag()) options.maxLength = instance.number(1, 4);
  const List group = instance.flag() ? listOf(instance.someNodes()) : List();
  options.atMostOne = NodeGroups(instance.graph(), {group});
  for (int lists = instance.number(0, 2); lists > 0; lists--)
    options.atLeastOne.push_back(listOf(instance.someNodes()));
  if (instance.number(0, 2) == 0) options.budgets.push_back({instance.weights(leastWeight, 3), instance.number(0, 6)});
  options.deferFiltering = guided && instance.flag();
  options.ipl = std::array{IPL_DEF, IPL_BASIC, IPL_BND, IPL_ADVANCED}[instance.number(0, 3)];

  Constraint constraint;
  for (int end = 0; end < 2; end++) {
    const int node = instance.node();
    constraint.ints.push_back(instance.flag() ? instance.nodes() : IntSet(node, node));
  }
  constraint.holds = [=](const Values& v) {
    return isPath(v.x(), v.ints[0], v.ints[1]) && countIn(v.x(), group) <= 1 &&
           (options.budgets.empty() || options.budgets[0].weights.of(v.x()) <= options.budgets[0].most.min()) &&
           (!options.maxLength || v.x().edges().count() <= options.maxLength->min()) &&
           std::all_of(options.atLeastOne.begin(), options.atLeastOne.end(),
                       [&](const List& list) { return countIn(v.x(), list) > 0; });
  };
  if (weighted) constraint.result = [=](const Values& v) { return options.weights->of(v.x()); };
  const auto post = [=](Space& home, const Variables& v) {
    PathOptions own = options;
    if (weighted) own.cost = v.result;
    return path(home, v.x(), v.ints[0], v.ints[1], own);
  };
  constraint.post = [=](Space& home, const Variables& v) { post(home, v); };
  if (guided) constraint.branch = [=](Space& home, const Variables& v) { branch(home, post(home, v)); };
  return constraint;
}

TEST(Path, WithWeightsAgreesWithBruteForce) {
  checkConstraint([](Instance& instance) { return randomPath(instance, 0, false); });
}

TEST(Path, WithNegativeWeightsAgreesWithBruteForce) {
  checkConstraint([](Instance& instance) { return randomPath(instance, -3, false); });
}

TEST(PathBrancher, ReachesEverySolutionOnce) {
  checkConstraint([](Instance& instance) { return randomPath(instance, instance.flag() ? 0 : -3, true); });
}

TEST(AtMostOneNode, AgreesWithBruteForce) {
  checkConstraint([](Instance& instance) {
    const List group = listOf(instance.someNodes());
    const NodeGroups groups(instance.graph(), {group});
    Constraint constraint;
    constraint.holds = [=](const Values& v) { return countIn(v.x(), group) <= 1; };
    constraint.post = [=](Space& home, const Variables& v) { atMostOneNode(home, v.x(), groups); };
    return constraint;
  });
}

TEST(PathCases, AMandatoryDeadEndLeavesNoPath) {
  GraphSpace space(ReferenceGraph::undirected(4, {{0, 1}, {1, 2}, {1, 3}}));
  path(space.requireNodes({3}), space.x, 0, 2);
  EXPECT_FALSE(space.consistent());
}

TEST(PathCases, TwoPathsOfExactlyTwoEdgesInK4) {
  GraphSpace space(completeGraph(4));
  path(space, space.x, 0, 3);
  edgeCount(space, space.x, IntVar(space, 2, 2));
  EXPECT_EQ(space.countSolutions(), 2);
}

TEST(PathCases, AnArcIsNotFollowedBackward) {
  GraphSpace space(ReferenceGraph::directed(2, {{1, 0}}));
  path(space, space.x, 0, 1, GraphWeights::onEdges({5}), IntVar(space, 0, 100));
  EXPECT_FALSE(space.consistent());
}

TEST(PathCases, EqualEndsGiveTheLoneNode) {
  GraphSpace space(completeGraph(3));
  path(space, space.x, 1, 1);
  EXPECT_EQ(space.requiredNodes(), List{1});
  EXPECT_EQ(space.excludedNodes(), (List{0, 2}));
}

TEST(PathCases, ParallelArcsAreTwoValues) {
  GraphSpace space(ReferenceGraph::directed(2, {{0, 1}, {0, 1}}));
  branch(space, path(space, space.x, 0, 1));
  EXPECT_EQ(space.countSolutions(), 2);
}

TEST(PathFiltering, ANodeWithItsTwoEdgesLosesTheOthers) {
  GraphSpace space(completeGraph(5));  // Edges 0 to 3 are at node 0, and 4 to 6 at node 1
  path(space.requireEdges({0, 4}), space.x, 3, 4);
  EXPECT_EQ(space.excludedEdges(), (List{1, 5, 6, 9}));  // 0-2 would close the chain, and 3-4 skip it
}

//  0 - 1 - 3 - 4 - 6       The triangle 3, 7, 8 hangs off the way from 0 to 6,
//   \ /    |\   \ /        and 3-4 is a bridge.
//    2     7-8   5
TEST(PathFiltering, BridgesAndCutNodesAreForcedAndSideBlocksRemoved) {
  GraphSpace space(ReferenceGraph::undirected(
      9, {{0, 1}, {0, 2}, {1, 2}, {1, 3}, {3, 4}, {4, 5}, {4, 6}, {5, 6}, {3, 7}, {3, 8}, {7, 8}}));
  path(space, space.x, 0, 6);
  EXPECT_EQ(space.requiredNodes(), (List{0, 1, 3, 4, 6}));
  EXPECT_EQ(space.requiredEdges(), (List{3, 4}));
  EXPECT_EQ(space.excludedNodes(), (List{7, 8}));
}

TEST(PathFiltering, DominatorsAreForcedAndArcsBackToThemRemoved) {
  // Two diamonds meet at 3. Node 7 is on a cycle through 3, and arc 10 leads back to 3.
  GraphSpace space(ReferenceGraph::directed(
      8, {{0, 1}, {0, 2}, {1, 3}, {2, 3}, {3, 4}, {3, 5}, {4, 6}, {5, 6}, {3, 7}, {7, 3}, {4, 3}}));
  path(space, space.x, 0, 6);
  EXPECT_EQ(space.requiredNodes(), (List{0, 3, 6}));
  EXPECT_EQ(space.excludedEdges(), (List{8, 9, 10}));
}

TEST(PathFiltering, NoArcJumpsOverARequiredComponent) {
  GraphSpace space(
      ReferenceGraph::directed(7, {{0, 1}, {0, 2}, {1, 3}, {2, 3}, {3, 4}, {3, 5}, {4, 6}, {5, 6}, {1, 4}}));
  path(space.requireNodes({3}), space.x, 0, 6);
  EXPECT_EQ(space.excludedEdges(), List{8});
}

TEST(PathFiltering, ANodeBetweenTwoThatExcludeEachOtherIsRemoved) {
  const auto graph =
      ReferenceGraph::directed(7, {{0, 1}, {1, 2}, {2, 3}, {3, 4}, {0, 5}, {5, 4}, {1, 5}, {0, 6}, {6, 3}});
  GraphSpace space(graph);
  PathOptions options;
  options.atMostOne = NodeGroups(graph, {{1, 3}});
  path(space, space.x, 0, 4, options);
  EXPECT_EQ(space.excludedNodes(), List{2});
}

TEST(PathFiltering, TheLengthBoundRemovesFarNodes) {
  GraphSpace space(gridGraph(3, 3));
  path(space, space.x, 0, 5, 3);
  EXPECT_EQ(space.excludedNodes(), (List{6, 7, 8}));
}

TEST(PathFiltering, TheCostIsAtLeastTheLegsThroughTheRequiredNodes) {
  GraphSpace space(gridGraph(5, 5));
  const IntVar cost(space, 0, 1000);
  path(space.requireNodes({4, 20}), space.x, 0, 24, GraphWeights::onEdges(IntArgs::create(40, 1, 0)), cost);
  ASSERT_TRUE(space.consistent());
  EXPECT_EQ(cost.min(), 16);
}

TEST(PathFiltering, TheCostRemovesWhatIsFarFromTheLegs) {
  GraphSpace space(gridGraph(4, 4));
  path(space.requireNodes({5}), space.x, 0, 15, GraphWeights::onNodes(IntArgs::create(16, 1, 0)), IntVar(space, 0, 7));
  EXPECT_EQ(space.excludedNodes(), (List{2, 3, 8, 12}));
}

TEST(PathFiltering, ManyRequiredNodesStillBoundTheCost) {
  GraphSpace space(gridGraph(7, 7));
  List all(49);
  std::iota(all.begin(), all.end(), 0);
  const IntVar length(space, 0, 1000);
  path(space.requireNodes(all), space.x, 0, 48, length);
  ASSERT_TRUE(space.consistent());
  EXPECT_EQ(length.min(), 48);
}

TEST(PathFiltering, VariableEndsLoseWhatIsTooFar) {
  GraphSpace space(gridGraph(1, 6));
  const IntVar source(space, -5, 50);
  path(space, space.x, source, 5, 2);
  ASSERT_TRUE(space.consistent());
  EXPECT_EQ(source.min(), 3);
  EXPECT_EQ(source.max(), 5);
}

TEST(Path, RefusesMisuse) {
  GraphSpace space(completeGraph(3));
  EXPECT_THROW(path(space, space.x, 0, 3), Graphs::OutOfLimits);
  EXPECT_THROW(path(space, space.x, 0, 1, GraphWeights::onEdges({1, 2}), IntVar(space, 0, 9)),
               Graphs::ArgumentSizeMismatch);
  EXPECT_THROW(path(space, space.x, 0, 1, GraphWeights::onEdges({1, 2, 3}), IntVar()), Graphs::IllegalArgument);
  EXPECT_THROW(NodeGroups(space.x.graph(), {{0, 1}, {1, 2}}), Graphs::IllegalArgument);
}

TEST(Path, ASumBeyondTheIntegersIsNoSolutionAndDoesNotWrap) {
  GraphSpace space(completeGraph(4));
  const int huge = Int::Limits::max;
  const IntVar cost(space, Int::Limits::min, huge);
  branch(space, path(space, space.x, 0, 3, GraphWeights::onEdges({huge, huge, huge, huge, huge, -huge}), cost));
  EXPECT_EQ(space.countSolutions(), 3);  // 0-3, 0-2-3 and 0-1-2-3
}

}  // namespace
