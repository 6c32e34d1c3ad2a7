#include <gecode/graph/var-imp.hh>

#include "var/space-array.hh"

namespace Gecode::Graph {

namespace {

class SharedOwner : public LocalObject {
 public:
  SharedOwner(Space& home, std::shared_ptr<const void> data) : LocalObject(home), data(std::move(data)) {
    home.notice(*this, AP_DISPOSE);
  }
  SharedOwner(Space& home, SharedOwner& other) : LocalObject(home, other), data(other.data) {}

  Actor* copy(Space& home) override { return new (home) SharedOwner(home, *this); }
  size_t dispose(Space& home) override {
    home.ignore(*this, AP_DISPOSE);
    data.~shared_ptr();
    return sizeof(*this);
  }

 private:
  std::shared_ptr<const void> data;
};

}  // namespace

KeepAlive::KeepAlive(Space& home, std::shared_ptr<const void> data)
    : LocalHandle(new (home) SharedOwner(home, std::move(data))) {}

GraphVarImp::GraphVarImp(Space& home, const ReferenceGraph& graph)
    : SetVarImpBase(home),
      whole(&graph.topology()),
      nodes{nullptr, nullptr, graph.nodeCount(), 0, graph.nodeCount()},
      edges{nullptr, nullptr, graph.edgeCount(), 0, graph.edgeCount()} {
  const auto shared = std::make_shared<const ReferenceGraph>(graph);
  owner = KeepAlive(home, shared);
  reference = shared.get();
  const int words = allocate(home);
  std::fill_n(nodes.required, words, Word{0});
  fillBits(nodes.possible, nodes.size);
  fillBits(edges.possible, edges.size);
}

GraphVarImp::GraphVarImp(Space& home, GraphVarImp& other)
    : SetVarImpBase(home, other),
      reference(other.reference),
      whole(other.whole),
      nodes(other.nodes),
      edges(other.edges) {
  owner.update(home, other.owner);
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

}  // namespace Gecode::Graph
