// Queries without mandatory nodes beside the dedicated algorithms: Boost's Dijkstra, and igraph's k shortest paths
// (Yen's algorithm). The peers solve an easier problem, since they may use a reaction in both directions.
//   bench-path-peers MODEL QUERIES K_QUERIES
#include <igraph.h>
#include <sys/wait.h>
#include <unistd.h>

#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/dijkstra_shortest_paths.hpp>
#include <cstdio>
#include <gecode/graph/bio.hh>
#include <random>

#include "timing.hh"

using namespace Gecode;

namespace {

constexpr int bestCount = 1000;
constexpr unsigned igraphSeconds = 10;

/// An arc carries the weight of the node that it enters.
std::vector<int> arcWeights(const PathNetwork& routes) {
  std::vector<int> weights(routes.graph().edgeCount());
  for (int edge = 0; edge < routes.graph().edgeCount(); edge++)
    weights[edge] = routes.weights().edge(edge) + routes.weights().node(routes.graph().target(edge));
  return weights;
}

class BoostPeer {
 public:
  BoostPeer(const ReferenceGraph& graph, const std::vector<int>& weights)
      : arcs(boost::edges_are_unsorted_multi_pass, graph.topology().edgeList().begin(),
             graph.topology().edgeList().end(), weights.begin(), graph.nodeCount()),
        distances(graph.nodeCount()),
        predecessors(graph.nodeCount()) {}

  bool reaches(int source, int target) {
    const auto index = get(boost::vertex_index, arcs);
    boost::dijkstra_shortest_paths(
        arcs, source,
        boost::weight_map(get(boost::edge_bundle, arcs))
            .distance_map(boost::make_iterator_property_map(distances.begin(), index))
            .predecessor_map(boost::make_iterator_property_map(predecessors.begin(), index)));
    return distances[target] != std::numeric_limits<int>::max();
  }

 private:
  boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, int> arcs;
  std::vector<int> distances;
  std::vector<std::size_t> predecessors;
};

class IgraphPeer {
 public:
  IgraphPeer(const ReferenceGraph& graph, const std::vector<int>& given) : weights(given.begin(), given.end()) {
    std::vector<igraph_integer_t> ends;
    for (const auto& [from, to] : graph.topology().edgeList()) ends.insert(ends.end(), {from, to});
    igraph_vector_int_t view;
    igraph_create(&arcs, igraph_vector_int_view(&view, ends.data(), static_cast<igraph_integer_t>(ends.size())),
                  graph.nodeCount(), true);
  }
  IgraphPeer(const IgraphPeer&) = delete;
  IgraphPeer& operator=(const IgraphPeer&) = delete;
  ~IgraphPeer() { igraph_destroy(&arcs); }

  /// In a child process that is killed at the limit, as igraph 0.10 crashes when it is interrupted.
  void findBest(int source, int target) const {
    if (const pid_t child = fork(); child != 0) {
      if (child < 0 || waitpid(child, nullptr, 0) != child) throw std::runtime_error("cannot run igraph");
      return;
    }
    alarm(igraphSeconds);
    igraph_vector_t view;
    igraph_vector_int_list_t paths;
    igraph_vector_int_list_init(&paths, 0);
    igraph_get_k_shortest_paths(
        &arcs, igraph_vector_view(&view, weights.data(), static_cast<igraph_integer_t>(weights.size())), nullptr,
        &paths, bestCount, source, target, IGRAPH_OUT);
    _exit(0);
  }

 private:
  igraph_t arcs{};
  std::vector<igraph_real_t> weights;
};

void printRow(const char* task, const std::vector<double>& ours, const std::vector<double>& theirs) {
  std::printf("| %s | %zu | %.3f | %.3f | %.3f | %.3f | %.2f |\n", task, ours.size(), quantile(ours, 0.5),
              quantile(ours, 1), quantile(theirs, 0.5), quantile(theirs, 1),
              quantile(ours, 0.5) / quantile(theirs, 0.5));
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 4) throw std::invalid_argument("usage: bench-path-peers MODEL QUERIES K_QUERIES");
  const PathNetwork routes(readNetwork(argv[1]));
  const std::vector<int> weights = arcWeights(routes), compounds = nodesOfType(routes.network(), NodeType::Compound);
  BoostPeer dijkstra(routes.graph(), weights);
  const IgraphPeer yen(routes.graph(), weights);
  igraph_set_warning_handler(igraph_warning_handler_ignore);

  std::mt19937 random(1);
  std::vector<double> cheapest, boostTimes, best, igraphTimes;
  while (cheapest.size() < std::stoul(argv[2])) {
    PathQuery query;
    query.from.nodes = {compounds[random() % compounds.size()]};
    query.to.nodes = {compounds[random() % compounds.size()]};
    const int source = routes.graphNodes(query.from.nodes).front(), target = routes.graphNodes(query.to.nodes).front();
    if (!dijkstra.reaches(source, target)) continue;
    boostTimes.push_back(millisecondsOf([&] { dijkstra.reaches(source, target); }));
    cheapest.push_back(millisecondsOf([&] { findPaths(routes, query); }));
    if (best.size() >= std::stoul(argv[3])) continue;
    query.best = bestCount;
    igraphTimes.push_back(millisecondsOf([&] { yen.findBest(source, target); }));
    best.push_back(millisecondsOf([&] { findPaths(routes, query); }));
  }
  std::puts("| Task, and peer | Queries | Median ms | Worst | Peer: median | Worst | Median, ours / peer |");
  std::puts("| --- | --- | --- | --- | --- | --- | --- |");
  printRow("Cheapest path; Boost's Dijkstra", cheapest, boostTimes);
  printRow("1,000 cheapest; igraph, stopped after 10 s", best, igraphTimes);
}
