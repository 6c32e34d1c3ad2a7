#include "bio/query/extract/shrinking-graph.hh"

namespace Gecode::Graphs {

ShrinkingGraph::ShrinkingGraph(const Topology& graph, BitSpan usable, const GraphWeights& weights,
                               const std::vector<int>& wanted)
    : edgeTo(graph.nodeCount(), -1) {
  for (int node = 0; node < graph.nodeCount(); node++) nodes.push_back({weights.node(node), false, {}});
  for (int edge = 0; edge < graph.edgeCount(); edge++) {
    const int one = graph.source(edge), other = graph.target(edge);
    edges.push_back({one, other, weights.edge(edge), one != other && usable.contains(one) && usable.contains(other)});
    if (!edges.back().alive) continue;
    alive++;
    for (const int end : {one, other}) nodes[end].edges.push_back(edge);
  }
  for (const int node : wanted) makeTerminal(node);
}

void ShrinkingGraph::makeTerminal(int node) {
  terminals += std::exchange(nodes[node].terminal, true) ? 0 : 1;
  fixedWeight += std::exchange(nodes[node].weight, 0);
}

const std::vector<int>& ShrinkingGraph::edgesAt(int node) {
  std::vector<int>& list = nodes[node].edges;
  for (int edge : list) {
    if (!edges[edge].alive) continue;
    int& kept = edgeTo[edges[edge].opposite(node)];
    if (kept < 0 || edges[edge].weight < edges[kept].weight) std::swap(edge, kept);
    if (edge >= 0) remove(edge);
  }
  list.erase(std::remove_if(list.begin(), list.end(), [this](int edge) { return !edges[edge].alive; }), list.end());
  for (const int edge : list) edgeTo[edges[edge].opposite(node)] = -1;
  return list;
}

void ShrinkingGraph::remove(int edge) { alive -= std::exchange(edges[edge].alive, false) ? 1 : 0; }

void ShrinkingGraph::bypass(int node) {
  const int first = nodes[node].edges[0], second = nodes[node].edges[1];
  const int one = edges[first].opposite(node), other = edges[second].opposite(node);
  for (const int end : {one, other}) nodes[end].edges.push_back(static_cast<int>(edges.size()));
  edges.push_back({one, other, edges[first].weight + nodes[node].weight + edges[second].weight, true, first, second});
  alive++;
  remove(first);
  remove(second);
}

int ShrinkingGraph::contract(int edge) {
  int kept = edges[edge].one, merged = edges[edge].other;
  if (nodes[kept].edges.size() < nodes[merged].edges.size()) std::swap(kept, merged);
  fixedEdges.push_back(edge);
  fixedWeight += edges[edge].weight;
  makeTerminal(kept);
  makeTerminal(merged);
  nodes[merged].terminal = false;
  terminals--;
  for (const int moved : std::exchange(nodes[merged].edges, {})) {
    if (edges[moved].opposite(merged) == kept) remove(moved);
    if (!edges[moved].alive) continue;
    (edges[moved].one == merged ? edges[moved].one : edges[moved].other) = kept;
    nodes[kept].edges.push_back(moved);
  }
  return kept;
}

std::vector<int> ShrinkingGraph::expand(std::vector<int> chosen) const {
  std::vector<int> originals;
  chosen.insert(chosen.end(), fixedEdges.begin(), fixedEdges.end());
  while (!chosen.empty()) {
    const int edge = chosen.back();
    chosen.pop_back();
    if (edges[edge].firstPart < 0)
      originals.push_back(edge);
    else
      chosen.insert(chosen.end(), {edges[edge].firstPart, edges[edge].secondPart});
  }
  return originals;
}

void ShrinkingGraph::copyTo(SteinerGraph& graph) const {
  graph.clear(true);
  graph.constant = fixedWeight;
  std::vector<int> images(nodes.size(), -1);
  const auto imageOf = [&](int node) {
    if (images[node] < 0) {
      images[node] = graph.nodeCount();
      graph.nodes.push_back({nodes[node].weight, nodes[node].terminal, true});
    }
    return images[node];
  };
  for (int node = 0; node < nodeCount(); node++)
    if (nodes[node].terminal) imageOf(node);
  for (int at = 0; at < static_cast<int>(edges.size()); at++)
    if (edges[at].alive)
      graph.links.push_back({imageOf(edges[at].one), imageOf(edges[at].other), edges[at].weight, at});
  graph.finish();
}

}  // namespace Gecode::Graphs
