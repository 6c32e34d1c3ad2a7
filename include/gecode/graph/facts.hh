#pragma once

#include <functional>
#include <gecode/graph/view.hh>
#include <gecode/graph/weights.hh>
#include <gecode/int.hh>
#include <vector>

/// \file
/// How a propagator tells minimize() what it knows linearly. Everything is in whole numbers, and must hold in every
/// solution of the space.
namespace Gecode::Graphs {

/// An integer variable of the linear program.
using Column = int;

struct LinearTerm {
  Column column;
  long long coefficient = 1;
};
using LinearTerms = std::vector<LinearTerm>;

/// `least` <= the sum of the terms <= `most`. A column may occur more than once.
struct LinearRow {
  /// With its sign, a side that is open.
  static constexpr long long unlimited = 1LL << 62;

  static LinearRow atLeast(LinearTerms terms, long long least) { return {std::move(terms), least, unlimited}; }
  static LinearRow atMost(LinearTerms terms, long long most) { return {std::move(terms), -unlimited, most}; }
  static LinearRow equal(LinearTerms terms, long long value) { return {std::move(terms), value, value}; }

  LinearTerms terms;
  long long least, most;
};

/// The columns of a graph variable, which are 1 for the nodes and edges that it has.
struct GraphColumns {
  Column node(int node) const { return first + node; }
  Column edge(int edge) const { return first + graph.nodeCount() + edge; }

  ReferenceGraph graph;
  Column first = 0;
};

/// Adds to `cuts` rows that hold in every solution and that `point`, a value for each column, may violate. Several
/// threads may call it at once.
using Separator = std::function<void(const std::vector<double>& point, std::vector<LinearRow>& cuts)>;

/// The linear program of a space, while it is being written.
class LinearProgram {
 public:
  virtual ~LinearProgram() = default;

  /// The bounds of a column at the root of the search.
  virtual int least(Column column) const = 0;
  virtual int most(Column column) const = 0;

  /// A column that is no variable of the model. Every solution must have whole values for all such columns that
  /// together meet all rows.
  virtual Column addColumn(int least, int most) = 0;
  virtual void addRow(LinearRow row) = 0;
  /// `column` is the sum of the terms. Where it can, the program then does without that column.
  virtual void define(Column column, LinearTerms terms) = 0;
  virtual void addSeparator(Separator separator) = 0;
};

/// What minimize() hands to each propagator. Every variable that is given a column is assigned by its search.
class Facts {
 public:
  virtual ~Facts() = default;

  virtual GraphColumns columns(GraphView x) = 0;
  virtual Column column(Int::IntView x) = 0;
  virtual Column column(Int::BoolView x) = 0;

  /// `x` weighs `total`.
  virtual void addSum(GraphView x, const GraphWeights& weights, Int::IntView total) = 0;
  virtual void addRow(LinearRow row) = 0;
  /// For facts that take long to write. `write` is called only if the search comes to need an LP, which may be after
  /// this space is gone: it must hold columns, and no variables.
  virtual void add(std::function<void(LinearProgram&)> write) = 0;
};

/// A second base class of a propagator that has linear facts. It costs nothing unless minimize() is called.
class GECODE_GRAPH_EXPORT Relaxable {
 public:
  virtual void record(Facts& facts) const = 0;

 protected:
  ~Relaxable() = default;
};

}  // namespace Gecode::Graphs
