#pragma once

#include <gecode/graph/events.hh>
#include <gecode/graph/kept.hh>
#include <gecode/graph/subgraph.hh>

namespace Gecode::Graphs {

/// The domain of a graph variable: all graphs between a lower and an upper bound, each a set of nodes and a set of
/// edges. In both bounds an edge has its ends. Propagators use it through GraphView and GraphEdit.
class GECODE_GRAPH_EXPORT GraphVarImp : public Set::SetVarImpBase {
 public:
  GraphVarImp(Space& home, const ReferenceGraph& graph);
  GraphVarImp* copy(Space& home) { return copied() ? static_cast<GraphVarImp*>(forward()) : clone(home); }

  const ReferenceGraph& graph() const { return *reference; }
  Subgraph glb() const { return {*whole, nodes.lower(), edges.lower()}; }
  Subgraph lub() const { return {*whole, nodes.upper(), edges.upper()}; }
  bool assigned() const { return nodes.assigned() && edges.assigned(); }

  void subscribe(Space& home, Propagator& p, PropCond pc, bool schedule = true) {
    SetVarImpBase::subscribe(home, p, pc, assigned(), schedule);
  }
  void subscribe(Space& home, Advisor& a, bool fail) { SetVarImpBase::subscribe(home, a, assigned(), fail); }
  void reschedule(Space& home, Propagator& p, PropCond pc) { SetVarImpBase::reschedule(home, p, pc, assigned()); }

 private:
  friend class GraphEdit;
  template <class>
  friend class GraphQueries;

  /// The two bounds of the nodes, or of the edges.
  struct Bounds {
    Word* required;
    Word* possible;
    int size, requiredCount, possibleCount;

    BitSpan lower() const { return {required, size}; }
    BitSpan upper() const { return {possible, size}; }
    bool assigned() const { return requiredCount == possibleCount; }
  };

  GraphVarImp(Space& home, GraphVarImp& other);
  GraphVarImp* clone(Space& home);
  /// Gives the four bitsets one block of words, which starts at nodes.required, and returns its length.
  int allocate(Space& home);

  Kept<ReferenceGraph> reference;
  const Topology* whole;
  Bounds nodes, edges;
};

/// What variables and views alike tell of a domain. `Self` has varimp().
template <class Self>
class GraphQueries {
 public:
  /// The reference graph.
  const ReferenceGraph& graph() const { return imp().graph(); }
  const Topology& topology() const { return *imp().whole; }
  /// The nodes and edges that every value has. Once the variable is assigned, its value.
  Subgraph glb() const { return imp().glb(); }
  /// The nodes and edges that a value may have.
  Subgraph lub() const { return imp().lub(); }

  bool nodeRequired(int node) const { return imp().nodes.lower().contains(node); }
  bool nodePossible(int node) const { return imp().nodes.upper().contains(node); }
  bool nodeUndecided(int node) const { return nodePossible(node) && !nodeRequired(node); }
  bool edgeRequired(int edge) const { return imp().edges.lower().contains(edge); }
  bool edgePossible(int edge) const { return imp().edges.upper().contains(edge); }
  bool edgeUndecided(int edge) const { return edgePossible(edge) && !edgeRequired(edge); }

  int requiredNodeCount() const { return imp().nodes.requiredCount; }
  int possibleNodeCount() const { return imp().nodes.possibleCount; }
  int requiredEdgeCount() const { return imp().edges.requiredCount; }
  int possibleEdgeCount() const { return imp().edges.possibleCount; }
  /// The undecided nodes and edges together. It falls with every change, so it tells whether there was one.
  int undecidedCount() const {
    return possibleNodeCount() - requiredNodeCount() + possibleEdgeCount() - requiredEdgeCount();
  }

 private:
  const GraphVarImp& imp() const { return *static_cast<const Self*>(this)->varimp(); }
};

}  // namespace Gecode::Graphs
