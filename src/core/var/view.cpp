#include <gecode/graph/view.hh>

namespace Gecode {

namespace Graphs {

namespace {

/// Calls `visit` on each bit of `select(word of given, word of bound)`.
template <class Select, class Visit>
void forEachSelected(BitSpan given, BitSpan bound, Select select, Visit visit) {
  for (int at = 0; at < bound.wordCount(); at++)
    for (Word word = select(given.words()[at], bound.words()[at]); word != 0; word &= word - 1)
      visit(at * wordBits + lowestBit(word));
}

constexpr auto onlyGiven = [](Word given, Word bound) { return given & ~bound; };
constexpr auto onlyBound = [](Word given, Word bound) { return bound & ~given; };
constexpr auto inBoth = [](Word given, Word bound) { return given & bound; };

}  // namespace

void GraphEdit::record(Change change, int index) { delta = grew || shrank ? GraphDelta() : GraphDelta(change, index); }

bool GraphEdit::require(GraphVarImp::Bounds& bounds, int index, Change change) {
  if (!bounds.upper().contains(index)) {
    contradicted = true;
    return false;
  }
  bounds.required[wordOf(index)] |= maskOf(index);
  bounds.requiredCount++;
  record(change, index);
  grew = true;
  return true;
}

bool GraphEdit::remove(GraphVarImp::Bounds& bounds, int index, Change change) {
  if (bounds.lower().contains(index)) {
    contradicted = true;
    return false;
  }
  bounds.possible[wordOf(index)] &= ~maskOf(index);
  bounds.possibleCount--;
  record(change, index);
  shrank = true;
  return true;
}

void GraphEdit::requireEdge(int edge) {
  if (!require(x.edges, edge, Change::EdgeIncluded)) return;
  for (const int end : {x.whole->source(edge), x.whole->target(edge)}) {
    x.nodes.requiredCount += x.nodes.lower().contains(end) ? 0 : 1;
    x.nodes.required[wordOf(end)] |= maskOf(end);
  }
}

void GraphEdit::removeNode(int node) {
  if (!remove(x.nodes, node, Change::NodeExcluded)) return;
  Word* const possible = x.edges.possible;
  int lost = 0;
  for (const Neighbour next : x.whole->incident(node)) {
    lost += (possible[wordOf(next.edge)] & maskOf(next.edge)) != 0 ? 1 : 0;
    possible[wordOf(next.edge)] &= ~maskOf(next.edge);
  }
  x.edges.possibleCount -= lost;
}

void GraphEdit::includeNodes(BitSpan nodes) {
  forEachSelected(nodes, x.nodes.lower(), onlyGiven, [this](int node) { includeNode(node); });
}
void GraphEdit::excludeNodes(BitSpan nodes) {
  forEachSelected(nodes, x.nodes.upper(), inBoth, [this](int node) { removeNode(node); });
}
void GraphEdit::keepNodes(BitSpan nodes) {
  forEachSelected(nodes, x.nodes.upper(), onlyBound, [this](int node) { removeNode(node); });
}
void GraphEdit::includeEdges(BitSpan edges) {
  forEachSelected(edges, x.edges.lower(), onlyGiven, [this](int edge) { requireEdge(edge); });
}
void GraphEdit::excludeEdges(BitSpan edges) {
  forEachSelected(edges, x.edges.upper(), inBoth, [this](int edge) { excludeEdge(edge); });
}
void GraphEdit::keepEdges(BitSpan edges) {
  forEachSelected(edges, x.edges.upper(), onlyBound, [this](int edge) { excludeEdge(edge); });
}

ModEvent GraphEdit::commit(Space& home) {
  if (contradicted) return x.fail(home);
  if (!grew && !shrank) return ME_GRAPH_NONE;
  const ModEvent event = x.assigned() ? ME_GRAPH_VAL : !shrank ? ME_GRAPH_GLB : !grew ? ME_GRAPH_LUB : ME_GRAPH_BB;
  grew = shrank = false;
  return x.notify(home, event, delta);
}

}  // namespace Graphs

namespace {

template <class Argument>
ModEvent editOnce(Space& home, GraphView x, void (Graphs::GraphEdit::*change)(Argument), Argument argument) {
  Graphs::GraphEdit edit(x);
  (edit.*change)(argument);
  return edit.commit(home);
}

}  // namespace

using Graphs::BitSpan;
using Graphs::GraphEdit;

ModEvent GraphView::includeNode(Space& home, int node) { return editOnce(home, *this, &GraphEdit::includeNode, node); }
ModEvent GraphView::excludeNode(Space& home, int node) { return editOnce(home, *this, &GraphEdit::excludeNode, node); }
ModEvent GraphView::includeEdge(Space& home, int edge) { return editOnce(home, *this, &GraphEdit::includeEdge, edge); }
ModEvent GraphView::excludeEdge(Space& home, int edge) { return editOnce(home, *this, &GraphEdit::excludeEdge, edge); }

ModEvent GraphView::includeNodes(Space& home, BitSpan nodes) {
  return editOnce(home, *this, &GraphEdit::includeNodes, nodes);
}
ModEvent GraphView::excludeNodes(Space& home, BitSpan nodes) {
  return editOnce(home, *this, &GraphEdit::excludeNodes, nodes);
}
ModEvent GraphView::keepNodes(Space& home, BitSpan nodes) {
  return editOnce(home, *this, &GraphEdit::keepNodes, nodes);
}
ModEvent GraphView::includeEdges(Space& home, BitSpan edges) {
  return editOnce(home, *this, &GraphEdit::includeEdges, edges);
}
ModEvent GraphView::excludeEdges(Space& home, BitSpan edges) {
  return editOnce(home, *this, &GraphEdit::excludeEdges, edges);
}
ModEvent GraphView::keepEdges(Space& home, BitSpan edges) {
  return editOnce(home, *this, &GraphEdit::keepEdges, edges);
}

}  // namespace Gecode
