#include <gmock/gmock.h>

// Boost's headers must work both before and after ours.
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/bellman_ford_shortest_paths.hpp>
#include <boost/graph/biconnected_components.hpp>
#include <boost/graph/connected_components.hpp>
#include <boost/graph/dijkstra_shortest_paths.hpp>
#include <gecode/graph/boost.hh>

#include "support/harness.hh"

// After ours.

#include <boost/graph/filtered_graph.hpp>
#include <boost/graph/graph_concepts.hpp>
#include <boost/graph/kruskal_min_spanning_tree.hpp>
#include <boost/graph/strong_components.hpp>
#include <boost/graph/topological_sort.hpp>

namespace {

using namespace Gecode;
using namespace Testing;
using testing::ElementsAre;
using testing::UnorderedElementsAre;

template <class G>
struct Concepts {
  BOOST_CONCEPT_ASSERT((boost::VertexAndEdgeListGraphConcept<G>));
  BOOST_CONCEPT_ASSERT((boost::BidirectionalGraphConcept<G>));
  BOOST_CONCEPT_ASSERT((boost::AdjacencyGraphConcept<G>));
  BOOST_CONCEPT_ASSERT((boost::ReadablePropertyGraphConcept<G, int, boost::vertex_index_t>));
  BOOST_CONCEPT_ASSERT(
      (boost::ReadablePropertyGraphConcept<G, typename boost::graph_traits<G>::edge_descriptor, boost::edge_index_t>));
};
template struct Concepts<ReferenceGraph>;
template struct Concepts<Subgraph>;
template struct Concepts<decltype(asUndirected(ReferenceGraph()))>;

template <class G>
auto byEdge(std::vector<int>& values, const G& graph) {
  return boost::make_iterator_property_map(values.begin(), get(boost::edge_index, graph));
}

template <class Range>
std::size_t lengthOf(Range range) {
  return std::distance(range.first, range.second);
}

/// Dijkstra's algorithm follows incidence lists, and Bellman and Ford's the edge list.
template <class G>
std::vector<int> distancesFromZero(const G& graph, std::vector<int> lengths) {
  std::vector<int> dijkstra(num_vertices(graph), INT_MAX), bellman = dijkstra;
  std::vector<boost::default_color_type> colours(dijkstra.size());
  boost::dijkstra_shortest_paths(graph, 0, boost::dummy_property_map(), dijkstra.data(), byEdge(lengths, graph),
                                 get(boost::vertex_index, graph), std::less<>(), boost::closed_plus<int>(), INT_MAX, 0,
                                 boost::default_dijkstra_visitor(), colours.data());
  bellman[0] = 0;
  boost::bellman_ford_shortest_paths(graph, bellman.size(),
                                     boost::weight_map(byEdge(lengths, graph)).distance_map(bellman.data()));
  EXPECT_EQ(dijkstra, bellman);
  return dijkstra;
}

TEST(Boost, AnUndirectedEdgeLeadsBothWays) {
  const auto graph = ReferenceGraph::undirected(4, {{1, 0}, {2, 1}, {2, 0}, {3, 2}, {3, 3}});
  std::vector<int> lengths{1, 2, 9, 4, 1};
  EXPECT_THAT(distancesFromZero(graph, lengths), ElementsAre(0, 1, 3, 7));
  EXPECT_THAT(distancesFromZero(asUndirected(graph), lengths), ElementsAre(0, 1, 3, 7));
  EXPECT_EQ(std::pair(boost::num_edges(graph), lengthOf(boost::edges(graph))), std::pair(9UL, 9UL));
  EXPECT_EQ(std::pair(num_edges(asUndirected(graph)), lengthOf(edges(asUndirected(graph)))), std::pair(5UL, 5UL));

  std::vector<boost::graph_traits<ReferenceGraph>::edge_descriptor> tree;
  boost::kruskal_minimum_spanning_tree(graph, std::back_inserter(tree), boost::weight_map(byEdge(lengths, graph)));
  std::vector<int> numbers(tree.size());
  std::transform(tree.begin(), tree.end(), numbers.begin(), [&](auto e) { return get(boost::edge_index, graph, e); });
  EXPECT_THAT(numbers, UnorderedElementsAre(0, 1, 3));

  std::vector<int> cutNodes;
  boost::articulation_points(asUndirected(graph), std::back_inserter(cutNodes));
  EXPECT_THAT(cutNodes, ElementsAre(2));
}

TEST(Boost, TheBoundsFollowTheDomain) {
  GraphSpace space(ReferenceGraph::directed(5, {{0, 1}, {1, 2}, {2, 0}, {2, 3}, {4, 3}}));
  const Subgraph lower = space.x.glb(), upper = space.x.lub();
  std::vector<unsigned> component(5);
  std::vector<int> order;
  EXPECT_EQ(boost::strong_components(upper, component.data()), 3U);
  EXPECT_EQ(boost::connected_components(asUndirected(upper), component.data()), 1U);
  EXPECT_EQ(boost::connected_components(asUndirected(lower), component.data()), 0U);

  space.excludeNodes({3}).excludeEdges({2}).requireEdges({1});
  EXPECT_EQ(boost::connected_components(asUndirected(upper), component.data()), 2U);
  EXPECT_THAT(distancesFromZero(upper, {1, 1, 1, 1, 1}), ElementsAre(0, 1, 2, INT_MAX, INT_MAX));
  boost::topological_sort(lower, std::back_inserter(order));
  EXPECT_THAT(order, ElementsAre(2, 1));
  EXPECT_EQ(std::pair(num_vertices(lower), lengthOf(vertices(lower))), std::pair(5UL, 2UL));
  EXPECT_EQ(std::tuple(in_degree(2, upper), out_degree(2, upper), degree(1, upper)), std::tuple(1UL, 0UL, 2UL));
  EXPECT_EQ(source(*in_edges(2, upper).first, upper), 1);
  EXPECT_EQ(*adjacent_vertices(0, upper).first, 1);
  EXPECT_TRUE(edge(1, 2, lower).second);
  EXPECT_FALSE(edge(2, 1, lower).second);
  EXPECT_EQ(ReferenceGraph(upper), ReferenceGraph::directed(4, {{0, 1}, {1, 2}}));
}

TEST(Boost, AnyGraphBecomesAReferenceGraph) {
  const ReferenceGraph::EdgeList list{{0, 1}, {0, 1}, {2, 2}, {3, 1}};
  const boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS> directed(list.begin(), list.end(), 5);
  EXPECT_EQ(ReferenceGraph(directed), ReferenceGraph::directed(5, list));
  const boost::adjacency_list<boost::listS, boost::listS, boost::undirectedS> linked(list.begin(), list.end(), 4);
  EXPECT_EQ(ReferenceGraph(linked), ReferenceGraph::undirected(4, list));
  const std::function<bool(std::size_t)> notFirst = [](std::size_t node) { return node != 0; };
  EXPECT_EQ(ReferenceGraph(boost::make_filtered_graph(directed, boost::keep_all(), notFirst)),
            ReferenceGraph::directed(4, {{1, 1}, {2, 0}}));
  const GraphSpace space(ReferenceGraph::undirected(4, list));
  EXPECT_EQ(ReferenceGraph(space.x.lub()), space.x.graph());
}

}  // namespace
