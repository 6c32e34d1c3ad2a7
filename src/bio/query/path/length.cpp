#include "bio/query/path/length.hh"

#include <algorithm>

#include "core/algorithm/hops.hh"

namespace Gecode::Graphs {

namespace {

/// The sum of the `count` lightest members, and of all others that are negative.
template <class Weight>
long long lightestSum(BitSpan members, std::size_t count, Weight weightOf) {
  std::vector<int> all;
  for (const int member : members) all.push_back(weightOf(member));
  count = std::min(count, all.size());
  std::nth_element(all.begin(), all.begin() + static_cast<std::ptrdiff_t>(count), all.end());
  long long sum = 0;
  for (std::size_t at = 0; at < all.size(); at++) sum += at < count ? all[at] : std::min(all[at], 0);
  return sum;
}

}  // namespace

int leastLength(const GraphVar& x, const IntVar& source, const IntVar& target, int length) {
  std::vector<int> sources;
  for (IntVarValues node(source); node(); ++node) sources.push_back(node.val());
  Hops hops;
  hops.find(x.lub(), sources, Direction::Forward);
  // If every edge that can be reached changes the parity of the distance, all paths to a node have that parity.
  const Topology& graph = x.topology();
  for (const int edge : x.lub().edges()) {
    const long long from = hops.at(graph.source(edge)), to = hops.at(graph.target(edge));
    if (from != Hops::unreached && from % 2 == to % 2) return length;
  }
  for (IntVarValues node(target); node(); ++node)
    if (hops.at(node.val()) != Hops::unreached && hops.at(node.val()) % 2 == length % 2) return length;
  return length + 1;
}

long long leastWeight(const Subgraph& graph, const GraphWeights& weights, int length) {
  if (length == 0 && !weights.anyNegative()) return 0;
  return lightestSum(graph.nodes(), length + 1, [&](int node) { return weights.node(node); }) +
         lightestSum(graph.edges(), length, [&](int edge) { return weights.edge(edge); });
}

}  // namespace Gecode::Graphs
