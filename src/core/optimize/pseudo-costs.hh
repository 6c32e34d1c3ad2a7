#pragma once

#include <array>

#include "core/relaxation/relaxation.hh"

namespace Gecode::Graphs::Optimize {

/// A branch on a column whose value in the LP is fractional.
struct Split {
  Column column;
  double value;
  bool upFirst;
};

/// The fractional columns that are worth a branch: nodes and Booleans if there are any, and otherwise edges and
/// integers.
std::vector<Column> fractionalColumns(const Relaxation& relaxation, const Columns& columns, const Domains& domains);

/// How much rounding each column has raised the LP's value, for reliability branching (Achterberg, Koch and Martin
/// 2005).
class PseudoCosts {
 public:
  explicit PseudoCosts(int columns) : seen(columns) {}

  void observe(Column column, double value, bool up, double gain);
  /// The candidate whose two branches gain most together. Those with too few observations are tried on the LP.
  Split choose(const std::vector<Column>& candidates, Relaxation& relaxation, const Domains& domains, double cutoff);

 private:
  struct Mean {
    double sum = 0;
    int count = 0;
  };
  using Both = std::array<Mean, 2>;

  double expected(Column column, double value, bool up) const;

  std::vector<Both> seen;
  Both overall;
};

}  // namespace Gecode::Graphs::Optimize
