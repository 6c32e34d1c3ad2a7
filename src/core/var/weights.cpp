#include <gecode/graph/exception.hh>
#include <gecode/graph/weights.hh>

namespace Gecode {

GraphWeights::GraphWeights(std::vector<int> nodes, std::vector<int> edges) {
  bool anyNegative = false;
  for (const std::vector<int>* table : {&nodes, &edges})
    for (const int weight : *table) {
      if (!Int::Limits::valid(weight)) throw Graphs::OutOfLimits("GraphWeights");
      anyNegative = anyNegative || weight < 0;
    }
  tables = std::make_shared<Tables>(Tables{std::move(nodes), std::move(edges), anyNegative});
}

GraphWeights::GraphWeights(const IntArgs& nodes, const IntArgs& edges)
    : GraphWeights(std::vector<int>(nodes.begin(), nodes.end()), std::vector<int>(edges.begin(), edges.end())) {}

long long GraphWeights::of(const Subgraph& subgraph) const {
  long long sum = 0;
  if (!tables->nodes.empty())
    for (const int member : subgraph.nodes()) sum += tables->nodes[member];
  if (!tables->edges.empty())
    for (const int member : subgraph.edges()) sum += tables->edges[member];
  return sum;
}

void GraphWeights::check(const ReferenceGraph& graph, const char* location) const {
  const auto fits = [](const std::vector<int>& table, int size) {
    return table.empty() || table.size() == static_cast<std::size_t>(size);
  };
  if (!fits(tables->nodes, graph.nodeCount()) || !fits(tables->edges, graph.edgeCount()))
    throw Graphs::ArgumentSizeMismatch(location);
}

}  // namespace Gecode
