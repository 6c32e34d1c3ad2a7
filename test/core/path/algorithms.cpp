#include <gtest/gtest.h>

#include <random>
#include <set>

#include "core/path/short-tour.hh"
#include "core/path/shortest-way.hh"
#include "support/harness.hh"

namespace Gecode::Graphs {
namespace {

TEST(BucketQueue, PopsInOrderAcrossWindows) {
  std::mt19937 random(1);
  BucketQueue queue;
  std::multiset<int> expected{0};
  queue.push(0, 0);
  for (int step = 0; !expected.empty(); step++) {
    const int key = queue.pop().first;
    ASSERT_EQ(key, *expected.begin());
    expected.erase(expected.begin());
    for (int more = 0; more < 2 && step < 2000; more++)
      queue.push(*expected.insert(key + static_cast<int>(random() % (more == 0 ? 50 : 20000))), step);
  }
  EXPECT_TRUE(queue.empty());
}

std::vector<int> randomLengths(int count, std::mt19937& random) {
  std::vector<int> lengths(count);
  for (int& length : lengths) length = static_cast<int>(random() % 6);
  return lengths;
}

bool isOpen(int node) { return node % 5 != 0; }

/// By Bellman and Ford's method, over open nodes, and without the lengths of the ends.
long long distanceBetween(const ReferenceGraph& graph, Lengths lengths, int from, int to) {
  std::vector<long long> distances(graph.nodeCount(), unreachable);
  distances[from] = 0;
  for (int round = 0; round < graph.nodeCount(); round++)
    for (int node = 0; node < graph.nodeCount(); node++) {
      if (node != from && (node == to || !isOpen(node))) continue;
      for (const Neighbour next : graph.out(node))
        distances[next.node] = std::min(distances[next.node], distances[node] + lengths.edge(next.edge) +
                                                                  (next.node == to ? 0 : lengths.node(next.node)));
    }
  return distances[to];
}

TEST(ShortestWay, IsAsShortAsAnyAndKeepsToItsLimit) {
  ShortestWay search;
  int connected = 0;
  for (unsigned seed = 0; seed < 200; seed++) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const ReferenceGraph graph = Testing::randomGraph(30, 70, seed % 2 == 0, seed);
    const std::vector<int> nodeLengths = randomLengths(30, random), edgeLengths = randomLengths(70, random);
    const Lengths lengths(nodeLengths, edgeLengths);
    const Testing::Whole whole(graph);
    const int from = static_cast<int>(seed % 3), to = 5 + static_cast<int>(seed % 7);
    std::vector<int> way;
    const auto finds = [&](long long limit) { return search.find(whole, lengths, from, to, limit, isOpen, way); };
    const long long least = distanceBetween(graph, lengths, from, to);
    EXPECT_FALSE(finds(least - 1));
    if (least == unreachable) continue;
    connected++;
    for (const long long limit : {least, least + 100}) {
      ASSERT_TRUE(finds(limit));
      long long length = -lengths.node(to);
      int node = from;
      for (const int edge : way) {
        node = graph.topology().opposite(edge, node);
        EXPECT_TRUE(node == to || isOpen(node));
        length += lengths.edge(edge) + lengths.node(node);
      }
      EXPECT_EQ(node, to);
      EXPECT_EQ(length, least);
    }
  }
  EXPECT_GT(connected, 100);
}

TEST(ShortenTour, TakesTheNearerStopOfEachChoiceInOrderAlongALine) {
  // The source, the sink, and then pairs of a stop beyond the sink and one on the way.
  const std::vector<double> places{0, 100, 150, 70, 120, 10, 130, 40};
  TourProblem problem;
  problem.stops.resize(places.size());
  for (const double from : places)
    for (const double to : places) problem.legs.push_back(std::abs(to - from));
  std::vector<int> tour{0, 2, 4, 6, 1};
  EXPECT_EQ(shortenTour(problem, {{2, 3}, {4, 5}, {6, 7}}, tour), 100);
  EXPECT_EQ(tour, (std::vector<int>{0, 5, 7, 3, 1}));
}

}  // namespace
}  // namespace Gecode::Graphs
