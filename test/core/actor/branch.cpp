#include <gmock/gmock.h>

#include <gecode/graph/basic.hh>
#include <gecode/graph/branch.hh>
#include <gecode/graph/brancher.hh>
#include <gecode/graph/exception.hh>
#include <gecode/graph/path.hh>
#include <gecode/search.hh>
#include <set>
#include <sstream>

#include "support/harness.hh"

namespace {

using namespace Gecode;
using namespace Testing;
using Branching = std::function<void(Space&, GraphVar)>;

GraphWeights someWeights(const ReferenceGraph& graph) {
  std::vector<int> nodes(graph.nodeCount()), edges(graph.edgeCount());
  for (std::vector<int>* table : {&nodes, &edges})
    for (std::size_t i = 0; i < table->size(); i++) (*table)[i] = static_cast<int>(i * i * 7 % 11) - 2;
  return {nodes, edges};
}

double byNumber(const Space&, GraphVar, int index) { return index; }
bool isOdd(const Space&, GraphVar, int index) { return index % 2 == 1; }

std::vector<Branching> branchings() {
  const auto both = [](TieBreak<GraphElementBranch> select, GraphValBranch value) -> Branching {
    return [=](Space& home, GraphVar x) {
      branchEdges(home, x, select, value, isOdd);
      branchNodes(home, x, select, value);
      branchEdges(home, x, select, value);
    };
  };
  return {
      [](Space& home, GraphVar x) { branch(home, x); }, both(GRAPH_ELEM_NONE(), GRAPH_VAL_OUT()),
      both(GRAPH_ELEM_RND(Rnd(1)), GRAPH_VAL_RND(Rnd(2))),
      both(tiebreak(GRAPH_ELEM_AFC_MAX(0.9), GRAPH_ELEM_DEGREE_MIN(), GRAPH_ELEM_MERIT_MAX(byNumber)), GRAPH_VAL_IN()),
      [](Space& home, GraphVar x) {
        branchEdges(home, x, GRAPH_ELEM_WEIGHT_MIN(someWeights(x.graph())));
        branchNodes(home, x, GRAPH_ELEM_WEIGHT_MAX(someWeights(x.graph())));
      }};
}

TEST(Branchers, ReachEverySolutionOnce) {
  const std::vector<Branching> all = branchings();
  Coverage coverage;
  coverage.leastNodes = 0;
  checkConstraint(
      [&](Instance& instance) {
        const int which = instance.flag() ? 0 : instance.number(1, static_cast<int>(all.size()) - 1);
        const Branching& branching = all[which];
        Constraint constraint;
        constraint.repeatableTree = which != 2 && which != 3;  // These use random numbers and failure counts.
        constraint.result = [](const Values& v) { return v.x().edges().count(); };
        constraint.post = [](Space& home, const Variables& v) { edgeCount(home, v.x(), v.result); };
        constraint.branch = [&branching](Space& home, const Variables& v) { branching(home, v.x()); };
        return constraint;
      },
      coverage);
}

/// The 70 ways to cover K6 with cycles, beside a real set variable.
class Covers : public GraphSpace {
 public:
  explicit Covers(const Branching& branching)
      : GraphSpace(completeGraph(6)), cost(*this, -99, 99), edges(*this, IntSet::empty, 0, 14) {
    degree(*this, x, IntVarArgs(*this, 6, 2, 2));
    channelEdges(*this, x, edges);
    cardinality(*this, edges, 6, 6);
    weights(*this, x, someWeights(x.graph()), cost);
    branching(*this, x);
  }
  Covers(Covers& other) : GraphSpace(other) {
    cost.update(*this, other.cost);
    edges.update(*this, other.edges);
  }
  Space* copy() override { return new Covers(*this); }
  void constrain(const Space& best) override { rel(*this, cost, IRT_LE, static_cast<const Covers&>(best).cost.val()); }
  /// Gecode's default would drop the branchers of a portfolio.
  bool master(const MetaInfo& info) override { return info.type() == MetaInfo::PORTFOLIO || Space::master(info); }

