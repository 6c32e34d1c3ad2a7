#include <gmock/gmock.h>

#include <gecode/graph/basic.hh>
#include <gecode/graph/exception.hh>
#include <gecode/graph/hyperpath.hh>
#include <gecode/graph/optimize.hh>

#include "support/engines.hh"
#include "support/harness.hh"

namespace {

using namespace Gecode;
using namespace Testing;
using testing::ElementsAre;

/// The definition, by lowering depths until nothing changes.
bool isDerived(const Subgraph& x, const IntSet& sources, const IntSet& tails, int maxDepth) {
  constexpr int never = 1000;
  const Graphs::Topology& graph = x.topology();
  std::vector<int> depth(graph.nodeCount(), never);
  for (int round = 0; round < x.nodes().count(); round++)
    for (const int node : x.nodes()) {
      int deepestTail = -1, shallowest = never;
      for (const Graphs::Neighbour from : graph.in(node)) {
        const int given = x.hasEdge(from.edge) ? depth[from.node] : never;
        if (tails.in(from.edge)) deepestTail = std::max(deepestTail, given);
        shallowest = std::min(shallowest, given);
      }
      depth[node] = sources.in(node) ? 0 : deepestTail >= 0 ? std::min(deepestTail + 1, never) : shallowest;
    }
  return std::all_of(x.nodes().begin(), x.nodes().end(),
                     [&](int node) { return depth[node] <= std::min(maxDepth, never - 1); });
}

Constraint anyHyperpath(Instance& instance, bool weighted) {
  const IntSet sources = instance.flag() ? IntSet{instance.node(), instance.node()} : instance.someNodes();
  const IntSet tails = instance.someEdges();
  HyperpathOptions options;
  if (instance.number(0, 3) == 0) options.maxDepth = instance.number(0, 2);
  Constraint constraint;
  if (weighted) {
    options.weights = instance.weights(instance.number(0, 3) == 0 ? -2 : 0, instance.flag() ? 3 : 1 << 29);
    constraint.result = [=](const Values& v) { return options.weights->of(v.x()); };
  }
  const auto costing = [=](const Variables& v) {
    return HyperpathOptions{options.weights, v.result, options.maxDepth};
  };
  constraint.holds = [=](const Values& v) { return isDerived(v.x(), sources, tails, options.maxDepth); };
  constraint.post = [=](Space& home, const Variables& v) { hyperpath(home, v.x(), sources, tails, costing(v)); };
  constraint.branch = [=](Space& home, const Variables& v) {
    branch(home, HyperpathGuide{v.x(), sources, tails, costing(v)});
  };
  return constraint;
}

TEST(Hyperpath, AgreesWithBruteForce) {
  Coverage coverage = Coverage::onlyDirected();
  coverage.randomGraphs = 80;
  for (const bool weighted : {false, true})
    checkConstraint([=](Instance& instance) { return anyHyperpath(instance, weighted); }, coverage);
}

/// The hyperarc 3 needs 1 and 2. The cycle 3, 4, 2 would feed itself.
///
///     0 -> 1 -> (3) -> 4
///     0 -> 2 ->  ^     |
///          ^-----------+
const ReferenceGraph cycleAtAnArc = graphOf(true, 5, {{0, 1}, {0, 2}, {1, 3}, {2, 3}, {3, 4}, {4, 2}});

TEST(Hyperpath, RemovesACycleThatWouldFeedItself) {
  GraphSpace space(cycleAtAnArc);
  hyperpath(space, space.x, IntSet{0}, IntSet{2, 3});
  EXPECT_THAT(space.excludeEdges({1}).excludedNodes(), ElementsAre(2, 3, 4));
}

TEST(Hyperpath, RequiresTailsAndOnlyEdges) {
  GraphSpace space(cycleAtAnArc);
  hyperpath(space, space.x, IntSet{0}, IntSet{2, 3});
  EXPECT_THAT(space.requireNodes({4}).requiredEdges(), ElementsAre(0, 2, 3, 4));
}

TEST(Hyperpath, AddsUpLandmarksAndRemovesWhatIsTooDear) {
  // The hyperarc 7 needs 5, which 1 or 2 gives, and 6, which 3 or 4 gives.
  GraphSpace space(graphOf(true, 8, {{5, 7}, {6, 7}, {0, 1}, {0, 2}, {0, 3}, {0, 4}, {1, 5}, {2, 5}, {3, 6}, {4, 6}}));
  const IntVar cost(space, 0, 20);
  hyperpath(space, space.x, IntSet{0}, IntSet{0, 1}, {GraphWeights::onNodes({0, 2, 3, 4, 7, 0, 0, 1}), cost});
  ASSERT_TRUE(space.requireNodes({7}).consistent());
  EXPECT_EQ(cost.min(), 2 + 4 + 1);
  rel(space, cost, IRT_LQ, 9);
  EXPECT_THAT(space.excludedNodes(), ElementsAre(4));
  EXPECT_THAT(space.requiredNodes(), ElementsAre(0, 3, 5, 6, 7));
}

TEST(Hyperpath, HasOneOptimumUnderItsBrancherAndUnderMinimize) {
  constexpr int compounds = 30, reactions = 70;
  int solvable = 0;
  for (unsigned seed = 0; seed < 6; seed++) {
    Rnd random(seed);
    ReferenceGraph::EdgeList edges;
    IntArgs tails, costs = IntArgs::create(compounds, 0, 0);
    for (int reaction = compounds; reaction < compounds + reactions; reaction++) {
      costs << 1 + static_cast<int>(random(3));
      for (int side = 0; side < 2; side++) {
        tails << static_cast<int>(edges.size());
        edges.emplace_back(random(compounds), reaction);
        edges.emplace_back(reaction, random(compounds));
      }
    }
    const auto model = [&](bool byMinimize) {
      return [&, byMinimize](AnyModel& home) {
        const GraphVar x = home.graphVar(graphOf(true, compounds + reactions, edges));
        const IntVar cost = home.intVar(0, 999);
        for (int target = 1; target <= 6; target++) hasNode(home, x, compounds - target);
        const HyperpathGuide guide =
            hyperpath(home, x, IntSet(0, 6), IntSet(tails), {GraphWeights::onNodes(costs), cost});
        byMinimize ? minimize(home, cost) : branch(home, guide);
      };
    };
    const std::optional<long long> optimum = checkOptimum(model(false));
    EXPECT_EQ(checkOptimum(model(true), {{Engine::Copying}}), optimum) << seed;
    solvable += optimum ? 1 : 0;
  }
  EXPECT_GE(solvable, 3);
}

TEST(Hyperpath, RejectsBadArguments) {
  GraphSpace space(cycleAtAnArc), undirected(completeGraph(2));
  EXPECT_THROW(hyperpath(undirected, undirected.x, IntSet{0}, IntSet::empty), Graphs::GraphMismatch);
  EXPECT_THROW(hyperpath(space, space.x, IntSet{5}, IntSet::empty), Graphs::OutOfLimits);
  EXPECT_THROW(hyperpath(space, space.x, IntSet{0}, IntSet{6}), Graphs::OutOfLimits);
}

}  // namespace
