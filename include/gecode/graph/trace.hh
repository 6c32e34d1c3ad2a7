#pragma once

/// \file
/// Gecode's wait() and trace() for graph and map variables.

#include <functional>
#include <gecode/graph/map.hh>
#include <gecode/graph/view.hh>
#include <iostream>
#include <utility>
#include <vector>

namespace Gecode {

/// Calls `then` once the variable, or all of them, are assigned. It may post constraints.
GECODE_GRAPH_EXPORT void wait(Home home, GraphVar x, std::function<void(Space& home)> then);
GECODE_GRAPH_EXPORT void wait(Home home, const GraphVarArgs& x, std::function<void(Space& home)> then);
GECODE_GRAPH_EXPORT void wait(Home home, MapVar f, std::function<void(Space& home)> then);

namespace Graphs {

/// The domain that a trace has last seen.
class GECODE_GRAPH_EXPORT TracedDomain {
 public:
  TracedDomain() = default;
  TracedDomain(Space& home, GraphView x);
  TracedDomain(Space& home, MapView f);
  void update(Space& home, const TracedDomain& other);
  void prune(Space& home, GraphView x, const Delta& delta);
  void prune(Space& home, MapView f, const Delta& delta);

  /// The undecided nodes and edges, or the images beyond one for each node.
  static unsigned long long slack(GraphView x);
  static unsigned long long slack(MapView f);

  /// Whole words for each bound, or for each node.
  const Word* words() const { return bits; }

 private:
  Word* bits = nullptr;
  std::size_t size = 0;
};

/// A view whose variable can be made from its implementation, as Gecode's trace recorder does.
template <class View, class Variable>
struct TracedView : View {
  using View::View;
  struct VarType : Variable {
    explicit VarType(typename Variable::VarImpType* implementation) { this->x = implementation; }
  };
};

}  // namespace Graphs

/// What one change of a graph variable decided.
struct GECODE_GRAPH_EXPORT GraphTraceDelta {
  GraphTraceDelta(const Graphs::TracedDomain& before, GraphView x, const Delta& delta);
  std::vector<int> includedNodes, excludedNodes, includedEdges, excludedEdges;
};

/// What one change of a map variable removed.
struct GECODE_GRAPH_EXPORT MapTraceDelta {
  MapTraceDelta(const Graphs::TracedDomain& before, MapView f, const Delta& delta);
  /// Nodes, each with an image that it lost.
  std::vector<std::pair<int, int>> removed;
};

/// \cond
template <>
class TraceTraits<Graphs::TracedView<GraphView, GraphVar>> {
 public:
  using TraceView = Graphs::TracedDomain;
  using TraceDelta = GraphTraceDelta;
  using SlackValue = unsigned long long;
};
template <>
class TraceTraits<Graphs::TracedView<MapView, MapVar>> {
 public:
  using TraceView = Graphs::TracedDomain;
  using TraceDelta = MapTraceDelta;
  using SlackValue = unsigned long long;
};
/// \endcond

/// Derive from a tracer as from Gecode's IntTracer.
using GraphTracer = ViewTracer<Graphs::TracedView<GraphView, GraphVar>>;
using GraphTraceRecorder = ViewTraceRecorder<Graphs::TracedView<GraphView, GraphVar>>;
using MapTracer = ViewTracer<Graphs::TracedView<MapView, MapVar>>;
using MapTraceRecorder = ViewTraceRecorder<Graphs::TracedView<MapView, MapVar>>;

/// Prints each event on a line.
class GECODE_GRAPH_EXPORT StdGraphTracer : public GraphTracer {
 public:
  explicit StdGraphTracer(std::ostream& out = std::cerr) : out(out) {}
  void init(const Space& home, const GraphTraceRecorder& recorder) override;
  void prune(const Space& home, const GraphTraceRecorder& recorder, const ViewTraceInfo& cause, int index,
             GraphTraceDelta& delta) override;
  void fix(const Space& home, const GraphTraceRecorder& recorder) override;
  void fail(const Space& home, const GraphTraceRecorder& recorder) override;
  void done(const Space& home, const GraphTraceRecorder& recorder) override;

  /// Prints to `std::cerr`.
  static StdGraphTracer def;

 private:
  std::ostream& out;
};

/// Prints each event on a line.
class GECODE_GRAPH_EXPORT StdMapTracer : public MapTracer {
 public:
  explicit StdMapTracer(std::ostream& out = std::cerr) : out(out) {}
  void init(const Space& home, const MapTraceRecorder& recorder) override;
  void prune(const Space& home, const MapTraceRecorder& recorder, const ViewTraceInfo& cause, int index,
             MapTraceDelta& delta) override;
  void fix(const Space& home, const MapTraceRecorder& recorder) override;
  void fail(const Space& home, const MapTraceRecorder& recorder) override;
  void done(const Space& home, const MapTraceRecorder& recorder) override;

  /// Prints to `std::cerr`.
  static StdMapTracer def;

 private:
  std::ostream& out;
};

/// Reports the `events` of the variables to the tracer, which must outlive the space and its clones. With a filter,
/// only the changes by some propagators and branchers are reported.
GECODE_GRAPH_EXPORT void trace(Home home, const GraphVarArgs& x, TraceFilter filter,
                               int events = TE_INIT | TE_PRUNE | TE_FIX | TE_FAIL | TE_DONE,
                               GraphTracer& tracer = StdGraphTracer::def);
GECODE_GRAPH_EXPORT void trace(Home home, MapVar f, TraceFilter filter,
                               int events = TE_INIT | TE_PRUNE | TE_FIX | TE_FAIL | TE_DONE,
                               MapTracer& tracer = StdMapTracer::def);
inline void trace(Home home, const GraphVarArgs& x, int events = TE_INIT | TE_PRUNE | TE_FIX | TE_FAIL | TE_DONE,
                  GraphTracer& tracer = StdGraphTracer::def) {
  trace(home, x, TraceFilter::all, events, tracer);
}
inline void trace(Home home, GraphVar x, int events = TE_INIT | TE_PRUNE | TE_FIX | TE_FAIL | TE_DONE,
                  GraphTracer& tracer = StdGraphTracer::def) {
  trace(home, GraphVarArgs{x}, TraceFilter::all, events, tracer);
}
inline void trace(Home home, MapVar f, int events = TE_INIT | TE_PRUNE | TE_FIX | TE_FAIL | TE_DONE,
                  MapTracer& tracer = StdMapTracer::def) {
  trace(home, f, TraceFilter::all, events, tracer);
}

}  // namespace Gecode
