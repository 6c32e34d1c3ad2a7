// assign(), wait(), trace() and MiniModel.
#include <gmock/gmock.h>

#include <gecode/graph/assign.hh>
#include <gecode/graph/basic.hh>
#include <gecode/graph/expression.hh>
#include <gecode/graph/map-branch.hh>
#include <gecode/graph/optimize.hh>
#include <gecode/graph/trace.hh>
#include <sstream>

#include "support/engines.hh"
#include "support/harness.hh"

namespace {

using namespace Gecode;
using namespace Testing;
using testing::ElementsAre;
using testing::HasSubstr;

TEST(Assign, DecidesInOrderWithPropagationAndNoBacktracking) {
  const auto assigned = [](const GraphAssign& value, int leastEdges, int mostEdges) {
    return checkEngines([&](AnyModel& home) {
      const GraphVar x = home.graphVar(completeGraph(3));
      rel(home, edgeCount(x) >= leastEdges && edgeCount(x) <= mostEdges);
      assign(home, GraphVarArgs{x}, value);
    });
  };
  EXPECT_THAT(assigned(GRAPH_ASSIGN_IN(), 0, 2), ElementsAre(Solution{0, 1, 2, -1, 0, 1, -1}));
  EXPECT_THAT(assigned(GRAPH_ASSIGN_OUT(), 1, 3), ElementsAre(Solution{1, 2, -1, 2, -1}));
  EXPECT_THAT(assigned(GRAPH_ASSIGN_OUT(), 2, 3), ElementsAre());
  const GraphAssign onlyNodes = [](const Space&, GraphVar, bool isNode, int) { return isNode; };
  EXPECT_THAT(assigned(onlyNodes, 0, 3), ElementsAre(Solution{0, 1, 2, -1, -1}));
}

TEST(Assign, FixesAMap) {
  const auto assigned = [](const MapAssign& value, const EngineChecks& checks = {}) {
    return checkEngines(
        [&](AnyModel& home) {
          const MapVar f = home.mapVar(3, 70);
          distinct(home, f);
          assign(home, f, value);
        },
        checks);
  };
  EXPECT_THAT(assigned(MAP_ASSIGN_MIN()), ElementsAre(Solution{0, 1, 2}));
  EXPECT_THAT(assigned(MAP_ASSIGN_MAX()), ElementsAre(Solution{69, 68, 67}));
  EXPECT_EQ(assigned(MAP_ASSIGN_RND(Rnd(1)), {{Engine::Copying}}).size(), 1U);

  AnyModel home;
  assign(home, home.mapVar(3, 70), [](const Space&, MapVar, int) { return 70; });
  ASSERT_EQ(home.status(), SS_BRANCH);
  EXPECT_THROW(delete home.choice(), Gecode::Exception);
}

TEST(Wait, CallsOnceAllIsAssigned) {
  const auto solutions = checkEngines([](AnyModel& home) {
    const GraphVar x = home.graphVar(completeGraph(3));
    const MapVar f = home.mapVar(2, 3);
    Gecode::wait(home, x, [](Space& later) {
      if (static_cast<AnyModel&>(later).graphs[0].requiredEdgeCount() != 2) later.fail();
    });
    Gecode::wait(home, f, [](Space& later) {
      if (static_cast<AnyModel&>(later).maps[0].images() != std::vector{2, 1}) later.fail();
    });
    branchRandomly(home, x, 1);
    branch(home, f, MAP_NODE_NONE(), MAP_VAL_MIN());
  });
  EXPECT_EQ(solutions.size(), 3U);
}

TEST(Trace, ReportsEachChangeOfAGraph) {
  std::ostringstream out;
  StdGraphTracer tracer(out);
  GraphSpace original(graphOf(true, 3, {{0, 1}, {1, 2}}).withNames({"a", "b", "c"}));
  trace(original, original.x, TE_INIT | TE_PRUNE | TE_FIX | TE_FAIL | TE_DONE, tracer);
  ASSERT_TRUE(original.requireEdges({0}).consistent());
  const std::unique_ptr<GraphSpace> failing(static_cast<GraphSpace*>(original.clone()));
  ASSERT_TRUE(original.excludeNodes({2}).consistent());
  rel(*failing, nodeCount(failing->x) <= 1);
  ASSERT_FALSE(failing->excludeEdges({1}).consistent());
  for (const char* part :
       {"::init", "slack: 5\n", "[0] +a +b +a->b by", "slack: 2 of 5", "[0] -c -b->c by", "::done", "::fail"})
    EXPECT_THAT(out.str(), HasSubstr(part));
}

TEST(Trace, ReportsEachChangeOfAMap) {
  std::ostringstream out;
  StdMapTracer tracer(out);
  AnyModel home;
  const MapVar f = home.mapVar(2, 3);
  trace(home, f, TE_PRUNE | TE_FIX, tracer);
  distinct(home, f);
  dom(home, f, 0, 1);
  ASSERT_NE(home.status(), SS_FAILED);
  for (const char* part : {": 0!=0 0!=2 by", ": 1!=1 by propagator", "slack: 1 of 4"})
    EXPECT_THAT(out.str(), HasSubstr(part));
}

TEST(Expressions, HaveTheSolutionsOfTheirDefinitions) {
  const ReferenceGraph graph = graphOf(true, 3, {{0, 1}, {1, 2}, {2, 0}, {1, 1}});
  const GraphWeights table(std::vector{1, -2, 3}, std::vector{2, 0, -1, 1});
  const auto solutions = [&](const std::function<void(AnyModel&, GraphVar, IntVar)>& post) {
    const auto model = [&](AnyModel& home) {
      post(home, home.graphVar(graph), home.intVar(0, 3));
      branchRandomly(home, home.graphs[0], 1);
      branch(home, home.ints[0], INT_VAL_MIN());
    };
    return checkEngines(model, {{Engine::Adaptive}});
  };
  for (int form = 0; form < 6; form++) {
    const auto define = [&](Space& solved) {
      const auto& model = static_cast<AnyModel&>(solved);
      const Subgraph x = model.graphs[0].glb();
      const int nodes = x.nodes().count(), edges = x.edges().count(), y = model.ints[0].val();
      const bool forms[] = {nodes <= 2,
                            2 * nodes - edges + 1 > y + 3,
                            3 - table.of(x) == y,
                            nodes != 2 || !x.hasEdge(0),
                            x.hasNode(1) == (std::abs(edges - 2) >= y),
                            -edges < -y && !(y < 3 && x.hasNode(y))};
      if (!forms[form]) solved.fail();
    };
    const auto expected = solutions([&](AnyModel& home, GraphVar x, IntVar) {
      Gecode::wait(home, x, [&](Space& later) { Gecode::wait(later, static_cast<AnyModel&>(later).ints[0], define); });
    });
    const auto found = solutions([&](AnyModel& home, GraphVar x, IntVar y) {
      const BoolExpr forms[] = {nodeCount(x) <= 2,
                                2 * nodeCount(x) - edgeCount(x) + 1 > y + 3,
                                3 - weights(x, table) == y,
                                nodeCount(x) != 2 || !hasEdge(x, 0),
                                hasNode(x, 1) == (abs(edgeCount(x) - 2) >= y),
                                -edgeCount(x) + y < 0 && !hasNode(x, y)};
      rel(home, forms[form]);
    });
    EXPECT_FALSE(expected.empty()) << form;
    EXPECT_EQ(found, expected) << form;
  }
}

TEST(Expressions, RelateGraphsAndGiveAnObjective) {
  const ReferenceGraph triangle = completeGraph(3, true);
  const auto model = [&](AnyModel& home) {
    const GraphVar x = home.graphVar(triangle), y = home.graphVar(triangle);
    const BoolVar spare(home, 0, 1);
    rel(home, x <= y && x != y && outDegree(x, 0) == 2 && inDegree(y, 0) + spare >= 3);
    const IntVar size = home.ints.emplace_back(expr(home, edgeCount(x) + degree(y, 1) - nodeCount(x, IntSet{0, 1})));
    minimize(home, size);
  };
  EXPECT_EQ(checkOptimum(model), 2 + 2 - 2);
}

}  // namespace
