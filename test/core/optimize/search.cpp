// minimize(), maximize() and satisfy() on random mixtures of constraints, against a search that knows no LP.
#include <gmock/gmock.h>

#include <gecode/graph/basic.hh>
#include <gecode/graph/branch.hh>
#include <gecode/graph/connectivity.hh>
#include <gecode/graph/optimize.hh>
#include <gecode/graph/path.hh>
#include <gecode/graph/relation.hh>
#include <gecode/graph/stop.hh>
#include <gecode/graph/tree.hh>
#include <gecode/search.hh>
#include <random>

#include "core/optimize/problem.hh"
#include "core/tree/definitions.hh"
#include "support/engines.hh"
#include "support/harness.hh"

namespace Testing {
namespace {

using namespace Gecode;
using Graphs::Optimize::Policy;
using Graphs::Optimize::postSearch;

/// Straight to the LP, and a new one for each small subtree.
const Policy eager{0, 0, true};
const EngineChecks allButLds{
    {Engine::Copying, Engine::Recomputing, Engine::Threads, Engine::Restarts, Engine::Portfolio}};

int effort() {
  return std::getenv("GECODE_GRAPH_TEST_EFFORT") ? std::atoi(std::getenv("GECODE_GRAPH_TEST_EFFORT")) : 1;
}

/// Posts the same model for the same seed. Its first integer is the objective.
class Mixture {
 public:
  Mixture(AnyModel& home, unsigned seed, int nodes)
      : home(home),
        random(seed),
        graph(randomGraph(nodes, nodes + draw(2, nodes), draw(0, 1) == 1, seed)),
        objective(home.intVar(Int::Limits::min, Int::Limits::max)),
        x(home.graphVar(graph)) {
    constexpr int shapes = 11;
    const GraphWeights costs = someWeights();
    const bool hasSecond = draw(0, 5) == 0;
    const IntVar cost = hasSecond ? anyInt() : objective;
    shape(x, static_cast<int>(seed % shapes), costs, cost);
    if (hasSecond) secondGraph(cost);
    for (int count = draw(1, 3); count > 0; count--) sideConstraint();
  }

 private:
  int draw(int low, int high) { return low + static_cast<int>(random() % (0U + high - low + 1)); }
  int node() { return draw(0, graph.nodeCount() - 1); }
  IntVar anyInt() { return home.intVar(Int::Limits::min, Int::Limits::max); }
  IntVar end() {
    const int first = node();
    return home.intVar(first, draw(0, 2) == 0 ? std::min(first + 2, graph.nodeCount() - 1) : first);
  }
  IntSet someNodes() { return IntSet(IntArgs{node(), node(), node()}); }

  /// Small, of both signs, huge, or huge beside small.
  GraphWeights someWeights() {
    const int kind = draw(0, 4);
    const auto table = [&](int size) {
      std::vector<int> values(size);
      for (int& value : values)
        value = kind <= 1   ? draw(0, 20)
                : kind == 2 ? draw(-15, 20)
                : kind == 3 ? 30000000 - draw(0, 9)
                            : draw(0, 1) * 20000000 + draw(-3, 3);
      return values;
    };
    std::vector<int> onNodes = table(draw(0, 1) * graph.nodeCount());
    return {onNodes, table(onNodes.empty() || draw(0, 1) == 1 ? graph.edgeCount() : 0)};
  }

  void shape(const GraphVar& y, int kind, const GraphWeights& costs, const IntVar& cost) {
    const IntVar from = end(), to = end();
    if (draw(0, 1) == 1 && kind <= 4) {
      switch (kind) {
        case 0: path(home, y, from, to, costs, cost); return;
        case 1: cycle(home, y, costs, cost); return;
        case 2: tree(home, y, costs, cost); return;
        case 3: arborescence(home, y, from, costs, cost); return;
        default: connected(home, y, costs, cost); return;
      }
    }
    switch (kind) {
      case 0: path(home, y, from, to); break;
      case 1: cycle(home, y); break;
      case 2: tree(home, y); break;
      case 3: arborescence(home, y, from); break;
      case 4: connected(home, y); break;
      case 5: steinerTree(home, y, someNodes(), costs, cost); break;
      case 6: reachable(home, y, from); break;
      case 7: stronglyConnected(home, y); break;
      case 8: existsPath(home, y, from.min(), to.min(), draw(1, 4)); break;
      case 9: path(home, y, from, to, draw(2, 5)); break;
      default: connected(home, y), induced(home, y);
    }
    weights(home, y, costs, cost);
  }

