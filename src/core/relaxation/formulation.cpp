#include "core/relaxation/formulation.hh"

#include <map>

#include "core/relaxation/tuning.hh"

namespace Gecode::Graphs {

namespace {

class Formulator {
 public:
  Formulator(const RecordedGraph& recorded, ProgramWriter& program)
      : recorded(recorded), columns(recorded.columns), graph(columns.graph.topology()), program(program) {
    orientation.quotas = recorded.quotas;
    for (const RecordedShape& shape : recorded.shapes)
      if (shape.kind == ShapeKind::ExistsPath && shape.source.node >= 0 && shape.target.node >= 0 &&
          shape.source.node != shape.target.node)
        targetsOf[shape.source.node].emplace_back(shape.target.node, shape.mostEdges);
    for (int edge = 0; edge < graph.edgeCount(); edge++)
      edgesMatter = edgesMatter || program.isUsed(columns.edge(edge));
  }

  void run() {
    const RecordedShape* const whole = recorded.wholeShape();
    const ShapeKind kind = whole != nullptr ? whole->kind : ShapeKind::Other;
    if (kind == ShapeKind::Path)
      path(*whole);
    else if (kind == ShapeKind::Cycle)
      cycle();
    else
      rooted(whole != nullptr || find(ShapeKind::StronglyConnected) != nullptr);
    if (ignoresOtherEdges) return;
    if (graph.isDirected() && find(ShapeKind::StronglyConnected) != nullptr) stronglyConnected();
    if (kind != ShapeKind::Path && kind != ShapeKind::Cycle && (graph.isDirected() || whole == nullptr)) otherPaths();
    program.addSeparator([columns = columns, induced = find(ShapeKind::Induced) != nullptr](
                             const std::vector<double>& point, std::vector<LinearRow>& cuts) {
      separateEnds(columns, induced, point, cuts);
    });
  }

 private:
  /// An edge needs its ends, and in an induced graph they bring it.
  static void separateEnds(const GraphColumns& columns, bool induced, const std::vector<double>& point,
                           std::vector<LinearRow>& cuts) {
    for (int edge = 0; edge < columns.graph.edgeCount(); edge++) {
      const Column own = columns.edge(edge);
      if (!induced && point[own] <= Tuning::leastViolation) continue;
      const Column one = columns.node(columns.graph.source(edge)), other = columns.node(columns.graph.target(edge));
      for (const Column end : {one, other})
        if (point[own] > point[end] + Tuning::leastViolation) cuts.push_back(LinearRow::atMost({{own}, {end, -1}}, 0));
      if (induced && point[one] + point[other] - point[own] > 1 + Tuning::leastViolation)
        cuts.push_back(LinearRow::atMost({{one}, {other}, {own, -1}}, 1));
    }
  }

  const RecordedShape* find(ShapeKind kind) const {
    for (const RecordedShape& shape : recorded.shapes)
      if (shape.kind == kind) return &shape;
    return nullptr;
  }

  int requiredNode() const {
    for (int node = 0; node < graph.nodeCount(); node++)
      if (program.least(columns.node(node)) == 1) return node;
    return FlowCuts::anySink;
  }

  /// The graph's own edges as capacities.
  std::shared_ptr<const FlowNetwork> edgeNetwork(bool reversed = false) const {
    auto network = std::make_shared<FlowNetwork>(graph.nodeCount());
    for (int node = 0; node < graph.nodeCount(); node++)
      for (const Neighbour other : reversed ? graph.out(node) : graph.in(node))
        if (program.most(columns.edge(other.edge)) == 1) network->addArc(other.node, node, columns.edge(other.edge));
    return network;
  }

  std::vector<FlowCuts::Demand> allNodes() const {
    std::vector<FlowCuts::Demand> demands;
    for (int node = 0; node < graph.nodeCount(); node++)
      if (program.most(columns.node(node)) == 1) demands.push_back({node, columns.node(node)});
    return demands;
  }

  void path(const RecordedShape& shape) {
    orientation.root = shape.source;
    orientation.hasAllEdges = orientation.hasAllNodes = true;
    OrientedArcs arcs = orient(columns, orientation, program);
    for (int node = 0; node < graph.nodeCount(); node++) {
      LinearTerms terms = std::move(arcs.leaving[node]);
      terms.push_back({columns.node(node), -1});
      if (shape.target.node < 0) terms.push_back({shape.target.values + node});
      program.addRow(LinearRow::equal(std::move(terms), node == shape.target.node ? -1 : 0));
    }
    if (graph.isDirected() && shape.source.node >= 0 && shape.target.node >= 0)
      precedences(arcs.network, shape.source.node, shape.target.node);
  }

