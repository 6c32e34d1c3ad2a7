#include <gmock/gmock.h>

#include <climits>
#include <gecode/graph/basic.hh>
#include <gecode/graph/connectivity.hh>
#include <gecode/graph/exception.hh>
#include <gecode/graph/steiner.hh>
#include <gecode/graph/stop.hh>
#include <gecode/search.hh>
#include <numeric>
#include <random>

#include "core/algorithm/disjoint-sets.hh"
#include "core/tree/local-tests.hh"
#include "support/engines.hh"
#include "support/harness.hh"

namespace Testing {
namespace {

using namespace Gecode;

/// Weights from `least` to `most`, and `percentZero` of them 0.
struct Spread {
  int least, most, percentZero;
};

SteinerProblem randomProblem(int nodes, int edges, int terminals, Spread onNodes, Spread onEdges, unsigned seed) {
  std::mt19937 random(seed);
  const auto below = [&](int count) { return static_cast<int>(random() % count); };
  const auto draw = [&](int size, Spread spread) {
    std::vector<int> values(size);
    for (int& value : values)
      value = below(100) < spread.percentZero ? 0 : spread.least + below(spread.most - spread.least + 1);
    return values;
  };
  std::vector<int> nodeWeights = draw(nodes, onNodes);
  SteinerProblem problem{randomGraph(nodes, edges, seed % 5 == 0, seed),
                         {std::move(nodeWeights), draw(edges, onEdges)}};
  IntArgs wanted;
  while (terminals-- > 0) wanted << below(nodes);
  if (wanted.size() > 0) problem.terminals = IntSet(wanted);
  if (seed % 4 == 0) problem.avoided = IntSet({below(nodes)});
  return problem;
}

/// Prize-collecting trees, maximum-weight subgraphs, node-weighted trees, and negative edges.
const std::vector<std::pair<Spread, Spread>> kinds = {{{-9, 0, 40}, {1, 6, 0}},
                                                      {{-6, 8, 0}, {0, 0, 0}},
                                                      {{-12, 5, 20}, {0, 4, 0}},
                                                      {{-30, -9, 50}, {8, 10, 0}},
                                                      {{-3, 0, 50}, {-3, 6, 0}}};

/// Tries every set of nodes, with its negative edges and then Kruskal's.
std::optional<long long> lightestOfAllNodeSets(const SteinerProblem& problem) {
  const ReferenceGraph& graph = problem.graph;
  std::vector<int> byWeight(graph.edgeCount());
  std::iota(byWeight.begin(), byWeight.end(), 0);
  std::sort(byWeight.begin(), byWeight.end(),
            [&](int a, int b) { return problem.weights.edge(a) < problem.weights.edge(b); });
  std::optional<long long> best;
  Graphs::DisjointSets pieces;
  for (unsigned members = 1; members >> graph.nodeCount() == 0; members++) {
    const auto has = [&](int node) { return (members >> node & 1) != 0; };
    long long weight = 0;
    int count = 0;
    bool allowed = true;
    for (int node = 0; node < graph.nodeCount() && allowed; node++) {
      allowed = !(has(node) ? problem.avoided : problem.terminals).in(node);
      count += has(node) ? 1 : 0;
      weight += has(node) ? problem.weights.node(node) : 0;
    }
    if (!allowed) continue;
    pieces.reset(graph.nodeCount());
    for (const int edge : byWeight) {
      if (!has(graph.source(edge)) || !has(graph.target(edge))) continue;
      const bool joins = pieces.unite(graph.source(edge), graph.target(edge));
      count -= joins ? 1 : 0;
      weight += joins || problem.weights.edge(edge) < 0 ? problem.weights.edge(edge) : 0;
    }
    if (count == 1) best = std::min(weight, best.value_or(weight));
  }
  return best;
}

void expectValid(const SteinerProblem& problem, const SteinerSolution& solution) {
  Graphs::Bitset nodes(problem.graph.nodeCount()), edges(problem.graph.edgeCount());
  Graphs::DisjointSets pieces;
  pieces.reset(problem.graph.nodeCount());
  std::size_t count = solution.nodes.size();
  for (const int node : solution.nodes) nodes.add(node);
  for (const int edge : solution.edges) {
    edges.add(edge);
    ASSERT_TRUE(nodes.contains(problem.graph.source(edge)) && nodes.contains(problem.graph.target(edge)));
    count -= pieces.unite(problem.graph.source(edge), problem.graph.target(edge)) ? 1 : 0;
  }
  EXPECT_EQ(count, 1);
  for (IntSetValues node(problem.terminals); node(); ++node) EXPECT_TRUE(nodes.contains(node.val()));
  for (IntSetValues node(problem.avoided); node(); ++node) EXPECT_FALSE(nodes.contains(node.val()));
  EXPECT_EQ(problem.weights.of({problem.graph.topology(), nodes, edges}), solution.weight);
}

/// Stops at the given look at it.
class StopAfter : public StopToken {
 public:
  explicit StopAfter(long looks) : left(looks) {}
  bool stopped() const override { return --left < 0; }