  IntVar cost;
  SetVar edges;
};

struct Found {
  std::multiset<Graphs::Word> graphs;
  int least = 99, last = 99;
  Search::Statistics statistics;
};

template <class Engine>
Found run(const Branching& branching, const Search::Options& options) {
  Covers root(branching);
  Engine engine(&root, options);
  Found found;
  while (const std::unique_ptr<Covers> solution{engine.next()}) {
    found.graphs.insert(solution->x.glb().edges().words()[0]);
    found.last = solution->cost.val();
    found.least = std::min(found.least, found.last);
  }
  found.statistics = engine.statistics();
  return found;
}

Search::Options restarting(Search::Cutoff* cutoff, unsigned noGoodDepth) {
  Search::Options options;
  options.cutoff = cutoff;
  options.nogoods_limit = noGoodDepth;
  return options;
}

TEST(Branchers, WorkUnderEveryEngine) {
  const Found all = run<DFS<Covers>>(branchings()[0], {});
  ASSERT_EQ(all.graphs.size(), 70U);
  Search::Options twoThreads, recomputing, discrepancies, portfolio;
  twoThreads.threads = 2;
  recomputing.c_d = recomputing.a_d = 1000;
  discrepancies.d_l = 21;
  portfolio.assets = 3;
  portfolio.slice = 2;
  for (const Branching& branching : branchings()) {
    EXPECT_EQ(run<DFS<Covers>>(branching, twoThreads).graphs, all.graphs);
    EXPECT_EQ(run<DFS<Covers>>(branching, recomputing).graphs, all.graphs);
    EXPECT_EQ(run<BAB<Covers>>(branching, {}).last, all.least);
    EXPECT_EQ(run<BAB<Covers>>(branching, twoThreads).last, all.least);
    EXPECT_EQ((run<PBS<Covers, BAB>>(branching, portfolio).last), all.least);
    const Found restarted = run<RBS<Covers, BAB>>(branching, restarting(Search::Cutoff::luby(1), 128));
    EXPECT_EQ(restarted.last, all.least);
    EXPECT_GT(restarted.statistics.nogood, 0U);
  }
  // LDS revisits nodes, so it needs branchers that decide alike each time.
  for (const int deterministic : {0, 1, 4})
    EXPECT_EQ(run<LDS<Covers>>(branchings()[deterministic], discrepancies).graphs, all.graphs);
}

TEST(Branchers, ProveByNoGoodsAloneUnderAConstantCutoff) {
  GraphSpace root(completeGraph(7));
  degree(root, root.x, IntVarArgs(root, 7, 1, 1));
  branch(root, root.x);
  Search::Options options = restarting(Search::Cutoff::constant(10), 128);
  Search::NodeStop stop(2000);
  options.stop = &stop;
  RBS<GraphSpace, DFS> engine(&root, options);
  EXPECT_EQ(engine.next(), nullptr);
  EXPECT_LT(engine.statistics().node, 2000U);
  EXPECT_GT(engine.statistics().restart, 2U);
}

std::string firstChoice(Space& space, unsigned alternative = 0) {
  if (space.status() != SS_BRANCH) return "none";
  const std::unique_ptr<const Choice> choice(space.choice());
  std::ostringstream out;
  space.print(*choice, alternative, out);
  return out.str();
}

const ReferenceGraph kite =
    ReferenceGraph::undirected(4, {{0, 1}, {1, 2}, {2, 0}, {2, 3}}).withNames({"a", "b", "c", "d"});

TEST(Selectors, PickWhatTheyName) {
  const auto pick = [](auto post, TieBreak<GraphElementBranch> select, GraphBranchFilter filter = nullptr) {
    GraphSpace space(kite);
    post(space, space.x, select, GRAPH_VAL_OUT(), filter);
    return firstChoice(space);
  };
  const GraphWeights table({5, 1, 1, 7}, IntArgs{3, 9, -1, 3});
  EXPECT_EQ(pick(branchNodes, GRAPH_ELEM_NONE()), "node a out");
  EXPECT_EQ(pick(branchNodes, GRAPH_ELEM_NONE(), isOdd), "node b out");
  EXPECT_EQ(pick(branchNodes, GRAPH_ELEM_DEGREE_MIN()), "node d out");
  EXPECT_EQ(pick(branchNodes, GRAPH_ELEM_DEGREE_MAX()), "node c out");
  EXPECT_EQ(pick(branchNodes, GRAPH_ELEM_WEIGHT_MIN(table)), "node b out");
  EXPECT_EQ(pick(branchNodes, tiebreak(GRAPH_ELEM_WEIGHT_MIN(table), GRAPH_ELEM_DEGREE_MAX())), "node c out");
  EXPECT_EQ(pick(branchEdges, GRAPH_ELEM_DEGREE_MAX()), "edge b-c out");
  EXPECT_EQ(pick(branchEdges, GRAPH_ELEM_WEIGHT_MAX(table)), "edge b-c out");
  EXPECT_EQ(pick(branchEdges, GRAPH_ELEM_MERIT_MAX(byNumber)), "edge c-d out");
  EXPECT_EQ(pick(branchEdges, GRAPH_ELEM_MERIT_MIN(byNumber), isOdd), "edge b-c out");
  EXPECT_EQ(pick(branchEdges, GRAPH_ELEM_NONE(), [](const Space&, GraphVar, int) { return false; }), "none");
  std::set<std::string> drawn;
  const Rnd random(1);
  for (int i = 0; i < 40; i++) drawn.insert(pick(branchEdges, GRAPH_ELEM_RND(random)));
  EXPECT_EQ(drawn.size(), 4U);
}

TEST(Selectors, CountFailuresAcrossClones) {
  GraphSpace root(kite);
  const BoolVar hasA(root, 0, 1), other(root, 0, 1);
  hasNode(root, root.x, 0, hasA);
  rel(root, hasA, IRT_LQ, other);
  rel(root, hasA, BOT_AND, other, 0);
  branchNodes(root, root.x, GRAPH_ELEM_AFC_MIN());
  for (const unsigned alternative : {1, 0}) {
    ASSERT_EQ(firstChoice(root), "node a in");
    const std::unique_ptr<const Choice> choice(root.choice());
    const std::unique_ptr<Space> child(root.clone());
    child->commit(*choice, alternative);
    EXPECT_EQ(child->status() == SS_FAILED, alternative == 0);
  }
  EXPECT_EQ(firstChoice(root), "node b in");
}

TEST(Selectors, RefuseMisuse) {
  GraphSpace space(kite);
  EXPECT_THROW(branchNodes(space, space.x, GRAPH_ELEM_RND(Rnd())), UninitializedRnd);
  EXPECT_THROW(branchNodes(space, space.x, {}, GRAPH_VAL_RND(Rnd())), UninitializedRnd);
  EXPECT_THROW(branchEdges(space, space.x, GRAPH_ELEM_MERIT_MIN(nullptr)), InvalidFunction);
  EXPECT_THROW(branchEdges(space, space.x, GRAPH_ELEM_AFC_MAX(0)), IllegalDecay);
  EXPECT_THROW(branchEdges(space, space.x, GRAPH_ELEM_WEIGHT_MIN(GraphWeights::onEdges({1}))),
               Graphs::ArgumentSizeMismatch);
}

TEST(DefaultBrancher, StartsAtTheTightestRequiredNode) {
  GraphSpace space(kite);
  branch(space, GraphVarArgs{space.x});
  EXPECT_EQ(firstChoice(space), "node a in");
  EXPECT_EQ(firstChoice(space.requireNodes({2})), "edge c-d in");
  EXPECT_EQ(firstChoice(space.requireNodes({1}), 1), "edge b-c out");
}

TEST(DefaultBrancher, HeadsForTheOtherEndOfAPath) {
  GraphSpace root(gridGraph(12, 12));
  path(root, root.x, 26, 80);
  branch(root, root.x);
  EXPECT_EQ(std::unique_ptr<GraphSpace>(dfs(&root))->x.requiredEdgeCount(), 10);
}

TEST(DefaultBrancher, CoversALargeGridWithFewFailures) {
  GraphSpace root(gridGraph(30, 30));
  degree(root, root.x, IntVarArgs(root, 900, 2, 2));
  branch(root, root.x);
  Search::Options options;
  Search::FailStop stop(100);
  options.stop = &stop;
  EXPECT_TRUE(std::unique_ptr<GraphSpace>(dfs(&root, options)));
}

class Stubborn : public GraphBrancher {
 public:
  Stubborn(Home home, GraphView x) : GraphBrancher(home, x) {}
  Stubborn(Space& home, Stubborn& other) : GraphBrancher(home, other) {}
  Actor* copy(Space& home) override { return new (home) Stubborn(home, *this); }
  GraphDecision decide(Space&) override { return GraphDecision::onNode(0); }
};

TEST(GraphBrancher, RefusesADecisionThatWouldLoopForever) {
  GraphSpace space(kite);
  (void)new (space) Stubborn(space, space.x);
  EXPECT_THROW(firstChoice(space.requireNodes({0})), Graphs::IllegalArgument);
}

/// At most `limit` edges, counted from deltas alone wherever they name the change.
class FewEdges : public Propagator {
 public:
  FewEdges(Home home, GraphView x, int limit) : Propagator(home), x(x), council(home), limit(limit) {
    edges = x.requiredEdgeCount();
    x.subscribe(home, *new (home) Advisor(home, *this, council));
    GraphView::schedule(home, *this, Graphs::ME_GRAPH_VAL);
  }
  FewEdges(Space& home, FewEdges& other) : Propagator(home, other), limit(other.limit), edges(other.edges) {
    x.update(home, other.x);
    council.update(home, other.council);
  }
  Actor* copy(Space& home) override { return new (home) FewEdges(home, *this); }
  PropCost cost(const Space&, const ModEventDelta&) const override { return PropCost::unary(PropCost::LO); }
  void reschedule(Space& home) override { GraphView::schedule(home, *this, Graphs::ME_GRAPH_VAL); }
  size_t dispose(Space& home) override {
    x.cancel(home, Advisors<Advisor>(council).advisor());
    council.dispose(home);
    return sizeof(*this);
  }