  void secondGraph(const IntVar& firstCost) {
    const GraphVar y = home.graphVar(graph), z = home.graphVar(graph);
    const IntVar cost = anyInt();
    shape(y, 0, someWeights(), cost);
    const auto operation = static_cast<GraphOpType>(draw(GOT_UNION, GOT_MINUS));
    rel(home, x, operation, y, z);
    nodeCount(home, z, home.intVar(0, operation == GOT_INTER ? draw(0, 1) : graph.nodeCount() - 1));
    if (draw(0, 2) == 0) rel(home, y, GRT_SUB, x);
    linearRow(home, IntVarArgs{firstCost, cost}, IRT_EQ, objective);
  }

  void sideConstraint() {
    const int one = node(), other = node();
    switch (draw(0, 10)) {
      case 0: return hasNode(home, x, one);
      case 1: {
        const GraphWeights use = someWeights();
        const auto limit = static_cast<int>(use.of(Whole(graph)) / draw(2, 3));
        return weights(
            home, x, use,
            draw(0, 3) > 0 ? home.intVar(Int::Limits::min, limit) : home.intVar(limit / 2, Int::Limits::max));
      }
      case 2: return nodeCount(home, x, someNodes(), home.intVar(1, draw(1, 2)));
      case 3: return nodeCount(home, x, home.intVar(graph.nodeCount() / draw(2, 5), graph.nodeCount() - draw(0, 2)));
      case 4: return degree(home, x, one, home.intVar(draw(0, 1), 2));
      case 5: return existsPath(home, x, one, other);
      case 6: return existsPath(home, x, one, other, draw(1, 3));
      case 7: return reachable(home, x, one, draw(1, 3));
      case 8: return atMostOneNode(home, x, NodeGroups(graph, {{one, (one + 1) % graph.nodeCount()}}));
      case 9: {
        const BoolVarArgs has(home, graph.nodeCount(), 0, 1);
        channelNodes(home, x, has);
        return linearRow(home, {2, -1}, BoolVarArgs{has[one], has[other]},
                         static_cast<IntRelType>(draw(IRT_EQ, IRT_GR)), 1);
      }
      default: {
        // The LP knows what the Booleans mean, but not what ties them.
        const BoolVarArgs said(home, 2, 0, 1);
        hasEdge(home, x, draw(0, graph.edgeCount() - 1), said[0]);
        lacksNode(home, x, one, said[1]);
        rel(home, said[0], IRT_EQ, said[1]);
      }
    }
  }

  AnyModel& home;
  std::mt19937 random;
  ReferenceGraph graph;