 private:
  mutable long left;
};

/// The reduction may be cut short, but the search of what it leaves is not.
std::optional<long long> reduceAndSearch(const SteinerProblem& problem, long looks = LONG_MAX) {
  const SteinerReduction reduction = [&] {
    const StopAfter token(looks);
    const StopScope scope(token);
    return SteinerReduction(problem);
  }();
  std::optional<SteinerSolution> best = reduction.best();
  if (best) expectValid(problem, *best);
  SteinerModel model(reduction);
  branch(model, model.guide());
  for (BAB<SteinerModel> search(&model); const std::unique_ptr<SteinerModel> solved{search.next()};) {
    best = solved->solution();
    EXPECT_EQ(best->weight, solved->offset() + solved->cost().val());
    expectValid(problem, *best);
  }
  if (!best) return {};
  EXPECT_LE(reduction.lowerBound(), best->weight);
  return best->weight;
}

TEST(SteinerReduction, AgreesWithBruteForceWhereverItIsStopped) {
  for (unsigned seed = 0; seed < 400; seed++) {
    const auto& [onNodes, onEdges] = kinds[seed / 4 % kinds.size()];
    const SteinerProblem problem =
        randomProblem(10, 9 + seed % 17, std::max<int>(seed % 7 - 3, 0), onNodes, onEdges, seed);
    const std::optional<long long> optimum = lightestOfAllNodeSets(problem);
    ASSERT_EQ(reduceAndSearch(problem), optimum) << seed;
    ASSERT_EQ(reduceAndSearch(problem, seed % 3), optimum) << seed;
  }
}

TEST(SteinerReduction, KeepsTheOptimumOfTheWholeModel) {
  for (unsigned seed = 0; seed < 300; seed++) {
    const auto& [onNodes, onEdges] = kinds[seed / 4 % kinds.size()];
    const SteinerProblem problem =
        randomProblem(45, 70 + seed % 70, std::max<int>(seed % 7 - 3, 0), onNodes, onEdges, seed);
    const auto post = [&](AnyModel& home) {
      const GraphVar x = home.graphVar(problem.graph);
      for (IntSetValues node(problem.terminals); node(); ++node) hasNode(home, x, node.val());
      nodeCount(home, x, problem.avoided, IntVar(home, 0, 0));
      branch(home, connected(home, x, problem.weights, home.intVar(Int::Limits::min, Int::Limits::max)));
    };
    const std::optional<long long> optimum =
        checkOptimum(post, seed % 20 == 0 ? EngineChecks() : EngineChecks{{Engine::Copying}});
    ASSERT_EQ(reduceAndSearch(problem), optimum) << seed;
    ASSERT_EQ(reduceAndSearch(problem, seed % 12), optimum) << seed;
  }
}

TEST(SteinerPricing, KeepsTheOptimumWithinALimit) {
  int settled = 0;
  for (unsigned seed = 0; seed < 120; seed++) {
    SCOPED_TRACE(seed);
    const auto& [onNodes, onEdges] = kinds[seed / 4 % kinds.size()];
    SteinerProblem problem = randomProblem(16, 26, seed % 7 == 0 ? 1 : 0, onNodes, onEdges, seed);
    problem.avoided = IntSet::empty;
    // Weights that fill Gecode's integers must be rounded once they are priced.
    std::vector<int> nodes = problem.weights.nodeTable(), edges = problem.weights.edgeTable();
    for (std::vector<int>* table : {&nodes, &edges})
      for (int& weight : *table) weight *= seed % 2 == 0 ? 1 : 3000001;
    problem.weights = {nodes, edges};
    const int sign = seed % 3 == 0 ? -1 : 1, most = sign < 0 ? -12 : 4;
    const GraphWeights sizes = GraphWeights::onNodes(IntArgs::create(16, sign, 0));
    const SteinerPricing pricing(problem, sizes, most);
    const auto optimumOf = [&](bool priced) {
      const auto post = [&](AnyModel& home) {
        const GraphVar x = home.graphVar(problem.graph);
        const IntVar cost = home.intVar(Int::Limits::min, Int::Limits::max);
        for (IntSetValues node(problem.terminals); node(); ++node) hasNode(home, x, node.val());
        const TreeGuide plain = connected(home, x, problem.weights, cost);
        if (!priced) weights(home, x, sizes, IntVar(home, -16, most));
        branch(home, priced ? pricing.post(home, x, cost) : plain);
      };
      return checkOptimum(post, {{Engine::Copying}});
    };
    const std::optional<long long> optimum = optimumOf(false);
    ASSERT_EQ(optimumOf(true), optimum);
    EXPECT_LE(pricing.lowerBound(), optimum.value_or(LLONG_MAX));
    if (!pricing.best()) continue;
    expectValid(problem, *pricing.best());
    EXPECT_LE(pricing.best()->weightBy(sizes), most);
    settled += pricing.lowerBound() == pricing.best()->weight ? 1 : 0;
  }
  EXPECT_GT(settled, 10);
}

// From 150,000 edges on, a tree is built before the first ascent.
TEST(SteinerReduction, HasATreeAtOnceInALargeGraph) {
  const ReferenceGraph grid = gridGraph(300, 300);
  std::mt19937 random(1);
  std::vector<int> lengths(grid.edgeCount());
  for (int& length : lengths) length = 10 + static_cast<int>(random() % 3);
  const SteinerProblem problem{grid, {{}, lengths}, IntSet({0, 4321, 20000, 45150, 70707, 89999})};
  const StopAfter token(25), atOnce(0);
  const StopScope scope(token);
  const SteinerReduction reduction(problem);
  const StopScope inner(atOnce);
  EXPECT_THROW(SteinerReduction{problem}, Graphs::Stopped);
  EXPECT_FALSE(reduction.settled());
  expectValid(problem, reduction.best().value());
}

int edgesAfterLocalTests(const ReferenceGraph& graph, const GraphWeights& weights) {
  Graphs::Bitset all(graph.nodeCount());
  all.fill();
  Graphs::ShrinkingGraph shrinking(graph.topology(), all, weights, Graphs::Bitset(graph.nodeCount()));
  Graphs::LocalTests(shrinking).applyAll();
  return shrinking.edgeCount();
}

TEST(LocalTests, MergePrizesOnlyByAnEdgeThatBothAreWorth) {
  const IntArgs twos = IntArgs::create(10, 2, 0);
  EXPECT_EQ(edgesAfterLocalTests(completeGraph(5), GraphWeights(IntArgs({-2, -2, 1, 1, 1}), twos)), 6);
  EXPECT_EQ(edgesAfterLocalTests(completeGraph(5), GraphWeights(IntArgs({-2, -1, 1, 1, 1}), twos)), 10);
}

TEST(SteinerReduction, LeavesOutNodesThatAddNothing) {
  const SteinerReduction reduction({gridGraph(1, 6), GraphWeights::onNodes({0, -1, 0, -1, 0, 0})});
  EXPECT_THAT(reduction.best().value().nodes, testing::ElementsAre(1, 2, 3));
}

TEST(SteinerReduction, RejectsMisuse) {
  const ReferenceGraph pair = gridGraph(1, 2);
  EXPECT_THROW(SteinerReduction({pair, GraphWeights(IntArgs({1, 0}), IntArgs({-2}))}), Graphs::IllegalArgument);
  EXPECT_THROW(SteinerReduction({pair, GraphWeights::onEdges({1}), IntSet(1, 2)}), Graphs::OutOfLimits);
  EXPECT_THROW(SteinerReduction({pair, GraphWeights::onEdges({1, 1})}), Graphs::ArgumentSizeMismatch);
}

}  // namespace
}  // namespace Testing