  ExecStatus advise(Space&, Advisor&, const Delta& change) override {
    const Graphs::GraphDelta& delta = GraphView::delta(change);
    if (delta.any()) edges = x.requiredEdgeCount();
    if (delta.change() == Graphs::GraphDelta::Change::EdgeIncluded && x.edgeRequired(delta.index())) edges++;
    return edges > limit || GraphView::modevent(change) == Graphs::ME_GRAPH_VAL ? ES_NOFIX : ES_FIX;
  }
  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    return edges > limit ? ES_FAILED : x.assigned() ? home.ES_SUBSUMED(*this) : ES_FIX;
  }

 private:
  GraphView x;
  Council<Advisor> council;
  int limit, edges = 0;
};

TEST(Advisors, FollowSingleAndBulkChanges) {
  checkConstraint([](Instance& instance) {
    const int limit = instance.number(0, 4);
    Constraint constraint;
    constraint.holds = [=](const Values& v) { return v.x().edges().count() <= limit; };
    constraint.result = [](const Values& v) { return v.x().edges().count(); };
    constraint.post = [=](Space& home, const Variables& v) {
      if (!home.failed()) (void)new (home) FewEdges(home, v.x(), limit);
      edgeCount(home, v.x(), v.result);
    };
    return constraint;
  });
}

}  // namespace
