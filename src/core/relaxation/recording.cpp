#include "core/relaxation/recording.hh"

#include "core/algorithm/sort-unique.hh"

namespace Gecode::Graphs {

namespace {

void writeLimit(LinearProgram& program, LinearTerms terms, Column limit) {
  terms.push_back({limit, -1});
  program.addRow(LinearRow::atMost(std::move(terms), 0));
}

}  // namespace

const RecordedShape* RecordedGraph::wholeShape() const {
  const RecordedShape* strongest = nullptr;
  for (const RecordedShape& shape : shapes)
    if (shape.kind >= (strongest != nullptr ? strongest->kind : ShapeKind::Connected)) strongest = &shape;
  return strongest;
}

void Recorder::findQuotas(int place) {
  RecordedGraph& graph = recording.graphs[place];
  std::vector<NodeQuota>& quotas = graph.quotas;
  const auto consider = [&](const LinearTerms& terms, long long least, long long most) {
    const auto countsOptionalNode = [&](const LinearTerm& term) {
      return term.column >= graph.columns.node(0) && term.column < graph.columns.edge(0) && term.coefficient == 1 &&
             !graphs[place].nodeRequired(term.column - graph.columns.first);
    };
    if (least < 1 || terms.empty() || !std::all_of(terms.begin(), terms.end(), countsOptionalNode)) return;
    quotas.push_back({{}, most == 1});
    for (const LinearTerm& term : terms) quotas.back().nodes.push_back(term.column - graph.columns.first);
    sortUnique(quotas.back().nodes);
  };
  for (const LinearRow& row : recording.rows) consider(row.terms, row.least, row.most);
  for (const RecordedGraph::Sum& sum : graph.sums)
    if (const IntVar total = integers[sum.integer]; sum.weights.edgeTable().empty() && total.min() >= 1)
      consider(weighedTerms(graph.columns, sum.weights), total.min(), total.max());
}

LinearTerms weighedTerms(const GraphColumns& columns, const GraphWeights& weights) {
  LinearTerms terms;
  for (int node = 0; node < static_cast<int>(weights.nodeTable().size()); node++)
    if (weights.node(node) != 0) terms.push_back({columns.node(node), weights.node(node)});
  for (int edge = 0; edge < static_cast<int>(weights.edgeTable().size()); edge++)
    if (weights.edge(edge) != 0) terms.push_back({columns.edge(edge), weights.edge(edge)});
  return terms;
}

Recorder::Recorder(const Space& home) {
  std::vector<const Propagator*> posted;
  for (Propagators all(home, PropagatorGroup::all); all(); ++all)
    if (!all.propagator().disabled()) posted.push_back(&all.propagator());
  // In the order of posting, whatever queues they are in.
  std::sort(posted.begin(), posted.end(), [](const Propagator* a, const Propagator* b) { return a->id() < b->id(); });
  for (const Propagator* propagator : posted)
    if (const auto* relaxable = dynamic_cast<const Relaxable*>(propagator)) relaxable->record(*this);
  for (int place = 0; place < static_cast<int>(graphs.size()); place++) findQuotas(place);
}

int Recorder::placeOf(GraphView x) {
  const auto [entry, isNew] = known.emplace(x.varimp(), static_cast<int>(graphs.size()));
  if (isNew) {
    const Column first = recording.columns.add(Columns::Kind::Node, entry->second, x.topology().nodeCount());
    recording.columns.add(Columns::Kind::Edge, entry->second, x.topology().edgeCount());
    recording.graphs.push_back({{x.graph(), first}, {}, {}, {}});
    graphs.push_back(x);
  }
  return entry->second;
}

int Recorder::placeOf(Int::IntView x) {
  const auto [entry, isNew] = known.emplace(x.varimp(), integers.size());
  if (isNew) {
    recording.integers.push_back(recording.columns.add(Columns::Kind::Integer, entry->second, 1));
    integers << IntVar(x);
  }
  return entry->second;
}

Column Recorder::column(Int::BoolView x) {
  const auto [entry, isNew] = known.emplace(x.varimp(), recording.columns.size());
  if (isNew) {
    recording.columns.add(Columns::Kind::Boolean, booleans.size(), 1);
    booleans << BoolVar(x);
  }
  return entry->second;
}

void Recorder::addSum(GraphView x, const GraphWeights& weights, Int::IntView total) {
  const int integer = placeOf(total);
  std::vector<RecordedGraph::Sum>& sums = recording.graphs[placeOf(x)].sums;
  // A weighted shape and its own weights() both tell of it.
  const auto same = [&](const RecordedGraph::Sum& sum) {
    return sum.integer == integer && &sum.weights.nodeTable() == &weights.nodeTable();
  };
  if (std::none_of(sums.begin(), sums.end(), same)) sums.push_back({weights, integer});
}

Endpoint Recorder::endpointOf(const IntVar& node, int nodeCount) {
  Endpoint end;
  if (node.varimp() == nullptr) return end;
  end.integer = placeOf(node);
  if (node.assigned() && node.val() >= 0 && node.val() < nodeCount)
    end.node = node.val();
  else
    end.values = recording.columns.add(Columns::Kind::Value, end.integer, nodeCount);
  return end;
}

void Recorder::addShape(GraphView x, const ShapeConstraint& constraint) {
  const GraphColumns graph = columns(x);
  const Column limit = constraint.limit.varimp() != nullptr ? column(constraint.limit) : -1;
  if (constraint.kind == ShapeKind::Budget)
    add([graph, weights = constraint.weights.value(), limit](LinearProgram& program) {
      writeLimit(program, weighedTerms(graph, weights), limit);
    });
  if (constraint.kind == ShapeKind::Path && limit >= 0)
    add([graph, limit](LinearProgram& program) {
      writeLimit(program, weighedTerms(graph, {std::vector<int>(), std::vector<int>(graph.graph.edgeCount(), 1)}),
                 limit);
    });
  RecordedShape shape{constraint.kind,
                      endpointOf(constraint.source, graph.graph.nodeCount()),
                      endpointOf(constraint.target, graph.graph.nodeCount()),
                      limit >= 0 ? constraint.limit.max() : Int::Limits::max,
                      -1,
                      constraint.terminals};
  if (constraint.cost.varimp() != nullptr) {
    shape.cost = placeOf(constraint.cost);
    if (constraint.weights) addSum(x, *constraint.weights, constraint.cost);
  }
  recording.graphs[placeOf(x)].shapes.push_back(std::move(shape));
}

}  // namespace Gecode::Graphs
