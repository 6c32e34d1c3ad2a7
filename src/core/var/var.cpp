#include <gecode/graph/var.hh>
#include <sstream>

namespace Gecode {

GraphVar::GraphVar(Space& home, const ReferenceGraph& graph) : VarImpVar(new (home) Graphs::GraphVarImp(home, graph)) {}

GraphVarArgs::GraphVarArgs(Space& home, int n, const ReferenceGraph& graph) : VarArgArray(n) {
  for (GraphVar& x : *this) x = GraphVar(home, graph);
}

GraphVarArray::GraphVarArray(Space& home, int n, const ReferenceGraph& graph) : VarArray(home, n) {
  for (GraphVar& x : *this) x = GraphVar(home, graph);
}

namespace {

std::string describe(const ReferenceGraph& graph, const Subgraph& bound) {
  const auto list = [&](Graphs::BitSpan members, std::string (ReferenceGraph::*name)(int) const) {
    std::string text;
    const char* separator = "";
    for (const int member : members) text += std::exchange(separator, ", ") + (graph.*name)(member);
    return "{" + text + "}";
  };
  return "(" + list(bound.nodes(), &ReferenceGraph::nodeName) + ", " + list(bound.edges(), &ReferenceGraph::edgeName) +
         ")";
}

}  // namespace

std::ostream& operator<<(std::ostream& out, const GraphVar& x) {
  return out << describe(x.graph(), x.glb()) + (x.assigned() ? "" : ".." + describe(x.graph(), x.lub()));
}

}  // namespace Gecode
