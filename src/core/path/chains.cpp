#include "core/path/chains.hh"

namespace Gecode::Graphs::Path {

bool Chains::link(const Subgraph& required) {
  const Topology& graph = required.topology();
  if (links.size() < static_cast<std::size_t>(graph.nodeCount())) links.resize(graph.nodeCount());
  for (const int node : required.nodes()) links[node] = {{-1, -1}, false};
  for (const int edge : required.edges())
    for (const int side : {0, 1}) {
      Link& end = links[side == 0 ? graph.target(edge) : graph.source(edge)];
      int& slot = end.edge[graph.isDirected() ? side : end.edge[1] < 0 ? 1 : 0];
      if (slot >= 0) return false;
      slot = edge;
    }
  return true;
}

void Chains::follow(const Topology& graph, int first) {
  Chain chain{first, first, static_cast<int>(edgeList.size()), 0};
  for (int edge = links[first].edge[1]; edge >= 0;) {
    edgeList.push_back(edge);
    chain.last = graph.opposite(edge, chain.last);
    const Link& at = links[chain.last];
    edge = at.edge[0] == edge ? at.edge[1] : at.edge[0];
  }
  links[chain.first].visited = links[chain.last].visited = true;
  chain.edgesEnd = static_cast<int>(edgeList.size());
  chains.push_back(chain);
}

long long Chains::lengthOf(const Topology& graph, int index, Lengths lengths) const {
  int node = chains[index].first;
  long long length = lengths.node(node);
  forEachEdge(index, node, [&](int edge) {
    node = graph.opposite(edge, node);
    length += static_cast<long long>(lengths.edge(edge)) + lengths.node(node);
  });
  return length;
}

bool Chains::find(const Views& path) {
  const Topology& graph = path.x.topology();
  chains.clear();
  edgeList.clear();
  sourceChain = targetChain = -1;
  if (!link(path.x.glb())) return false;

  const auto fixedNode = [&](Int::IntView end) {
    return end.assigned() && path.x.nodeRequired(end.val()) ? end.val() : -1;
  };
  const int source = fixedNode(path.source), target = fixedNode(path.target);
  if (source >= 0) {
    if (links[source].edge[0] >= 0) return false;
    sourceChain = 0;
    follow(graph, source);
  }
  for (const int node : path.x.glb().nodes())
    if (links[node].edge[0] < 0 && !links[node].visited && node != target) follow(graph, node);
  if (target >= 0) {
    if (links[target].edge[0] < 0 && !links[target].visited) follow(graph, target);
    const auto ending =
        std::find_if(chains.begin(), chains.end(), [&](const Chain& chain) { return chain.last == target; });
    if (ending == chains.end()) return false;
    targetChain = static_cast<int>(ending - chains.begin());
  }
  return static_cast<int>(edgeList.size()) == path.x.requiredEdgeCount();
}

}  // namespace Gecode::Graphs::Path
