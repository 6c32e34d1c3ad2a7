#include <gtest/gtest.h>

#include <gecode/graph/exception.hh>
#include <gecode/graph/view.hh>
#include <sstream>

namespace {

using namespace Gecode;
using namespace Gecode::Graphs;

struct OneGraph : Space {
  GraphVar x;
  explicit OneGraph(const ReferenceGraph& graph) : x(*this, graph) {}
  OneGraph(OneGraph& other) : Space(other) { x.update(*this, other.x); }
  Space* copy() override { return new OneGraph(*this); }
};

template <class Printable>
std::string printed(const Printable& value) {
  std::ostringstream out;
  out << value;
  return out.str();
}

std::vector<int> edgesOf(Neighbours list) {
  std::vector<int> edges;
  for (const Neighbour next : list) edges.push_back(next.edge);
  return edges;
}

TEST(ReferenceGraph, ListsALoopOnceInEachList) {
  const ReferenceGraph::EdgeList edges{{1, 0}, {0, 0}, {0, 1}, {0, 1}};
  const auto directed = ReferenceGraph::directed(2, edges);
  EXPECT_EQ(edgesOf(directed.out(0)), (std::vector{2, 3, 1}));
  EXPECT_EQ(edgesOf(directed.in(0)), (std::vector{1, 0}));
  EXPECT_EQ(edgesOf(directed.incident(0)), (std::vector{2, 3, 1, 0}));
  const auto undirected = ReferenceGraph::undirected(2, edges);
  for (const Neighbours list : {undirected.out(0), undirected.in(0), undirected.incident(0)})
    EXPECT_EQ(edgesOf(list), (std::vector{0, 1, 2, 3}));
}

TEST(ReferenceGraph, RefusesAnEdgeWithoutEnds) {
  EXPECT_THROW(ReferenceGraph::directed(2, {{0, 2}}), OutOfLimits);
  EXPECT_THROW(ReferenceGraph::undirected(2, {{-1, 0}}), OutOfLimits);
  EXPECT_THROW(ReferenceGraph::undirected(-1, {}), OutOfLimits);
}

TEST(GraphVar, AnEdgeNeedsItsEnds) {
  OneGraph model(ReferenceGraph::undirected(3, {{0, 1}, {1, 2}}).withNames({"a", "b", "c"}));
  GraphView x(model.x);
  EXPECT_EQ(x.includeEdge(model, 0), ME_GRAPH_GLB);
  EXPECT_EQ(x.includeNode(model, 1), ME_GRAPH_NONE);
  EXPECT_EQ(printed(x), "({a, b}, {a-b})..({a, b, c}, {a-b, b-c})");
  EXPECT_EQ(x.excludeNode(model, 2), ME_GRAPH_VAL);
  EXPECT_EQ(printed(x), "({a, b}, {a-b})");
  EXPECT_EQ(x.excludeNode(model, 0), ME_GRAPH_FAILED);
}

TEST(GraphVar, PrintsParallelEdgesApart) {
  OneGraph model(ReferenceGraph::directed(2, {{0, 1}, {0, 1}, {1, 0}}));
  EXPECT_EQ(printed(model.x), "({}, {})..({0, 1}, {0->1#0, 0->1#1, 1->0})");
}

TEST(GraphVar, ACloneOutlivesItsGraphAndOriginal) {
  auto original = std::make_unique<OneGraph>(ReferenceGraph::directed(70, {{0, 69}}));
  EXPECT_EQ(GraphView(original->x).includeEdge(*original, 0), ME_GRAPH_GLB);
  original->status();
  const std::unique_ptr<OneGraph> clone(static_cast<OneGraph*>(original->clone()));
  EXPECT_EQ(GraphView(original->x).excludeNode(*original, 5), ME_GRAPH_LUB);
  original.reset();
  EXPECT_EQ(clone->x.graph().target(0), 69);
  EXPECT_TRUE(clone->x.nodeRequired(69));
  EXPECT_TRUE(clone->x.nodeUndecided(5));
}

TEST(GraphVar, ComesInArrays) {
  OneGraph model(ReferenceGraph::undirected(1, {}));
  GraphVarArgs arguments(model, 1, model.x.graph());
  arguments << model.x;
  const GraphVarArray array(model, arguments);
  EXPECT_EQ(printed(array), "{({}, {})..({0}, {}), ({}, {})..({0}, {})}");
  EXPECT_EQ((array + GraphVarArgs{model.x}).size(), 3);
  EXPECT_EQ(GraphVarArgs(GraphVarArray(model, 4, model.x.graph())).slice(1).size(), 3);
}

}  // namespace
