#include "support/harness.hh"

#include <gmock/gmock.h>
#include <gtest/gtest-spi.h>
#include <gtest/gtest.h>

#include <gecode/graph/basic.hh>

#include "support/engines.hh"

namespace {

using namespace Gecode;
using namespace Testing;

enum class Flaw { None, Unsound, Lenient, Weak, Lingering };

/// The first node brings the last.
class FirstBringsLast : public UnaryPropagator<GraphView, Graphs::PC_GRAPH_ANY> {
 public:
  FirstBringsLast(Home home, GraphView x, int first, int last, Flaw flaw)
      : UnaryPropagator(home, x), first(first), last(last), flaw(flaw) {}
  FirstBringsLast(Space& home, FirstBringsLast& other)
      : UnaryPropagator(home, other), first(other.first), last(other.last), flaw(other.flaw) {}
  Actor* copy(Space& home) override { return new (home) FirstBringsLast(home, *this); }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    if (flaw == Flaw::Lenient && x0.assigned()) return home.ES_SUBSUMED(*this);
    if (x0.nodeRequired(first)) GECODE_ME_CHECK(x0.includeNode(home, last));
    if (flaw != Flaw::Weak && !x0.nodePossible(last)) GECODE_ME_CHECK(x0.excludeNode(home, first));
    if (flaw == Flaw::Unsound && x0.nodeRequired(last)) GECODE_ME_CHECK(x0.includeNode(home, first));
    return x0.assigned() && flaw != Flaw::Lingering ? home.ES_SUBSUMED(*this) : ES_FIX;
  }

 private:
  int first, last;
  Flaw flaw;
};

void check(Flaw flaw) {
  checkConstraint([flaw](Instance& instance) {
    const int first = instance.nodes().min(), last = instance.nodes().max();
    Constraint constraint;
    constraint.holds = [=](const Values& v) { return !v.x().hasNode(first) || v.x().hasNode(last); };
    constraint.post = [=](Space& home, const Variables& v) {
      if (!home.failed()) (void)new (home) FirstBringsLast(home, v.x(), first, last, flaw);
    };
    constraint.branch = [](Space& home, const Variables& v) { branchRandomly(home, v.x(), 1); };
    constraint.complete = flaw != Flaw::Lenient;
    return constraint;
  });
}

TEST(Harness, PassesASoundPropagator) { check(Flaw::None); }

TEST(Harness, CatchesEachKindOfFault) {
  EXPECT_FATAL_FAILURE(check(Flaw::Unsound), "the solution");
  EXPECT_FATAL_FAILURE(check(Flaw::Lenient), "seed");
  EXPECT_FATAL_FAILURE(check(Flaw::Weak), "not complete");
  EXPECT_FATAL_FAILURE(check(Flaw::Lingering), "not subsumed");
}

TEST(Harness, ComparesEngines) {
  const auto post = [](AnyModel& home) {
    const GraphVar x = home.graphVar(completeGraph(4));
    const IntVar edges = home.intVar(2, 3);
    edgeCount(home, x, edges);
    branchRandomly(home, x, 1);
  };
  // 12 paths of two edges, with or without the fourth node, and 3 pairs; 4 triangles likewise, and 16 trees.
  EXPECT_EQ(checkEngines(post).size(), 2 * 12 + 3 + 2 * 4 + 16U);
  EXPECT_EQ(checkOptimum(post), 2);
}

TEST(Harness, CatchesAChoiceThatDependsOnEarlierOnes) {
  const auto post = [](AnyModel& home) {
    const IntVarArgs digits{home.intVar(0, 1), home.intVar(0, 1), home.intVar(0, 1)};
    const auto fickle = [calls = std::make_shared<int>(0)](const Space&, IntVar, int) { return ++*calls / 4 % 2; };
    branch(home, digits, INT_VAR_NONE(), INT_VAL(fickle));
  };
  testing::TestPartResultArray failures;
  {
    const testing::ScopedFakeTestPartResultReporter reporter(&failures);
    checkEngines(post, {{Engine::Copying, Engine::Discrepancies}});
  }
  ASSERT_GT(failures.size(), 0);
  EXPECT_THAT(failures.GetTestPartResult(0).message(), testing::HasSubstr("limited discrepancy search"));
}

TEST(Harness, CountsSubgraphs) {
  GraphSpace space(completeGraph(3));
  EXPECT_EQ(space.countSolutions(), 18);
  EXPECT_EQ(space.requireEdges({0}).countSolutions(), 5);
  EXPECT_EQ(space.requiredNodes(), (std::vector{0, 1}));
  EXPECT_EQ(space.excludeNodes({0}).countSolutions(), 0);
}

}  // namespace
