#pragma once

#include <unordered_map>

#include "core/relaxation/columns.hh"
#include "core/relaxation/shape.hh"

namespace Gecode::Graphs {

/// An end of a path, or a root: one node, or a variable.
struct Endpoint {
  bool exists() const { return integer >= 0; }

  /// The place of its variable among the integers.
  int integer = -1;
  /// If that is assigned, its value; otherwise `values` is the first of its Value columns.
  int node = -1;
  Column values = -1;
};

/// A ShapeConstraint without its space.
struct RecordedShape {
  ShapeKind kind;
  Endpoint source, target;
  int mostEdges = Int::Limits::max;
  /// The place of its cost among the integers, or -1.
  int cost = -1;
  std::vector<int> terminals;
};

/// Optional nodes of which a graph must have one.
struct NodeQuota {
  std::vector<int> nodes;
  bool isExactlyOne;
};

struct RecordedGraph {
  struct Sum {
    GraphWeights weights;
    int integer;
  };

  /// The strongest shape of the whole graph, if it has one.
  const RecordedShape* wholeShape() const;

  GraphColumns columns;
  std::vector<RecordedShape> shapes;
  std::vector<Sum> sums;
  /// As far as single rows and sums say so.
  std::vector<NodeQuota> quotas;
};

/// The linear facts of a space, from which its LP can be written at any time.
struct Recording {
  Columns columns;
  std::vector<RecordedGraph> graphs;
  /// The column of each integer variable.
  std::vector<Column> integers;
  std::vector<LinearRow> rows;
  std::vector<std::function<void(LinearProgram&)>> writers;
};

/// Gathers the facts and the variables of a space.
class Recorder : public Facts {
 public:
  /// Asks every Relaxable propagator.
  explicit Recorder(const Space& home);

  GraphColumns columns(GraphView x) override { return recording.graphs[placeOf(x)].columns; }
  Column column(Int::IntView x) override { return recording.integers[placeOf(x)]; }
  Column column(Int::BoolView x) override;
  void addSum(GraphView x, const GraphWeights& weights, Int::IntView total) override;
  void add(std::function<void(LinearProgram&)> write) override { recording.writers.push_back(std::move(write)); }
  void addRow(LinearRow row) override { recording.rows.push_back(std::move(row)); }
  void addShape(GraphView x, const ShapeConstraint& constraint);

  int placeOf(GraphView x);
  int placeOf(Int::IntView x);

  Recording recording;
  std::vector<GraphView> graphs;
  IntVarArgs integers;
  BoolVarArgs booleans;
  /// The propagators that only held a row, and need not be copied any longer.
  std::vector<const Propagator*> rowFacts;
  /// Each with its variable pattern, or null.
  std::vector<std::pair<MapVar, GraphVar>> maps;

 private:
  void findQuotas(int place);
  Endpoint endpointOf(const IntVar& node, int nodeCount);

  /// By the address of a variable: its place, or for a Boolean its column.
  std::unordered_map<const void*, int> known;
};

/// The weighted sum of a graph's nodes and edges.
LinearTerms weighedTerms(const GraphColumns& columns, const GraphWeights& weights);

}  // namespace Gecode::Graphs
