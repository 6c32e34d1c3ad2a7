#pragma once

#include <limits>
#include <vector>

#include "core/packing/packing.hh"

namespace Gecode::Graphs::Packing {

/// The linear relaxation of what the open items of a packing can still add. It has a column x for each item and y for
/// each link, all between 0 and 1, and two kinds of row:
///
///   for a resource r:                the x of its users sum to at most 1;
///   for an item i and a resource r:  the y of the links from i to users of r sum to at most x(i).
///
/// It is solved approximately, by the primal-dual hybrid gradient method with Halpern's anchoring. The bound is the
/// Lagrangian value of the multipliers, which is valid however far they are from the optimum.
class Relaxation {
 public:
  /// In both, no open item may share a resource with a chosen one. This one throws Stopped.
  Relaxation(const SetPacking& packing, const ItemState* states);
  /// Continues from a relaxation that was made when no fewer items were open.
  Relaxation(const SetPacking& packing, const ItemState* states, const Relaxation& wider);

  /// Lowers the bound until it is below `target`, until it hardly moves, for 150 steps at most, or until the search
  /// stops.
  void tighten(double target);

  /// What the open items cannot exceed. Infinite before tighten().
  double bound() const { return upper; }
  /// The items that were open. The following are asked by position in this list.
  const std::vector<int>& items() const { return open; }
  /// The bound falls by this if the item is rejected, or, if it is negative, by its magnitude if the item is chosen.
  double reducedCost(int position) const { return reduced[position]; }
  /// The item's x.
  float share(int position) const { return primal[position]; }
  /// What the item earns at the present multipliers, before it pays for its resources.
  float stake(int position) const;

 private:
  class Iteration;

  int itemColumns() const { return static_cast<int>(open.size()); }
  int columnCount() const { return static_cast<int>(cost.size()); }
  int rowCount() const { return static_cast<int>(dual.size()); }
  void addColumn(int columnCost, float value);
  void addLinkRows(const SetPacking& packing, const ItemState* states, int item,
                   std::vector<std::vector<int>>& rowsOfLink, const std::vector<int>& columnOfLink);
  /// Takes the bound and reduced costs of the present multipliers, if that bound is lower.
  void evaluate();

  std::vector<int> open, openLinks;
  /// The items' columns come before the links'. Column j has a 1 in the rows `entries[firstEntry[j] ..
  /// firstEntry[j+1])`.
  std::vector<int> cost, firstEntry{0}, entries;
  /// The resources' rows come first. Item column j has a -1 in the rows from `firstOwnRow[j]` to `firstOwnRow[j+1]`.
  std::vector<int> firstOwnRow;
  std::vector<float> primal, dual;
  /// The size of a typical cost, which balances the primal and dual steps.
  float unit = 1;
  double upper = std::numeric_limits<double>::infinity();
  std::vector<double> reduced;
};

/// A choice of open items that follows the relaxation's shares, improved by exchanges and by crossing it with `start`.
std::vector<int> roundShares(const Relaxation& relaxation, const SetPacking& packing, const ItemState* states,
                             const std::vector<int>& start);

}  // namespace Gecode::Graphs::Packing
