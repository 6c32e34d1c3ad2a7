#pragma once

#include <gecode/graph/view.hh>

namespace Gecode {

/// A choice with two alternatives: one includes a node or edge, the other excludes it.
struct GraphDecision {
  enum class Element { Node, Edge };

  static GraphDecision onNode(int node, bool includeFirst = true) { return {Element::Node, node, includeFirst}; }
  static GraphDecision onEdge(int edge, bool includeFirst = true) { return {Element::Edge, edge, includeFirst}; }

  Element element;
  int index;
  bool includeFirst;
};

/// The base of branchers on one graph variable. It commits, archives and prints choices and gives no-good literals,
/// so every search engine and Gist work with it. A subclass defines decide() and copy(), and dispose() if it has
/// members of its own.
class GECODE_GRAPH_EXPORT GraphBrancher : public Brancher {
 public:
  /// Whether there is anything left to decide; unless overridden, until the variable is assigned.
  bool status(const Space& home) const override;
  const Choice* choice(Space& home) override;
  const Choice* choice(const Space& home, Archive& archive) override;
  ExecStatus commit(Space& home, const Choice& choice, unsigned int alternative) override;
  NGL* ngl(Space& home, const Choice& choice, unsigned int alternative) const override;
  /// Prints `node a in`, `edge a->b out` and so on.
  void print(const Space& home, const Choice& choice, unsigned int alternative, std::ostream& out) const override;
  size_t dispose(Space& home) override;

 protected:
  GraphBrancher(Home home, GraphView x);
  GraphBrancher(Space& home, GraphBrancher& other);

  /// Picks an undecided node or edge of `x`; for any other, choice() throws Graphs::IllegalArgument. Called only after
  /// status() was true. Recomputation replays choices without calling it, so what it stores can only be a hint.
  virtual GraphDecision decide(Space& home) = 0;
  /// The decision behind one of this brancher's choices, for a subclass that extends commit().
  static GraphDecision decisionOf(const Choice& choice);

  GraphView x;
};

}  // namespace Gecode
