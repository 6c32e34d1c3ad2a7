#include <gecode/graph/basic.hh>
#include <gecode/graph/channel.hh>
#include <gecode/graph/optimize.hh>

#include "core/var/arguments.hh"

namespace Gecode {

namespace {

/// The nodes and edges of a graph variable as Booleans.
struct Indicators {
  Indicators(Home home, const GraphVar& x)
      : nodes(home, x.topology().nodeCount(), 0, 1), edges(home, x.topology().edgeCount(), 0, 1) {
    channelTo(home, x);
  }
  void channelTo(Home home, const GraphVar& x) const {
    channelNodes(home, x, nodes);
    channelEdges(home, x, edges);
  }

  BoolVarArgs nodes, edges;
};

GraphVar copyOver(Home home, const GraphVar& x, const ReferenceGraph& graph) {
  const GraphVar copy(home, graph.withNames([named = x.graph()](int node) { return named.nodeName(node); }));
  Indicators(home, x).channelTo(home, copy);
  return copy;
}

}  // namespace

void disjoint(Home home, const GraphVarArgs& parts) {
  for (const GraphVar& part : parts) Graphs::checkSameGraph(parts[0], part, "disjoint");
  GECODE_POST;
  if (parts.size() < 2) return;
  std::vector<BoolVarArgs> holders(parts[0].topology().nodeCount());
  for (const GraphVar& part : parts) {
    const BoolVarArgs nodes(home, static_cast<int>(holders.size()), 0, 1);
    channelNodes(home, part, nodes);
    for (int node = 0; node < nodes.size(); node++) holders[node] << nodes[node];
  }
  for (const BoolVarArgs& some : holders) linearRow(home, some, IRT_LQ, 1);
}

void partition(Home home, const GraphVarArgs& parts, GraphVar whole) {
  disjoint(home, parts);
  if (parts.size() > 0) return rel(home, GOT_UNION, parts, whole);
  nodeCount(home, whole, IntVar(home, 0, 0));
}

void rel(Home home, GraphOpType operation, const GraphVarArgs& operands, GraphVar result) {
  if (operands.size() == 0) throw Graphs::IllegalArgument("rel", "There is no operand");
  if (operands.size() == 1) return rel(home, operands[0], GRT_EQ, result);
  GraphVar soFar = operands[0];
  for (int i = 1; i < operands.size(); i++) {
    const GraphVar next = i + 1 == operands.size() ? result : GraphVar(home, result.graph());
    rel(home, soFar, operation, operands[i], next);
    soFar = next;
  }
}

void inducedByNodes(Home home, GraphVar x, SetVar nodes, GraphVar part) {
  const GraphVar all(home, x.graph());
  rel(home, x, GOT_INTER, all, part);
  induced(home, all);
  channelNodes(home, all, nodes);
  channelNodes(home, part, nodes);
}

void inducedByEdges(Home home, GraphVar x, SetVar edges, GraphVar part) {
  rel(home, part, GRT_SUB, x);
  channelEdges(home, part, edges);
  GECODE_POST;
  const Indicators has(home, part);
  for (int node = 0; node < has.nodes.size(); node++) {
    BoolVarArgs around;
    for (const Graphs::Neighbour next : x.topology().incident(node)) around << has.edges[next.edge];
    clause(home, BOT_OR, around, BoolVarArgs{has.nodes[node]}, 1);
  }
}

GraphVar reverseOf(Home home, GraphVar x) {
  if (!x.topology().isDirected()) return x;
  ReferenceGraph::EdgeList arcs = x.topology().edgeList();
  for (auto& [source, target] : arcs) std::swap(source, target);
  return copyOver(home, x, ReferenceGraph::directed(x.topology().nodeCount(), std::move(arcs)));
}

GraphVar undirectedOf(Home home, GraphVar x) {
  if (!x.topology().isDirected()) return x;
  return copyOver(home, x, ReferenceGraph::undirected(x.topology().nodeCount(), x.topology().edgeList()));
}

}  // namespace Gecode