  /// If `first` comes before `second`, each of the three stretches of the path avoids the other stops (Balas, Fischetti
  /// and Pulleyblank 1995).
  void precedences(const std::shared_ptr<const FlowNetwork>& network, int source, int target) {
    for (const auto& [first, targets] : targetsOf)
      for (const auto& [second, mostEdges] : targets) {
        const int stops[] = {source, first, second, target};
        for (int at = 0; at < 3; at++) {
          FlowCuts cuts{network, stops[at], {{stops[at + 1], columns.node(stops[at + 1])}}};
          for (const int stop : stops)
            if (stop != stops[at] && stop != stops[at + 1]) cuts.blocked.push_back(stop);
          program.addSeparator(std::move(cuts));
        }
      }
  }

  void cycle() {
    const auto degree = [&](int node, Neighbours edges, int wanted) {
      LinearTerms terms{{columns.node(node), -wanted}};
      for (const Neighbour next : edges) terms.push_back({columns.edge(next.edge), next.node == node ? wanted : 1});
      program.addRow(LinearRow::equal(std::move(terms), 0));
    };
    const int ways = graph.isDirected() ? 1 : 2;
    for (int node = 0; node < graph.nodeCount(); node++) {
      degree(node, graph.out(node), ways);
      if (graph.isDirected()) degree(node, graph.in(node), ways);
    }
    program.addSeparator(FlowCuts{edgeNetwork(), requiredNode(), allNodes(), {}, ways});
  }

  /// One arborescence serves all that is connected: the graph itself, or its shortest paths from a root.
  void rooted(bool isConnected) {
    const RecordedShape* const steiner = find(ShapeKind::SteinerTree);
    orientation.hasAllEdges =
        steiner != nullptr || find(ShapeKind::Tree) != nullptr || find(ShapeKind::Arborescence) != nullptr;
    orientation.hasAllNodes = isConnected;
    orientation.followsArcs = false;
    for (const ShapeKind kind : {ShapeKind::Reachable, ShapeKind::Arborescence, ShapeKind::Depth})
      if (const RecordedShape* const shape = find(kind)) {
        orientation.root = shape->source;
        orientation.depth = shape->mostEdges;
        orientation.followsArcs = orientation.hasAllNodes = true;
      }
    const auto most = std::max_element(targetsOf.begin(), targetsOf.end(),
                                       [](const auto& a, const auto& b) { return a.second.size() < b.second.size(); });
    const bool anyRoot = !graph.isDirected() && find(ShapeKind::Depth) == nullptr;
    if (most != targetsOf.end() && (anyRoot || !orientation.hasAllNodes)) {
      orientation.root = {0, most->first};
      orientation.followsArcs = true;
    }
    if (const auto own = targetsOf.find(orientation.root.node); own != targetsOf.end()) {
      orientation.targets = std::move(own->second);
      targetsOf.erase(own);
    }
    if (!orientation.hasAllNodes && orientation.targets.empty()) return;
    if (steiner != nullptr)
      for (const int terminal : steiner->terminals) orientation.targets.emplace_back(terminal, Int::Limits::max);
    orientation.endsInTargets = steiner != nullptr || !orientation.hasAllNodes;
    orientation.ignoresOtherEdges = ignoresOtherEdges =
        find(ShapeKind::Induced) != nullptr && !edgesMatter && !orientation.hasAllEdges;
    orient(columns, orientation, program);
  }

  void stronglyConnected() {
    for (const bool reversed : {false, true})
      program.addSeparator(FlowCuts{edgeNetwork(reversed), requiredNode(), allNodes()});
  }

  void otherPaths() {
    if (targetsOf.empty()) return;
    const std::shared_ptr<const FlowNetwork> network = edgeNetwork();
    for (const auto& [source, targets] : targetsOf) {
      FlowCuts cuts{network, source, {}};
      for (const auto& [target, mostEdges] : targets) cuts.demands.push_back({target, columns.node(target)});
      program.addSeparator(std::move(cuts));
    }
  }

  const RecordedGraph& recorded;
  const GraphColumns& columns;
  const Topology& graph;
  ProgramWriter& program;
  /// For each source of an existsPath(), its targets and their most edges.
  std::map<int, std::vector<std::pair<int, int>>> targetsOf;
  Orientation orientation;
  bool edgesMatter = false, ignoresOtherEdges = false;
};

}  // namespace

void formulate(const RecordedGraph& graph, ProgramWriter& program) { Formulator(graph, program).run(); }

}  // namespace Gecode::Graphs
