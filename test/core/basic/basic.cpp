#include <gmock/gmock.h>

#include <gecode/graph/basic.hh>
#include <gecode/graph/exception.hh>

#include "support/harness.hh"

namespace {

using namespace Gecode;
using namespace Testing;
using testing::ElementsAre;
using testing::IsEmpty;

const ReferenceGraph square = ReferenceGraph::undirected(4, {{0, 1}, {1, 2}, {2, 3}, {3, 0}});

Coverage withEdges() {
  Coverage coverage;
  coverage.leastEdges = 1;
  return coverage;
}

bool contains(const Subgraph& graph, bool node, int i) {
  const Graphs::BitSpan set = node ? graph.nodes() : graph.edges();
  return i >= 0 && i < set.size() && set.contains(i);
}

template <class... Arguments>
void postMembership(bool node, bool has, Space& home, Arguments... arguments) {
  if (node) return has ? hasNode(home, arguments...) : lacksNode(home, arguments...);
  has ? hasEdge(home, arguments...) : lacksEdge(home, arguments...);
}

TEST(Membership, OfAConstantAgreesWithBruteForce) {
  checkConstraint(
      [](Instance& instance) {
        const bool node = instance.flag(), has = instance.flag();
        const int i = node ? instance.node() : instance.edge();
        Constraint constraint;
        constraint.holds = [=](const Values& v) { return contains(v.x(), node, i) == has; };
        constraint.post = [=](Space& home, const Variables& v) { postMembership(node, has, home, v.x(), i); };
        constraint.postReified = [=](Space& home, const Variables& v, Reify reify) {
          postMembership(node, has, home, v.x(), i, reify);
        };
        constraint.complete = constraint.completeReified = true;
        return constraint;
      },
      withEdges());
}

TEST(Membership, OfAVariableAgreesWithBruteForce) {
  checkConstraint([](Instance& instance) {
    const bool node = instance.flag(), has = instance.flag();
    Constraint constraint;
    const int size = node ? instance.graph().nodeCount() : instance.graph().edgeCount();
    constraint.ints = {IntSet(size > 60 ? 61 : -1, size)};
    constraint.holds = [=](const Values& v) { return contains(v.x(), node, v.ints[0]) == has; };
    constraint.post = [=](Space& home, const Variables& v) { postMembership(node, has, home, v.x(), v.ints[0]); };
    constraint.postReified = [=](Space& home, const Variables& v, Reify reify) {
      postMembership(node, has, home, v.x(), v.ints[0], reify);
    };
    // Several candidates can share an end, or be the ends of one edge.
    constraint.complete = constraint.completeOnInts = node == has;
    return constraint;
  });
}

TEST(Membership, PrunesAVariableEdgeAndTakesAPlainBoolean) {
  GraphSpace space(square);
  const IntVar edge(space, -1000000, 1000000), absent(space, 0, 1);
  const BoolVar has(space, 0, 1);
  hasEdge(space, space.x, edge);
  hasNode(space, space.x, 2, has);
  lacksNode(space, space.x, absent);
  ASSERT_TRUE(space.excludeNodes({0}).consistent());
  EXPECT_EQ(std::pair(edge.min(), edge.max()), std::pair(1, 2));
  rel(space, edge, IRT_EQ, 1);
  EXPECT_THAT(space.requiredNodes(), ElementsAre(1, 2));
  EXPECT_TRUE(has.one());
  EXPECT_EQ(absent.val(), 0);
}

/// Up to three of the nodes or edges, some of them alike, are tied to integers; the rest to fresh variables.
TEST(Channel, AgreesWithBruteForce) {
  for (const bool toSet : {false, true})
    checkConstraint(
        [toSet](Instance& instance) {
          const bool node = instance.flag();
          const int size = node ? instance.graph().nodeCount() : instance.graph().edgeCount();
          std::vector<int> tied(3);
          for (int& i : tied) i = node ? instance.node() : instance.edge();
          const bool repeated = !toSet && instance.flag();
          Constraint constraint;
          constraint.ints = {IntSet(0, 1), IntSet(0, 1)};
          constraint.holds = [=](const Values& v) {
            return contains(v.x(), node, tied[0]) == v.ints[0] && contains(v.x(), node, tied[1]) == v.ints[1] &&
                   (!repeated || contains(v.x(), node, tied[2]) == v.ints[0]);
          };
          constraint.post = [=](Space& home, const Variables& v) {
            if (home.failed()) return;
            BoolVarArgs has(home, size, 0, 1);
            if (repeated) has[tied[2]] = has[tied[0]];
            for (const int i : {0, 1}) channel(home, has[tied[i]], v.ints[i]);
            if (!toSet) return node ? channelNodes(home, v.x(), has) : channelEdges(home, v.x(), has);
            const SetVar set(home, IntSet::empty, -2, size + 2);
            node ? channelNodes(home, v.x(), set) : channelEdges(home, v.x(), set);
            for (const int i : {0, 1}) dom(home, set, SRT_SUP, tied[i], has[tied[i]]);
          };
          constraint.complete = constraint.completeOnInts = !repeated && tied[0] != tied[1];
          return constraint;
        },
        withEdges());
}

TEST(Channel, ToASetCrossesWordsAndHeedsItsCardinality) {
  GraphSpace space(ReferenceGraph::undirected(192, {}));
  const SetVar set(space, IntSet(60, 130), IntSet({{-5, 3}, {60, 300}}));
  channelNodes(space, space.x, set);
  ASSERT_TRUE(space.requireNodes({191}).excludeNodes({0}).consistent());
  EXPECT_EQ(space.x.requiredNodeCount(), 72);
  EXPECT_EQ(space.x.possibleNodeCount(), 135);
  EXPECT_EQ(std::pair(set.glbSize(), set.lubSize()), std::pair(72U, 135U));
  cardinality(space, set, 0, 73);
  EXPECT_TRUE(space.requireNodes({2}).consistent());
  EXPECT_TRUE(space.x.assigned());
}

TEST(Count, AgreesWithBruteForce) {
  checkConstraint([](Instance& instance) {
    const bool node = instance.flag(), all = instance.flag();
    const IntSet among = node ? instance.someNodes() : instance.someEdges();
    Constraint constraint;
    constraint.result = [=](const Values& v) {
      const Graphs::BitSpan set = node ? v.x().nodes() : v.x().edges();
      return std::count_if(set.begin(), set.end(), [&](int i) { return all || among.in(i); });
    };
    constraint.post = [=](Space& home, const Variables& v) {
      if (all) return node ? nodeCount(home, v.x(), v.result) : edgeCount(home, v.x(), v.result);
      node ? nodeCount(home, v.x(), among, v.result) : edgeCount(home, v.x(), among, v.result);
    };
    return constraint;
  });
}

TEST(Count, DecidesTheRestWhenABoundIsMet) {
  GraphSpace space(square);
  nodeCount(space, space.x, IntSet{0, 2}, IntVar(space, 0, 1));
  edgeCount(space, space.x, IntVar(space, 2, 9));
  EXPECT_THAT(space.requireNodes({0}).excludedNodes(), ElementsAre(2));
  EXPECT_THAT(space.requiredEdges(), ElementsAre(0, 3));
}

TEST(Weights, AgreeWithBruteForce) {
  checkConstraint([](Instance& instance) {
    const std::pair<int, int> ranges[] = {
        {0, 6}, {-6, 6}, {-2, 2}, {0, Int::Limits::max - 1}, {Int::Limits::min + 9, 0}};
    const auto [low, high] = ranges[instance.number(0, 4)];
    const GraphWeights table = instance.weights(low, high);
    Constraint constraint;
    constraint.result = [=](const Values& v) { return table.of(v.x()); };
    constraint.post = [=](Space& home, const Variables& v) { weights(home, v.x(), table, v.result); };
    return constraint;
  });
}

TEST(Weights, DecideWhatOutweighsTheRoom) {
  GraphSpace space(square);
  const IntVar total(space, -100, -2);
  weights(space, space.x, GraphWeights::onEdges({-6, 7, 1, -1}), total);
  EXPECT_THAT(space.requiredEdges(), ElementsAre(0));
  EXPECT_THAT(space.excludedEdges(), ElementsAre(1));
  EXPECT_EQ(std::pair(total.min(), total.max()), std::pair(-7, -5));
}

enum Kind { Both, In, Out };

int degreeIn(const Subgraph& graph, int node, int kind) {
  if (!graph.topology().isDirected()) kind = Both;
  int count = 0;
  for (const int edge : graph.edges())
    count +=
        (kind != In && graph.topology().source(edge) == node) + (kind != Out && graph.topology().target(edge) == node);
  return count;
}

template <class... Arguments>
void postDegree(int kind, Space& home, const Arguments&... arguments) {
  kind == Both ? degree(home, arguments...) : kind == In ? inDegree(home, arguments...) : outDegree(home, arguments...);
}

TEST(Degree, OfOneNodeAgreesWithBruteForce) {
  checkConstraint([](Instance& instance) {
    const int node = instance.node(), kind = instance.number(Both, Out);
    Constraint constraint;
    constraint.result = [=](const Values& v) { return degreeIn(v.x(), node, kind); };
    constraint.post = [=](Space& home, const Variables& v) { postDegree(kind, home, v.x(), node, v.result); };
    return constraint;
  });
}

TEST(Degree, OfAllNodesAgreesWithBruteForce) {
  checkConstraint([](Instance& instance) {
    const int first = instance.node(), second = instance.node(), kind = instance.number(Both, Out);
    const IntSet nodes = instance.nodes();
    Constraint constraint;
    constraint.holds = [=](const Values& v) {
      for (int node = nodes.min(); node <= nodes.max(); node++)
        if (node != first && node != second && degreeIn(v.x(), node, kind) > 2) return false;
      return degreeIn(v.x(), first, kind) == degreeIn(v.x(), second, kind);
    };
    constraint.result = [=](const Values& v) { return degreeIn(v.x(), first, kind); };
    constraint.post = [=](Space& home, const Variables& v) {
      IntVarArgs counts(home, v.x().graph().nodeCount(), 0, 2);
      counts[first] = counts[second] = v.result;
      postDegree(kind, home, v.x(), counts);
    };
    return constraint;
  });
}

TEST(Degree, PrunesBothWaysAndCountsALoopTwice) {
  GraphSpace space(ReferenceGraph::undirected(3, {{0, 0}, {0, 1}, {0, 2}}));
  degree(space, space.x, 0, IntVar(space, 1, 1));
  EXPECT_THAT(space.requiredNodes(), ElementsAre(0));
  EXPECT_THAT(space.excludedEdges(), ElementsAre(0));
  EXPECT_THAT(space.excludeNodes({1}).requiredEdges(), ElementsAre(2));

  GraphSpace matching(square);
  degree(matching, matching.x, IntVarArgs(matching, 4, 1, 1));
  EXPECT_THAT(matching.requiredEdges(), IsEmpty());
  EXPECT_THAT(matching.requireEdges({0}).requiredEdges(), ElementsAre(0, 2));
}

TEST(Degree, CountsTheDominoTilingsOfABoard) {
  GraphSpace space(gridGraph(4, 6));
  degree(space, space.x, IntVarArgs(space, 24, 1, 1));
  EXPECT_EQ(space.countSolutions(), 281);
}

TEST(BasicConstraints, RefuseWhatTheGraphDoesNotHave) {
  GraphSpace space(square);
  const IntVar count(space, 0, 4);
  EXPECT_THROW(hasNode(space, space.x, 4), Graphs::OutOfLimits);
  EXPECT_THROW(lacksEdge(space, space.x, -1, BoolVar(space, 0, 1)), Graphs::OutOfLimits);
  EXPECT_THROW(nodeCount(space, space.x, IntSet(2, 4), count), Graphs::OutOfLimits);
  EXPECT_THROW(edgeCount(space, space.x, IntSet(-1, 0), count), Graphs::OutOfLimits);
  EXPECT_THROW(inDegree(space, space.x, 4, count), Graphs::OutOfLimits);
  EXPECT_THROW(degree(space, space.x, IntVarArgs{count}), Graphs::ArgumentSizeMismatch);
  EXPECT_THROW(channelEdges(space, space.x, BoolVarArgs(space, 3, 0, 1)), Graphs::ArgumentSizeMismatch);
  EXPECT_THROW(weights(space, space.x, GraphWeights::onNodes({1}), count), Graphs::ArgumentSizeMismatch);
}

}  // namespace
