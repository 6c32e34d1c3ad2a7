#include <gmock/gmock.h>

#include <gecode/graph/basic.hh>
#include <gecode/graph/branch.hh>
#include <gecode/graph/stop.hh>
#include <gecode/graph/tree.hh>
#include <gecode/search.hh>
#include <numeric>
#include <random>

#include "core/tree/definitions.hh"
#include "support/engines.hh"
#include "support/harness.hh"

namespace Testing {
namespace {

using namespace Gecode;
using testing::ElementsAre;

TEST(Cycle, AgreesWithBruteForceAtEachLevel) {
  checkConstraint(
      [](Instance& instance) {
        const IntPropLevel level = instance.number(0, 2) == 0 ? IPL_BASIC : IPL_DEF;
        Constraint constraint;
        constraint.holds = [](const Values& v) { return isCycle(v.x()); };
        constraint.post = [=](Space& home, const Variables& v) { cycle(home, v.x(), level); };
        return constraint;
      },
      {true, true, 0});
}

TEST(Cycle, FollowsDegreesAndKeepsAChainOpen) {
  // A triangle 0, 1, 2 and a second way from 0 to 2 through 3; node 4 is a dead end.
  GraphSpace space(ReferenceGraph::undirected(5, {{0, 1}, {1, 2}, {2, 0}, {2, 3}, {3, 0}, {3, 4}}));
  cycle(space, space.x);
  EXPECT_THAT(space.excludedNodes(), ElementsAre(4));
  EXPECT_THAT(space.requireNodes({1, 3}).requiredEdges(), ElementsAre(0, 1, 3, 4));
  EXPECT_THAT(space.excludedEdges(), ElementsAre(2, 5));

  GraphSpace open(completeGraph(6));
  cycle(open, open.x);
  const ReferenceGraph& graph = open.x.graph();
  for (const int edge : open.requireEdges({0, 1}).requireNodes({5}).excludedEdges())
    EXPECT_TRUE(graph.source(edge) == 0 || graph.edgeName(edge) == "1-2");
  EXPECT_EQ(open.excludedEdges().size(), 4);
}

TEST(Cycle, StaysInOneBlock) {
  // Two triangles that share node 2, and a third beyond a bridge.
  GraphSpace space(
      ReferenceGraph::undirected(8, {{0, 1}, {1, 2}, {2, 0}, {2, 3}, {3, 4}, {4, 2}, {4, 5}, {5, 6}, {6, 7}, {7, 5}}));
  cycle(space, space.x);
  EXPECT_THAT(space.excludedEdges(), ElementsAre(6));
  EXPECT_THAT(space.requireNodes({2}).excludedNodes(), ElementsAre(5, 6, 7));
}

TEST(Cycle, SeesThatTheDegreesCannotAllBeMet) {
  // A cycle alternates between the sides of a bipartite graph, so with 3 and 4 nodes it needs the edge within the
  // larger.
  ReferenceGraph::EdgeList edges = {{3, 4}, {0, 1}};
  for (int left = 0; left < 3; left++)
    for (int right = 3; right < 7; right++) edges.emplace_back(left, right);
  GraphSpace space(ReferenceGraph::undirected(7, edges));
  cycle(space, space.x);
  EXPECT_THAT(space.requireNodes({3, 4, 5, 6}).requiredEdges(), ElementsAre(0));
  EXPECT_THAT(space.excludedEdges(), ElementsAre(1));
}

TEST(Cycle, IsFoundThroughALargeGridWithoutRestarts) {
  GraphSpace space(gridGraph(20, 21));
  nodeCount(space, space.x, IntVar(space, 420, 420));
  cycle(space, space.x);
  branch(space, space.x);
  Search::NodeStop stop(2000);
  Search::Options options;
  options.stop = &stop;
  const std::unique_ptr<GraphSpace> solution(dfs(&space, options));
  ASSERT_TRUE(solution);
  EXPECT_EQ(solution->x.requiredEdgeCount(), 420);
  EXPECT_TRUE(isConnected(solution->x.glb()));
}

TEST(Cycle, LeavesBridgesAtTheCheapLevel) {
  GraphSpace space(ReferenceGraph::undirected(6, {{0, 1}, {1, 2}, {2, 0}, {2, 3}, {3, 4}, {4, 5}, {5, 3}}));
  cycle(space, space.x, IPL_BASIC);
  EXPECT_THAT(space.excludedEdges(), testing::IsEmpty());
  EXPECT_EQ(space.countSolutions(), 2);
}

/// Two rings joined by rungs, with shuffled node numbers.
ReferenceGraph prism(int ring, bool directed, unsigned seed) {
  std::vector<int> name(ring + ring);
  std::iota(name.begin(), name.end(), 0);
  std::shuffle(name.begin(), name.end(), std::mt19937(seed));
  ReferenceGraph::EdgeList edges;
  for (int i = 0, next = 1; i < ring; next = (++i + 1) % ring)
    for (const auto& [a, b] : {std::pair(i, next), {ring + i, ring + next}, {i, ring + i}}) {
      edges.emplace_back(name[a], name[b]);
      if (directed) edges.emplace_back(name[b], name[a]);
    }
  return graphOf(directed, 2 * ring, edges);
}

// The whole graph is checked at every change only while at most 200 nodes and edges are undecided.
TEST(Cycle, GivesEveryEngineTheHamiltonianCyclesOfSmallAndLargePrisms) {
  for (const auto& [ring, directed] : {std::pair(25, false), {85, false}, {15, true}, {45, true}})
    for (unsigned seed = 1; seed <= 3; seed++) {
      const ReferenceGraph graph = prism(ring, directed, seed);
      const auto post = [&](AnyModel& home) {
        const GraphVar x = home.graphVar(graph);
        nodeCount(home, x, IntVar(home, graph.nodeCount(), graph.nodeCount()));
        cycle(home, x);
        branch(home, x);
      };
      const EngineChecks checks = seed == 1 ? EngineChecks() : EngineChecks{{Engine::Copying, Engine::Discrepancies}};
      EXPECT_EQ(checkEngines(post, checks).size(), directed ? 2 * ring : ring) << ring << ", seed " << seed;
    }
}

TEST(Cycle, GivesEveryEngineTheSameToursByItsGuide) {
  for (const auto& [ring, directed] : {std::pair(9, false), {9, true}}) {
    const ReferenceGraph graph = prism(ring, directed, 1);
    std::mt19937 random(ring);
    IntArgs lengths;
    for (int edge = 0; edge < graph.edgeCount(); edge++) lengths << static_cast<int>(random() % 50);
    const auto post = [&](AnyModel& home) {
      const GraphVar x = home.graphVar(graph);
      nodeCount(home, x, IntVar(home, graph.nodeCount(), graph.nodeCount()));
      branch(home, cycle(home, x, GraphWeights::onEdges(lengths), home.intVar(0, 1 << 20)));
    };
    const std::vector<Solution> tours =
        checkEngines(post, {{Engine::Copying, Engine::Recomputing, Engine::Discrepancies}});
    ASSERT_EQ(tours.size(), directed ? 2 * ring : ring);
    const auto shorter = [](const Solution& one, const Solution& other) { return one.back() < other.back(); };
    EXPECT_EQ(checkOptimum(post), std::min_element(tours.begin(), tours.end(), shorter)->back());
  }
}

TEST(Cycle, LosesNoSolutionWhenToldToStop) {
  const StopWhen always([] { return true; });
  const StopScope scope(always);
  GraphSpace space(completeGraph(5, true));
  branch(space, cycle(space, space.x, GraphWeights::onNodes({1, 1, 1, 1, 1}), IntVar(space, 5, 5)));
  EXPECT_EQ(space.countSolutions(), 24);
}

}  // namespace
}  // namespace Testing
