#pragma once

#include "core/relaxation/program.hh"

namespace Gecode::Graphs {

/// The bound that any multipliers of rows prove, in exact arithmetic: they are rounded to binary fractions, and all the
/// rest is done in 128-bit integers. Wrong multipliers give a weak bound, never a wrong one (Neumaier and Shcherbina
/// 2004).
class Certificate {
 public:
  struct Multiplier {
    /// With the sides that it has in the current space.
    const Program::Row* row;
    double value;
  };
  enum class Goal { Bound, Infeasibility };

  explicit Certificate(const Program& program) : program(program), reduced(program.columnCount()) {}

  /// For infeasibility the objective is 0, so that any bound above 0 proves it.
  void compute(Goal goal, const std::vector<Multiplier>& multipliers, const Domains& domains);

  /// No solution within the domains has a smaller objective.
  long long bound() const;
  /// The same before it is rounded up, and a column's reduced cost; for heuristics.
  double value() const { return toDouble(total); }
  double reducedCost(Column column) const { return toDouble(reduced[column]); }

  /// Removes from `domains`, which are those of compute(), what no solution with an objective of at most `cutoff` has.
  void filter(long long cutoff, Domains& domains) const;

 private:
  __extension__ using Wide = __int128;

  double toDouble(Wide scaled) const { return static_cast<double>(scaled) * unit; }
  /// Each unit that the column moves from its better bound costs `price`, of which `slack` may be spent.
  static void limit(Column column, Wide price, Wide slack, Domains& domains);

  const Program& program;
  /// All numbers are multiples of `unit`, which is 2 to the power of -`shift`.
  int shift = 0;
  double unit = 1;
  bool overflowed = false;
  Wide total = 0;
  std::vector<Wide> reduced;
  /// The multipliers of the rows that define columns, which are those columns' reduced costs.
  std::vector<std::pair<Column, long long>> ofDefined;
};

}  // namespace Gecode::Graphs
