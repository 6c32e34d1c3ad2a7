#pragma once

#include <set>

#include "core/path/leg-pricing.hh"
#include "core/relaxation/simplex.hh"

namespace Gecode::Graphs::Path {

/// The end state of a LegProgram in terms of nodes and edges, from which the one of a smaller domain starts.
struct LegSolution {
  /// Well above the simplex method's own tolerance.
  static constexpr double nearly = 1e-5;
  struct Share {
    int index;
    double value;
    bool isWhole() const { return value > 1 - nearly; }
  };

  /// Whether it is still a solution of the domain's programme, which thus has the same bound.
  bool fits(GraphView x) const;

  /// How much it uses the nodes and edges that were undecided.
  std::vector<Share> nodes, edges;
  /// How many were required.
  int required = 0;
  /// The legs of least reduced cost, by the names of their arcs.
  std::vector<std::vector<int>> legs;
  /// The binding rows: sets of clusters by a node of each, and the nodes that stand for a capacity.
  std::vector<std::vector<int>> subtours;
  std::vector<int> capacities;
  double penalty = 0;
};

/// A linear programme with a column for each leg, solved by generating columns and rows as they are needed. A unit of
/// flow leads from the source to the sink; it enters every set of clusters (Dantzig, Fulkerson and Johnson 1954), uses
/// each node or group at most once, and keeps to the budgets. Weights must not be negative.
///
/// The simplex method only suggests multipliers. The bound is the Lagrangian one that they give, less the greatest
/// error that floating point can have made in it.
class LegProgram {
 public:
  /// Paths that weigh more than `ceiling` are of no interest.
  LegProgram(const LegGraph& graph, const Views& path, const Conditions& conditions, long long ceiling);

  /// Starts from `start`, if given. False if it was stopped or the simplex method failed; bound() holds even then.
  bool solve(const LegSolution* start);
  /// No path weighs less.
  long long bound() const;

  /// These follow a successful solve(). Removes the edges that no path within the ceiling has, by reduced cost.
  void filter(GraphEdit& edit);
  LegSolution solution() const;
  /// The solution as a walk, if it is whole.
  Walk walk() const;
  /// Fixes one leg after the other, the most used first, until the solution is whole. Gives no walk if it gets too
  /// heavy. A `variation` above 0 seeds another order.
  Walk dive(unsigned variation);

 private:
  struct Row {
    enum class Kind { Flow, Subtour, Capacity, Budget };
    Kind kind;
    /// The stop, the node that stands for the capacity, or the budget.
    int index;
    double least, most;
    /// Of a subtour, for each stop.
    std::vector<bool> inside = {};
  };
  /// A leg, or without arcs the slack by which a row is broken at a penalty.
  struct Column {
    std::vector<int> arcs;
    int from = -1, to = -1;
    double weight = 0;
  };
  struct Budget {
    /// Of each arc, as a share of the limit.
    std::vector<double> weights;
    double most;
  };
  enum class Outcome { Solved, TooHeavy, Failed };

  void load(const LegSolution* start);
  std::vector<std::vector<int>> firstLegs();
  std::vector<std::vector<int>> piecesOf(const std::vector<std::vector<int>>& namedLegs) const;
  Row subtourRow(const std::vector<bool>& clusters) const;
  double entry(const Row& row, const Column& leg) const;
  void addRows(std::vector<Row> more);
  bool addLegs(std::vector<std::vector<int>> legs);

  Outcome optimise(bool proving);
  bool separate();
  /// Takes the duals as prices, and returns their part of the bound.
  double readPrices();
  void forbidImpossibleLegs();
  /// Adds the best legs of the pricer's last search whose reduced cost is at most `most`, and returns the least.
  double takeBestLegs(double most, std::size_t count, std::vector<std::vector<int>>& legs) const;
  /// Adds legs of negative reduced cost, and finds the bound. False if it was stopped.
  bool price(std::vector<std::vector<int>>& legs);
  bool breaksRows() const;
  double value() const { return simplex->value() * costUnit; }

  const LegGraph& graph;
  const Views& path;
  const Conditions& conditions;
  const double ceiling;
  /// What the simplex method counts as 1, so that it sees moderate numbers.
  const double costUnit;
  std::vector<double> weights;
  std::vector<Budget> budgets;
  /// For each arc, the node that stands for the capacity of its head, or -1.
  std::vector<int> capacityOf;

  std::unique_ptr<Simplex> simplex;
  std::vector<Row> rows;
  std::vector<Column> columns;
  std::set<std::vector<int>> knownLegs;
  double penalty = 0;

  LegPricer pricer;
  LegPrices prices;
  /// For each stop, the least reduced cost of a leg from it, or 0 if that is less.
  std::vector<double> leastReduced;
  /// The bound that the last prices give, its greatest error, and the best bound so far.
  double lagrangian = 0, error = 0, proved = 0;
};

}  // namespace Gecode::Graphs::Path
