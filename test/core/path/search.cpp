// The guided brancher on graphs that are too large for the harness, where its relaxation has clashes to resolve.
#include <gtest/gtest.h>

#include <gecode/graph/basic.hh>
#include <gecode/graph/best.hh>
#include <gecode/graph/branch.hh>
#include <gecode/graph/path.hh>
#include <gecode/search.hh>
#include <numeric>
#include <random>

#include "core/path/leg-program.hh"
#include "support/engines.hh"
#include "support/harness.hh"

namespace {

using namespace Gecode;
using List = std::vector<int>;

struct Problem {
  ReferenceGraph graph;
  int source = 0, target = 0;
  PathOptions options;
  /// A side constraint that the brancher does not know.
  List rare;
  int mostRare = 0;
};

Problem randomProblem(unsigned seed, int nodes, int mandatory) {
  std::mt19937 random(seed);
  const auto below = [&](int limit) { return static_cast<int>(random() % limit); };
  const bool directed = seed % 2 == 0;
  Problem problem;
  problem.graph = Testing::randomGraph(nodes, directed ? 3 * nodes : 2 * nodes, directed, seed);
  List order(nodes), nodeWeights, edgeWeights;
  std::iota(order.begin(), order.end(), 0);
  std::shuffle(order.begin(), order.end(), random);
  problem.source = order[0];
  problem.target = order[1];
  for (int i = 0; i < mandatory; i++) problem.options.atLeastOne.push_back({order[2 + i]});
  if (seed % 3 == 0) problem.options.atLeastOne.push_back({below(nodes), below(nodes), below(nodes)});
  if (mandatory < 6)
    problem.options.atMostOne = NodeGroups(
        problem.graph, {{order[nodes - 1], order[nodes - 2]}, {order[nodes - 3], order[nodes - 4], order[nodes - 5]}});
  const int heaviest = seed % 5 == 0 ? 100000 : 9;
  for (int node = 0; node < nodes; node++) nodeWeights.push_back(below(heaviest));
  for (int edge = 0; edge < problem.graph.edgeCount(); edge++)
    edgeWeights.push_back(below(heaviest) - (seed % 7 == 0 ? 2 : 0));
  problem.options.weights = GraphWeights(nodeWeights, edgeWeights);
  problem.options.deferFiltering = seed % 4 < 2;
  problem.rare.assign(order.end() - 7, order.end());
  problem.mostRare = seed % 11 < 3 ? 2 : nodes;
  return problem;
}

/// The sorted costs of all solutions, by trying every simple path. A limit on the cost needs weights of at least 0.
class BruteForce {
 public:
  explicit BruteForce(const Problem& problem, int limit = Int::Limits::max)
      : problem(problem), limit(limit), on(problem.graph.nodeCount(), 0) {
    visit(problem.source, 0);
    std::sort(costs.begin(), costs.end());
  }
  List costs;

 private:
  int count(const List& nodes) const {
    return std::accumulate(nodes.begin(), nodes.end(), 0, [&](int sum, int node) { return sum + on[node]; });
  }
  bool valid() const {
    for (int group = 0; group < problem.options.atMostOne.size(); group++)
      if (count(problem.options.atMostOne[group]) > 1) return false;
    for (const List& list : problem.options.atLeastOne)
      if (count(list) == 0) return false;
    return count(problem.rare) <= problem.mostRare;
  }
  void visit(int node, int cost) {
    cost += problem.options.weights->node(node);
    if (cost > limit) return;
    on[node] = 1;
    if (node == problem.target) {
      if (valid()) costs.push_back(cost);
    } else {
      for (const Graphs::Neighbour next : problem.graph.out(node))
        if (on[next.node] == 0) visit(next.node, cost + problem.options.weights->edge(next.edge));
    }
    on[node] = 0;
  }

  const Problem& problem;
  int limit;
  List on;
};

struct Model : Space {
  GraphVar x;
  IntVar cost;

