#include <gecode/graph/var-imp.hh>

#include "core/var/space-array.hh"

namespace Gecode::Graphs {

GraphVarImp::GraphVarImp(Space& home, const ReferenceGraph& graph)
    : SetVarImpBase(home),
      reference(home, graph),
      whole(&graph.topology()),
      nodes{nullptr, nullptr, graph.nodeCount(), 0, graph.nodeCount()},
      edges{nullptr, nullptr, graph.edgeCount(), 0, graph.edgeCount()} {
  const int words = allocate(home);
  std::fill_n(nodes.required, words, Word{0});
  fillBits(nodes.possible, nodes.size);
  fillBits(edges.possible, edges.size);
}

GraphVarImp::GraphVarImp(Space& home, GraphVarImp& other)
    : SetVarImpBase(home, other),
      reference(home, other.reference),
      whole(other.whole),
      nodes(other.nodes),
      edges(other.edges) {
  const int words = allocate(home);
  std::copy_n(other.nodes.required, words, nodes.required);
}

GraphVarImp* GraphVarImp::clone(Space& home) { return new (home) GraphVarImp(home, *this); }

int GraphVarImp::allocate(Space& home) {
  const int nodeWords = wordsFor(nodes.size), edgeWords = wordsFor(edges.size), words = 2 * (nodeWords + edgeWords);
  nodes.required = spaceArray<Word>(home, words);
  nodes.possible = nodes.required + nodeWords;
  edges.required = nodes.possible + nodeWords;
  edges.possible = edges.required + edgeWords;
  return words;
}

}  // namespace Gecode::Graphs
