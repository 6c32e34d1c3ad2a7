#pragma once

#include "core/relaxation/working-set.hh"

namespace Gecode::Graphs {

/// One thread's solver of a Program by pricing and cutting. It serves any space below the program's root, and starts
/// from where the last one left it.
class Relaxation {
 public:
  explicit Relaxation(std::shared_ptr<const Program> program);

  /// Solves within the bounds of the recorded columns, and returns false if it has proved that no solution is within
  /// them. Otherwise it narrows them, the objective's too. Once the stop token says so, it does less.
  bool filter(Domains& recorded);

  /// Whether the last call of filter() found the point, and the point's objective.
  bool hasPoint() const { return isOptimal; }
  const std::vector<double>& point() const { return values; }
  double value() const { return optimum; }
  /// What the column's best part would add to the objective.
  double reducedCost(Column column) const;

  const Program& program() const { return *shared; }
  WorkingSet& workingSet() { return working; }

 private:
  enum class Step { Refuted, Again, Solved, GivenUp };

  bool complete(const Domains& recorded);
  bool isStillSolved() const;
  Step solve(bool useCutoff);
  Step refuteOrPrice();
  /// The columns outside the LP that weaken the certificate, and by how much together.
  std::pair<std::vector<Column>, double> attractiveColumns(double tolerance) const;
  void admit(std::vector<Column> columns, bool byCost);
  bool separate();
  bool isIntegral() const;
  long long cutoff() const;

  const std::shared_ptr<const Program> shared;
  WorkingSet working;
  Certificate certificate, refutation;
  /// Those of the current space, and those that `certificate` is of.
  Domains domains, solved;
  std::vector<double> values;
  double optimum = 0;
  bool isOptimal = false, isRoot = true;
};

}  // namespace Gecode::Graphs
