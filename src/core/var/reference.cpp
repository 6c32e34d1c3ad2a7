#include <gecode/graph/exception.hh>
#include <gecode/graph/reference.hh>

namespace Gecode {

namespace Graphs {

namespace {
/// Keeps two list entries per edge, and nodes and edges counted together, within an int.
constexpr int mostNodesOrEdges = 1 << 29;
}  // namespace

Topology::Topology(int nodes, std::vector<std::pair<int, int>> edges, bool directed)
    : oriented(directed), ends(std::move(edges)) {
  if (nodes < 0 || nodes > mostNodesOrEdges || ends.size() > mostNodesOrEdges)
    throw OutOfLimits("ReferenceGraph", "Number of nodes or edges out of limits");

  // Each row has three sections. First count them, then turn the counts into the places to write at.
  rows.assign(nodes, Row{0, 0, 0, 0});
  const auto forEachEntry = [&](auto enter) {
    for (int edge = 0; edge < edgeCount(); edge++) {
      const auto [from, to] = ends[edge];
      if (from < 0 || from >= nodes || to < 0 || to >= nodes)
        throw OutOfLimits("ReferenceGraph", "An edge has an end that is not a node");
      enter(directed && from != to ? rows[from].inBegin : rows[from].outEnd, Neighbour{to, edge});
      if (from != to) enter(directed ? rows[to].inEnd : rows[to].outEnd, Neighbour{from, edge});
    }
  };
  forEachEntry([](int& count, Neighbour) { count++; });
  int entries = 0;
  for (Row& row : rows) {
    row.outBegin = entries;
    for (int* section : {&row.inBegin, &row.outEnd, &row.inEnd}) entries += std::exchange(*section, entries);
  }
  neighbours.resize(entries);
  forEachEntry([&](int& place, Neighbour neighbour) { neighbours[place++] = neighbour; });
}

bool Topology::operator==(const Topology& other) const {
  return this == &other || (oriented == other.oriented && nodeCount() == other.nodeCount() && ends == other.ends);
}

}  // namespace Graphs

ReferenceGraph::ReferenceGraph() : ReferenceGraph(0, {}, false) {}

ReferenceGraph::ReferenceGraph(int nodes, EdgeList edges, bool directed)
    : adjacency(std::make_shared<Graphs::Topology>(nodes, std::move(edges), directed)) {}

ReferenceGraph ReferenceGraph::directed(int nodes, EdgeList edges) { return {nodes, std::move(edges), true}; }

ReferenceGraph ReferenceGraph::undirected(int nodes, EdgeList edges) { return {nodes, std::move(edges), false}; }

ReferenceGraph ReferenceGraph::withNames(std::vector<std::string> names) const {
  if (names.size() != static_cast<std::size_t>(nodeCount()))
    throw Graphs::ArgumentSizeMismatch("ReferenceGraph::withNames");
  return withNames([names = std::move(names)](int node) { return names[node]; });
}

ReferenceGraph ReferenceGraph::withNames(NodeNamer nodeNamer) const {
  ReferenceGraph named = *this;
  named.namer = nodeNamer ? std::make_shared<NodeNamer>(std::move(nodeNamer)) : nullptr;
  return named;
}

std::string ReferenceGraph::nodeName(int node) const { return namer ? (*namer)(node) : std::to_string(node); }

std::string ReferenceGraph::edgeName(int edge) const {
  return nodeName(source(edge)) + (isDirected() ? "->" : "-") + nodeName(target(edge)) +
         (hasParallel(edge) ? "#" + std::to_string(edge) : "");
}

bool ReferenceGraph::hasParallel(int edge) const {
  const int from = source(edge), to = target(edge);
  const bool fromSource = out(from).size() <= in(to).size();
  for (const Graphs::Neighbour other : fromSource ? out(from) : in(to))
    if (other.node == (fromSource ? to : from) && other.edge != edge) return true;
  return false;
}

}  // namespace Gecode
