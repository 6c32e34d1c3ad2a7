#pragma once

#include <gecode/graph/var.hh>

namespace Gecode {

/// A graph variable as propagators and branchers see it. Each update notifies once and returns its event. Including an
/// edge includes its ends, and excluding a node excludes its edges.
class GECODE_GRAPH_EXPORT GraphView : public VarImpView<GraphVar>, public Graphs::GraphQueries<GraphView> {
 public:
  GraphView() = default;
  GraphView(const GraphVar& variable) : VarImpView(variable.varimp()) {}

  ModEvent includeNode(Space& home, int node);
  ModEvent excludeNode(Space& home, int node);
  ModEvent includeEdge(Space& home, int edge);
  ModEvent excludeEdge(Space& home, int edge);

  ModEvent includeNodes(Space& home, Graphs::BitSpan nodes);
  ModEvent excludeNodes(Space& home, Graphs::BitSpan nodes);
  /// Excludes every node that is not in `nodes`.
  ModEvent keepNodes(Space& home, Graphs::BitSpan nodes);
  ModEvent includeEdges(Space& home, Graphs::BitSpan edges);
  ModEvent excludeEdges(Space& home, Graphs::BitSpan edges);
  /// Excludes every edge that is not in `edges`.
  ModEvent keepEdges(Space& home, Graphs::BitSpan edges);

  /// The delta that an advisor of a graph view receives.
  static const Graphs::GraphDelta& delta(const Delta& d) { return static_cast<const Graphs::GraphDelta&>(d); }
};

inline GraphVar::GraphVar(const GraphView& view) : VarImpVar(view.varimp()) {}
inline std::ostream& operator<<(std::ostream& out, const GraphView& x) { return out << GraphVar(x); }

namespace Graphs {

using Gecode::GraphView;

/// Many changes to one variable with one notification. Each change shows in the domain at once. One that contradicts
/// the domain is not made and marks the edit as failed. Unless the space fails anyway, commit() must follow.
class GECODE_GRAPH_EXPORT GraphEdit {
 public:
  explicit GraphEdit(GraphView x) : x(*x.varimp()) {}
  GraphEdit(const GraphEdit&) = delete;
  GraphEdit& operator=(const GraphEdit&) = delete;

  void includeNode(int node) {
    if (!x.nodes.lower().contains(node)) require(x.nodes, node, Change::NodeIncluded);
  }
  void excludeNode(int node) {
    if (x.nodes.upper().contains(node)) removeNode(node);
  }
  void includeEdge(int edge) {
    if (!x.edges.lower().contains(edge)) requireEdge(edge);
  }
  void excludeEdge(int edge) {
    if (x.edges.upper().contains(edge)) remove(x.edges, edge, Change::EdgeExcluded);
  }

  /// The sets are over all nodes, or all edges, of the reference graph.
  void includeNodes(BitSpan nodes);
  void excludeNodes(BitSpan nodes);
  void keepNodes(BitSpan nodes);
  void includeEdges(BitSpan edges);
  void excludeEdges(BitSpan edges);
  void keepEdges(BitSpan edges);

  /// Marks the edit as failed.
  void fail() { contradicted = true; }
  bool failed() const { return contradicted; }
  /// Notifies the subscribers of all changes since the last commit.
  [[nodiscard]] ModEvent commit(Space& home);

 private:
  using Change = GraphDelta::Change;

  bool require(GraphVarImp::Bounds& bounds, int index, Change change);
  bool remove(GraphVarImp::Bounds& bounds, int index, Change change);
  void requireEdge(int edge);
  void removeNode(int node);
  void record(Change change, int index);

  GraphVarImp& x;
  GraphDelta delta;
  bool grew = false, shrank = false, contradicted = false;
};

}  // namespace Graphs
}  // namespace Gecode
