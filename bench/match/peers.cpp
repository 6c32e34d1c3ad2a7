// Decides one labelled, undirected, non-induced match with Boost's VF2 or igraph's LAD, and prints the status and the
// seconds as gecode-graph does. Or takes a census of motifs with igraph, and prints their number and the seconds.

#include <igraph.h>

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/vf2_sub_graph_iso.hpp>
#include <chrono>
#include <gecode/graph/bio/read.hh>
#include <iostream>
#include <map>

using Gecode::Network;

namespace {

std::vector<int> labelsOf(const Network& network) {
  static std::map<std::string, int> numbers;
  std::vector<int> labels(network.nodeCount());
  for (int node = 0; node < network.nodeCount(); node++)
    labels[node] = numbers.emplace(network.attribute(node, Gecode::Attribute::label), numbers.size()).first->second;
  return labels;
}

bool byVf2(const Network& pattern, const Network& target) {
  using BoostGraph = boost::adjacency_list<boost::setS, boost::vecS, boost::undirectedS>;
  const auto convert = [](const Network& network) {
    const auto& edges = network.graph().topology().edgeList();
    return BoostGraph(edges.begin(), edges.end(), network.nodeCount());
  };
  const BoostGraph small = convert(pattern), large = convert(target);
  const std::vector<int> asked = labelsOf(pattern), given = labelsOf(target);
  return vf2_subgraph_mono(
      small, large, [](const auto&, const auto&) { return false; }, vertex_order_by_mult(small),
      boost::vertices_equivalent([&](std::size_t node, std::size_t image) { return asked[node] == given[image]; }));
}

igraph_t toIgraph(const Network& network) {
  std::vector<igraph_integer_t> ends;
  for (const auto& [from, to] : network.graph().topology().edgeList()) ends.insert(ends.end(), {from, to});
  igraph_vector_int_t view;
  igraph_t graph;
  igraph_create(&graph, igraph_vector_int_view(&view, ends.data(), static_cast<igraph_integer_t>(ends.size())),
                network.nodeCount(), network.graph().isDirected());
  return graph;
}

bool byLad(const Network& pattern, const Network& target) {
  igraph_t small = toIgraph(pattern), large = toIgraph(target);
  const std::vector<int> asked = labelsOf(pattern), given = labelsOf(target);
  igraph_vector_int_list_t domains;
  igraph_vector_int_list_init(&domains, pattern.nodeCount());
  for (int node = 0; node < pattern.nodeCount(); node++)
    for (int image = 0; image < target.nodeCount(); image++)
      if (asked[node] == given[image])
        igraph_vector_int_push_back(igraph_vector_int_list_get_ptr(&domains, node), image);
  igraph_bool_t found = false;
  igraph_subisomorphic_lad(&small, &large, &domains, &found, nullptr, nullptr, false, 0);
  igraph_vector_int_list_destroy(&domains);
  igraph_destroy(&small);
  igraph_destroy(&large);
  return found;
}

void census(const char* file, const std::string& direction, int size) {
  Gecode::ReadOptions options;
  options.directed = direction == "--directed";
  igraph_t graph = toIgraph(readNetwork(file, options));
  igraph_simplify(&graph, true, true, nullptr);
  igraph_vector_t counts, cuts;
  igraph_vector_init(&counts, 0);
  igraph_vector_init(&cuts, size);
  const auto start = std::chrono::steady_clock::now();
  igraph_motifs_randesu(&graph, &counts, size, &cuts);
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
  long long total = 0;
  for (igraph_integer_t at = 0; at < igraph_vector_size(&counts); at++)
    if (VECTOR(counts)[at] > 0) total += static_cast<long long>(VECTOR(counts)[at]);
  std::cout << R"({"status":"complete","count":)" << total << R"(,"seconds":)" << seconds.count() << "}\n";
  igraph_vector_destroy(&counts);
  igraph_vector_destroy(&cuts);
  igraph_destroy(&graph);
}

}  // namespace

int main(int argc, char** argv) {
  if (argc == 5 && std::string(argv[1]) == "motifs") {
    census(argv[2], argv[3], std::stoi(argv[4]));
    return 0;
  }
  if (argc != 4) {
    std::cerr
        << "usage: bench-matching-peers vf2|igraph PATTERN TARGET, or motifs NETWORK --directed|--undirected SIZE\n";
    return 2;
  }
  Gecode::ReadOptions options;
  options.format = "vertexlabelledlad";
  const Network pattern = readNetwork(argv[2], options), target = readNetwork(argv[3], options);
  const auto start = std::chrono::steady_clock::now();
  const bool found = std::string(argv[1]) == "vf2" ? byVf2(pattern, target) : byLad(pattern, target);
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
  std::cout << R"({"status":")" << (found ? "found" : "none") << R"(","seconds":)" << seconds.count() << "}\n";
}