 public:
  IntVar objective;
  GraphVar x;
};

std::vector<Solution> listPlainly(unsigned seed, int nodes) {
  return checkEngines(
      [&](AnyModel& home) {
        const Mixture posted(home, seed, nodes);
        branch(home, GraphVarArgs(home.graphs));
        branch(home, IntVarArgs(home.ints), INT_VAR_NONE(), INT_VAL_MIN());
      },
      {{Engine::Copying}, 20000000});
}

/// The integers that no constraint mentions.
void assignTheRest(AnyModel& home) { branch(home, IntVarArgs(home.ints), INT_VAR_NONE(), INT_VAL_MIN()); }

TEST(Optimize, ListsEachSolutionOfAMixtureOnce) {
  for (int seed = 0; seed < 132 * effort() && !HasFailure(); seed++) {
    SCOPED_TRACE(seed);
    const std::vector<Solution> expected = listPlainly(seed, 4);
    const auto listed = checkEngines(
        [&](AnyModel& home) {
          const IntVar objective = Mixture(home, seed, 4).objective;
          const int way = seed / 11 % 3;
          postSearch(home, way == 2 ? std::nullopt : std::optional(objective), way == 1 ? -1 : 1, eager);
          assignTheRest(home);
        },
        expected.size() < 40 ? allButLds : EngineChecks{{Engine::Adaptive}});
    EXPECT_EQ(listed, expected);
  }
}

TEST(Optimize, FindsTheOptimumOfAMixture) {
  for (int seed = 0; seed < 330 * effort() && !HasFailure(); seed++) {
    SCOPED_TRACE(seed);
    constexpr int nodes = 8;
    const auto optimum = [&](const std::function<void(AnyModel&, const IntVar&)>& search, const EngineChecks& checks) {
      return checkOptimum(
          [&](AnyModel& home) {
            // The harness minimises its first integer, so for a maximum that is the negated objective.
            const bool maximises = seed / 11 % 3 == 0;
            const IntVar minimised = home.intVar(Int::Limits::min, Int::Limits::max);
            const IntVar objective = Mixture(home, seed, nodes).objective;
            linearRow(home, {maximises ? -1 : 1}, IntVarArgs{objective}, IRT_EQ, minimised);
            search(home, minimised);
            assignTheRest(home);
          },
          checks);
    };
    const auto expected = optimum([](AnyModel& home, const IntVar&) { branch(home, GraphVarArgs(home.graphs)); },
                                  {{Engine::Copying}, 20000000});
    EXPECT_EQ(optimum([](AnyModel& home, const IntVar& cost) { postSearch(home, cost, 1, eager); },
                      seed % 4 == 0 ? allButLds : EngineChecks{{Engine::Adaptive}}),
              expected);
    EXPECT_EQ(optimum([](AnyModel& home, const IntVar& cost) { minimize(home, cost); }, {{Engine::Adaptive}}),
              expected);
  }
}

TEST(Optimize, AgreesWithBruteForce) {
  checkConstraint(
      [](Instance& instance) {
        const GraphWeights costs = instance.weights(-4, 6), use = instance.weights(0, 100000000);
        const int limit = instance.number(0, 400000000), sign = instance.flag() ? 1 : -1;
        const bool isRing = instance.flag();
        Constraint constraint;
        constraint.holds = [=](const Values& v) {
          return (isRing ? isCycle : isTree)(v.x()) && use.of(v.x()) <= limit;
        };
        constraint.result = [=](const Values& v) { return costs.of(v.x()); };
        constraint.post = [=](Space& home, const Variables& v) {
          isRing ? cycle(home, v.x()) : tree(home, v.x());
          weights(home, v.x(), costs, v.result);
          weights(home, v.x(), use, IntVar(home, 0, limit));
        };
        constraint.branch = [=](Space& home, const Variables& v) { postSearch(home, v.result, sign, eager); };
        constraint.repeatableTree = false;
        return constraint;
      },
      {true, true, 1, 0, 6});
}

TEST(Quota, SeveralOnOneVariableAgreeWithBruteForce) {
  checkConstraint([](Instance& instance) {
    std::vector<std::pair<GraphWeights, int>> quotas;
    for (int count = 0; count < 2; count++) {
      const GraphWeights table = instance.weights(-1, 2);
      quotas.emplace_back(table, instance.number(0, 3));
    }
    Constraint constraint;
    constraint.holds = [=](const Values& v) {
      return std::all_of(quotas.begin(), quotas.end(),
                         [&](const auto& quota) { return quota.first.of(v.x()) == quota.second; });
    };
    constraint.post = [=](Space& home, const Variables& v) {
      for (const auto& [table, total] : quotas) weights(home, v.x(), table, IntVar(home, total, total));
    };
    return constraint;
  });
}

TEST(Quota, FiltersAChainInOnePropagator) {
  GraphSpace space(gridGraph(1, 5));
  for (int node = 0; node < 4; node++) nodeCount(space, space.x, IntSet(node, node + 1), IntVar(space, 1, 1));
  EXPECT_EQ(PropagatorGroup::all.size(space), 1U);
  EXPECT_THAT(space.requireNodes({0}).requiredNodes(), testing::ElementsAre(0, 2, 4));
}

/// The search nodes of branch and bound, and the optimum.
std::pair<unsigned long, int> solve(AnyModel& model) {
  BAB<AnyModel> engine(&model);
  int best = -1;
  while (const std::unique_ptr<AnyModel> better{engine.next()}) best = better->ints[0].val();
  return {engine.statistics().node, best};
}

/// Each path alone takes the middle of a corridor that has room for one; no bound but the sum of both sees that.
TEST(Optimize, AddsTheBoundsOfTwoPaths) {
  const ReferenceGraph graph = gridGraph(9, 9);
  std::vector<int> lengths(graph.nodeCount(), 10);
  for (int column = 0; column < 9; column++) lengths[4 * 9 + column] = 1;
  AnyModel model;
  const IntVar total = model.intVar(0, 10000);
  const IntVarArgs costs(model, 2, 0, 5000);
  const GraphVar north = model.graphVar(graph), south = model.graphVar(graph), both = model.graphVar(graph);
  path(model, north, 3 * 9, 3 * 9 + 8, {lengths, std::vector<int>()}, costs[0]);
  path(model, south, 5 * 9, 5 * 9 + 8, {lengths, std::vector<int>()}, costs[1]);
  rel(model, north, GOT_INTER, south, both);
  nodeCount(model, both, IntVar(model, 0, 0));
  linearRow(model, costs, IRT_EQ, total);
  postSearch(model, total, 1, eager);
  const auto [nodes, best] = solve(model);
  EXPECT_EQ(best, 29 + 90);
  EXPECT_LE(nodes, 12U);
}

TEST(Optimize, HandsBackWhenStoppedAndLosesNothing) {
  for (int questions = 0; questions < 400; questions += 7) {
    int asked = 0;
    const StopWhen token([&] { return asked++ >= questions; });
    const StopScope scope(token);
    AnyModel model;
    const IntVar cost = model.intVar(0, 1000);
    const GraphVar x = model.graphVar(gridGraph(3, 4));
    cycle(model, x);
    nodeCount(model, x, IntVar(model, 7, 12));
    edgeCount(model, x, cost);
    postSearch(model, cost, 1, eager);
    EXPECT_EQ(solve(model).second, 8) << questions;
  }
}

}  // namespace
}  // namespace Testing
