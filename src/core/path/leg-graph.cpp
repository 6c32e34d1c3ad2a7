#include "core/path/leg-graph.hh"

#include <numeric>

#include "core/path/tuning.hh"

namespace Gecode::Graphs::Path {

bool LegGraph::build(const Views& path, const Conditions& conditions) {
  x = path.x;
  if (!chains.find(path) || (chains.ofSource() >= 0 && chains.ofSource() == chains.ofTarget())) return false;
  vertexEntered.assign(x.topology().nodeCount(), -1);
  nodeClusters.assign(x.topology().nodeCount(), -1);
  addChains();
  addLists(conditions);
  if (stopCount() > Tuning::mostStops) return false;
  for (const int node : x.lub().nodes())
    if (!x.nodeRequired(node) && vertexEntered[node] < 0) addVertex({node, node, -1});
  addArcs(path);
  return true;
}

void LegGraph::addVertex(Vertex vertex) {
  if (vertex.entry >= 0 && vertexCount() != source) vertexEntered[vertex.entry] = vertexCount();
  vertices.push_back(vertex);
}

void LegGraph::addStop(Vertex vertex, int cluster) {
  addVertex(vertex);
  stopClusters.push_back(cluster);
}

void LegGraph::addChains() {
  for (const int end : {chains.ofSource(), chains.ofTarget()})
    addStop(end < 0 ? Vertex{-1, -1, -1} : Vertex{chains.all()[end].first, chains.all()[end].last, end}, -1);
  for (int index = 0; index < chains.count(); index++) {
    if (index == chains.ofSource() || index == chains.ofTarget()) continue;
    const Chain& chain = chains.all()[index];
    const int cluster = nodeClusters[chain.first] = static_cast<int>(clusterList.size());
    clusterList.push_back({chain.first, true});
    for (int at = chain.edgesBegin, node = chain.first; at < chain.edgesEnd; at++)
      nodeClusters[node = x.topology().opposite(chains.edges()[at], node)] = cluster;
    addStop({chain.first, chain.last, index}, cluster);
    if (!x.topology().isDirected() && chain.first != chain.last) addStop({chain.last, chain.first, index}, cluster);
  }
}

/// Leaves out the lists that are long or overlap an earlier one.
void LegGraph::addLists(const Conditions& conditions) {
  for (const std::vector<int>& list : conditions.atLeastOne) {
    if (anyRequired(x, list) ||
        std::any_of(list.begin(), list.end(), [&](int node) { return vertexEntered[node] >= 0; }))
      continue;
    const auto members = std::count_if(list.begin(), list.end(), [&](int node) { return x.nodePossible(node); });
    if (members == 0 || members > Tuning::mostInList) continue;
    const int cluster = static_cast<int>(clusterList.size());
    for (const int node : list)
      if (x.nodePossible(node) && vertexEntered[node] < 0) {
        nodeClusters[node] = cluster;
        addStop({node, node, -1}, cluster);
      }
    clusterList.push_back({vertices.back().entry, false});
  }
}

void LegGraph::addArcs(const Views& path) {
  const Topology& graph = x.topology();
  const int endNames = 2 * graph.edgeCount();
  namedArcs.assign(endNames + 2 * graph.nodeCount(), -1);
  firstIn.assign(vertexCount() + 1, 0);
  EndSet ends;
  const auto add = [&](int tail, int head, int name) {
    if (head < 0) return;
    namedArcs[name] = static_cast<int>(arcList.size());
    arcList.push_back({tail, head, name});
    firstIn[head]++;
  };
  firstOut.push_back(0);
  if (vertices[source].chain < 0) {
    ends.read(path.source, graph.nodeCount());
    ends.forEach([&](int node) { add(source, vertexEntered[node], endNames + 2 * node); });
  }
  ends.read(path.target, graph.nodeCount());
  for (int tail = 0; tail < vertexCount(); tail++) {
    if (const int node = vertices[tail].exit; node >= 0 && tail != sink) {
      for (const Neighbour next : graph.out(node))
        if (x.edgeUndecided(next.edge))
          add(tail, vertexEntered[next.node], 2 * next.edge + (graph.source(next.edge) == node ? 0 : 1));
      if (vertices[sink].chain < 0 && ends.contains(node)) add(tail, sink, endNames + 2 * node + 1);
    }
    firstOut.push_back(static_cast<int>(arcList.size()));
  }
  std::partial_sum(firstIn.begin(), firstIn.end(), firstIn.begin());
  entering.resize(arcList.size());
  for (int arc = 0; arc < static_cast<int>(arcList.size()); arc++) entering[--firstIn[arcList[arc].head]] = arc;
}

bool LegGraph::mayFollow(int from, int to) const {
  if (from == to || from == sink || to == source) return false;
  if (from == source) return to != sink || clusterList.empty();
  return stopClusters[from] != stopClusters[to] || !clusterList[stopClusters[from]].isChain;
}

std::vector<double> LegGraph::weigh(const std::optional<GraphWeights>& weights) const {
  const Lengths lengths = lengthsOf(weights);
  std::vector<double> ofVertex, ofArc;
  for (const Vertex& vertex : vertices)
    ofVertex.push_back(vertex.chain >= 0   ? static_cast<double>(chains.lengthOf(x.topology(), vertex.chain, lengths))
                       : vertex.entry >= 0 ? lengths.node(vertex.entry)
                                           : 0);
  for (int arc = 0; arc < static_cast<int>(arcList.size()); arc++)
    ofArc.push_back((edgeOf(arc) < 0 ? 0 : lengths.edge(edgeOf(arc))) + ofVertex[arcList[arc].head] +
                    (arcList[arc].tail == source ? ofVertex[source] : 0));
  return ofArc;
}

Walk LegGraph::follow(const std::vector<int>& route) const {
  Walk walk;
  const auto pass = [&](const Vertex& vertex) {
    if (walk.empty() && vertex.entry >= 0) walk.nodes.push_back(vertex.entry);
    if (vertex.chain >= 0)
      chains.forEachEdge(vertex.chain, vertex.entry, [&](int edge) { walk.append(x.topology(), edge); });
  };
  pass(vertices[source]);
  for (const int arc : route) {
    if (edgeOf(arc) >= 0) walk.append(x.topology(), edgeOf(arc));
    pass(vertices[arcList[arc].head]);
  }
  return walk;
}

}  // namespace Gecode::Graphs::Path