  explicit Model(const Problem& problem, bool guided = true)
      : x(*this, problem.graph), cost(*this, Int::Limits::min, Int::Limits::max) {
    PathOptions options = problem.options;
    options.cost = cost;
    if (!problem.rare.empty()) nodeCount(*this, x, IntSet(IntArgs(problem.rare)), IntVar(*this, 0, problem.mostRare));
    const PathGuide guide = path(*this, x, problem.source, problem.target, options);
    guided ? branch(*this, guide) : Testing::branchRandomly(*this, x, 1);
  }
  Model(Model& other) : Space(other) {
    x.update(*this, other.x);
    cost.update(*this, other.cost);
  }
  Space* copy() override { return new Model(*this); }
  void constrain(const Space& best) override { rel(*this, cost, IRT_LE, static_cast<const Model&>(best).cost.val()); }
};

/// The sorted costs of the solutions that the engine gives.
template <class Engine>
List costsOf(Engine&& engine) {
  List costs;
  while (const std::unique_ptr<Model> solution{engine.next()}) costs.push_back(solution->cost.val());
  std::sort(costs.begin(), costs.end());
  return costs;
}

List firstOf(const List& costs) { return costs.empty() ? List() : List{costs.front()}; }

TEST(GuidedSearch, FindsTheOptimumAndAllPathsOfRandomProblems) {
  int solvable = 0;
  for (unsigned seed = 0; seed < 300; seed++) {
    const Problem problem = randomProblem(seed, 16, static_cast<int>(seed % 13 % 6));
    const List expected = BruteForce(problem).costs;
    solvable += expected.empty() ? 0 : 1;
    Model model(problem);
    ASSERT_EQ(firstOf(costsOf(BAB<Model>(&model))), firstOf(expected)) << "seed " << seed;
    if (expected.size() < 100) {
      ASSERT_EQ(costsOf(DFS<Model>(&model)), expected) << "seed " << seed;
    }
  }
  EXPECT_GT(solvable, 80);
}

TEST(GuidedSearch, FindsTheOptimumWithMoreMandatoryNodesThanItOrdersAtOnce) {
  int solvable = 0;
  for (unsigned seed = 0; seed < 60; seed++) {
    Problem problem = randomProblem(seed, 18, 9 + static_cast<int>(seed % 8));
    ReferenceGraph::EdgeList edges = problem.graph.topology().edgeList();
    for (int node = 0; node < 18; node++) edges[node] = {node, (node + 1) % 18};
    problem.graph = Testing::graphOf(problem.graph.isDirected(), 18, edges);
    const List expected = BruteForce(problem).costs;
    solvable += expected.empty() ? 0 : 1;
    Model model(problem);
    ASSERT_EQ(firstOf(costsOf(BAB<Model>(&model))), firstOf(expected)) << "seed " << seed;
  }
  EXPECT_GT(solvable, 10);
}

/// A ladder with two diagonals, on which a path through all of the first columns has few ways to go.
std::function<void(Testing::AnyModel&)> ladder(bool directed, int required, bool guided) {
  const int columns = required / 2 + 3;
  ReferenceGraph::EdgeList edges = Testing::gridGraph(2, columns).topology().edgeList();
  edges.insert(edges.end(), {{1, columns + 2}, {columns + 3, 4}});
  for (std::size_t edge = edges.size(); directed && edge-- > 0;)
    edges.emplace_back(edges[edge].second, edges[edge].first);
  List weights;
  for (std::size_t edge = 0; edge < edges.size(); edge++) weights.push_back(static_cast<int>(edge * edge % 17));
  return [=, graph = Testing::graphOf(directed, 2 * columns, edges)](Testing::AnyModel& home) {
    const GraphVar x = home.graphVar(graph);
    PathOptions options;
    options.weights = GraphWeights(List(), weights);
    options.cost = home.intVar(0, 10000);
    options.deferFiltering = guided && directed;
    options.ipl = guided || directed ? IPL_DEF : IPL_ADVANCED;
    for (int node = 0; node < required; node++) hasNode(home, x, 1 + node / 2 + node % 2 * columns);
    const PathGuide guide = path(home, x, 0, columns - 1, options);
    guided ? branch(home, guide) : branch(home, x);
  };
}

TEST(GuidedSearch, AllEnginesAgreeOnBothSidesOfEachThreshold) {
  for (const int required : {10, 11, 13, 15, 40, 41}) {
    SCOPED_TRACE(required);
    const bool directed = required % 4 < 2;
    const std::vector<Testing::Solution> all =
        Testing::checkEngines(ladder(directed, required, false), {{Testing::Engine::Copying}});
    ASSERT_FALSE(all.empty());
    int least = Int::Limits::max;
    for (const Testing::Solution& solution : all) least = std::min(least, solution.back());
    EXPECT_EQ(Testing::checkEngines(ladder(directed, required, true)), all);
    EXPECT_EQ(Testing::checkOptimum(ladder(directed, required, true)), least);
  }
}

TEST(PathBound, RefutesACostBelowTheOptimumWithoutABrancher) {
  int missedByDistances = 0;
  for (unsigned seed = 1; seed < 60; seed++) {
    if (seed % 7 == 0) continue;  // Negative weights.
    Problem problem = randomProblem(seed, 16, 4);
    problem.options.deferFiltering = false;
    problem.rare.clear();
    const List costs = BruteForce(problem).costs;
    const auto refutes = [&](IntPropLevel level) {
      problem.options.ipl = level;
      Model model(problem, false);
      if (!costs.empty()) rel(model, model.cost, IRT_LE, costs.front());
      return model.status() == SS_FAILED;
    };
    EXPECT_TRUE(refutes(IPL_DEF)) << "seed " << seed;
    missedByDistances += refutes(IPL_BND) ? 0 : 1;
  }
  EXPECT_GT(missedByDistances, 0);
}

TEST(LegProgram, BoundsAndFiltersWithoutLosingAPath) {
  using namespace Graphs::Path;
  int tight = 0, filtered = 0;
  for (unsigned seed = 1; seed < 200; seed++) {
    if (seed % 7 == 0) continue;  // Negative weights.
    SCOPED_TRACE(seed);
    Problem problem = randomProblem(seed, 16, static_cast<int>(seed % 13 % 7));
    problem.rare.clear();
    problem.options.ipl = IPL_BASIC;
    problem.options.deferFiltering = false;
    List expected = BruteForce(problem).costs;
    Model model(problem, false);
    if (expected.empty() || model.status() != SS_BRANCH) continue;
    const int ceiling = expected[std::min<std::size_t>(seed % 3, expected.size() - 1)];
    expected.erase(std::upper_bound(expected.begin(), expected.end(), ceiling), expected.end());

    const Views views{model.x, IntVar(model, problem.source, problem.source),
                      IntVar(model, problem.target, problem.target)};
    const Conditions conditions{
        problem.options.weights, problem.options.atMostOne, problem.options.atLeastOne, {}, {}, {}};
    LegGraph graph;
    ASSERT_TRUE(graph.build(views, conditions));
    LegProgram programme(graph, views, conditions, ceiling);
    ASSERT_TRUE(programme.solve(nullptr));
    ASSERT_LE(programme.bound(), expected.front());
    tight += programme.bound() == expected.front() ? 1 : 0;
    const int before = model.x.possibleEdgeCount();
    Graphs::GraphEdit edit(model.x);
    programme.filter(edit);
    ASSERT_FALSE(me_failed(edit.commit(model)));
    filtered += model.x.possibleEdgeCount() < before ? 1 : 0;
    rel(model, model.cost, IRT_LQ, ceiling);
    ASSERT_EQ(costsOf(DFS<Model>(&model)), expected);
  }
  EXPECT_GT(tight, 30);
  EXPECT_GT(filtered, 30);
}

TEST(GuidedSearch, ProvesAPathThroughManyNodesInFewSearchNodes) {
  Problem problem = randomProblem(1, 144, 24);
  problem.graph = Testing::gridGraph(12, 12);
  problem.options.weights = GraphWeights::onNodes(problem.options.weights->nodeTable());
  problem.rare.clear();
  Model model(problem);
  Search::NodeStop few(500);
  Search::Options options;
  options.stop = &few;
  BAB<Model> engine(&model, options);
  EXPECT_FALSE(costsOf(engine).empty());
  EXPECT_FALSE(engine.stopped());
}

TEST(GuidedSearch, ItsBoundsCountAgainstTheNodeLimit) {
  Problem problem = randomProblem(1, 900, 60);
  problem.graph = Testing::gridGraph(30, 30);
  problem.options.weights = GraphWeights::onNodes(problem.options.weights->nodeTable());
  Model model(problem);
  SearchSettings settings;
  settings.nodeLimit = 10;
  SearchRun run(settings);
  EXPECT_FALSE(run.branchAndBound(model, [](Space&) { return true; }));
  const std::uint64_t counted = run.finish(false, 0, SearchStatus::Optimal).searchNodes;
  EXPECT_GT(counted, 10U);
  EXPECT_LT(counted, 20U);
}

TEST(FindBest, GivesTheBestOfAnyBrancherInOrder) {
  for (unsigned seed = 0; seed < 60; seed++) {
    Problem problem = randomProblem(seed, 13, static_cast<int>(seed % 3));
    problem.options.deferFiltering = false;
    List expected = BruteForce(problem).costs, found;
    const std::size_t count = 1 + seed % 9;
    expected.resize(std::min(count, expected.size()));
    Model model(problem, seed % 3 == 0);
    SearchSettings settings;
    settings.threads = seed % 5 == 0 ? 2 : 1;
    SearchRun run(settings);
    const auto best = findBest(run, model, count, &Model::cost, [](const Model& solved) { return solved.cost.val(); });
    for (const auto& [objective, read] : best.solutions) found.push_back(read == objective ? read : -1);
    ASSERT_TRUE(best.settled);
    ASSERT_EQ(found, expected) << "seed " << seed;
  }
}

TEST(GuidedSearch, IsCompleteWhenHurried) {
  for (unsigned seed = 0; seed < 40; seed++) {
    Problem problem = randomProblem(seed, 16, 4);
    // Always, or now and then, and so at any point of the work.
    problem.options.hurry = [every = seed % 3 == 0 ? 1 : 2 + seed, asked = 0U]() mutable {
      return ++asked % every == 0;
    };
    Model model(problem);
    ASSERT_EQ(firstOf(costsOf(BAB<Model>(&model))), firstOf(BruteForce(problem).costs)) << "seed " << seed;
  }
}

TEST(GuidedSearch, TellsOfABoundEvenWithTooManyNodesToOrder) {
  Problem problem{Testing::gridGraph(2, 400), 0, 399, {}, {}, 0};
  problem.options.weights = GraphWeights::onNodes(IntArgs::create(800, 1, 0));
  for (int node = 4; node < 399; node += 4) problem.options.atLeastOne.push_back({node});
  int told = 0;
  problem.options.proved = [&](int least) { told = least; };
  Model model(problem);
  EXPECT_TRUE(std::unique_ptr<Model>(dfs(&model)));
  EXPECT_GE(told, 101);
  EXPECT_LE(told, 400);
}

TEST(GuidedSearch, ChoosesAmongALongList) {
  Problem problem{Testing::gridGraph(9, 9), 0, 8, {}, {}, 0};
  problem.options.weights = GraphWeights::onNodes(IntArgs::create(81, 1, 0));
  problem.options.atLeastOne = {List(27)};
  std::iota(problem.options.atLeastOne[0].begin(), problem.options.atLeastOne[0].end(), 54);
  Model model(problem);
  EXPECT_EQ(firstOf(costsOf(BAB<Model>(&model))), List{21});
}

TEST(GuidedSearch, FindsAPathThroughFortyNodesWithoutBacktracking) {
  for (unsigned seed = 1; seed < 7; seed++) {
    Problem problem = randomProblem(seed, 400, 40);
    problem.graph = Testing::gridGraph(20, 20);
    problem.options.weights = GraphWeights::onNodes(problem.options.weights->nodeTable());
    problem.rare.clear();
    Model model(problem);
    Search::FailStop noFailure(0);
    Search::Options options;
    options.stop = &noFailure;
    const std::unique_ptr<Model> solution(dfs(&model, options));
    ASSERT_TRUE(solution) << "seed " << seed;
    for (const List& list : problem.options.atLeastOne)
      EXPECT_TRUE(std::any_of(list.begin(), list.end(), [&](int node) { return solution->x.nodeRequired(node); }));
  }
}

/// Each leg is found from both ends, which in a graph of this size meet long before they have seen all of it.
TEST(GuidedSearch, FindsTheOptimumOfLargerGraphs) {
  int solvable = 0;
  for (unsigned seed = 0; seed < 40; seed++) {
    if (seed % 7 == 0) continue;  // Negative weights.
    Problem problem = randomProblem(seed, 48, 1 + static_cast<int>(seed % 2));
    problem.rare.clear();
    Model model(problem);
    const List guided = firstOf(costsOf(BAB<Model>(&model)));
    if (guided.empty()) continue;
    solvable++;
    ASSERT_EQ(firstOf(BruteForce(problem, guided[0]).costs), guided) << "seed " << seed;
  }
  EXPECT_GT(solvable, 20);
}

}  // namespace
