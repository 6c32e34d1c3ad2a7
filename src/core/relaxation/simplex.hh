#pragma once

#include <gecode/graph/stop.hh>
#include <memory>
#include <vector>

namespace Gecode::Graphs {

/// A linear program to minimise, solved in floating point from the last basis. Nothing that it says may be trusted:
/// its duals are only good multipliers, from which a valid bound can be computed.
class Simplex {
 public:
  static constexpr double infinity = 1e30;

  /// Rows or columns to add, in compressed form. Rows have no costs.
  struct Lines {
    std::vector<int> starts{0}, indices;
    std::vector<double> values, lower, upper, costs;

    int size() const { return static_cast<int>(lower.size()); }
    void put(int index, double value) {
      indices.push_back(index);
      values.push_back(value);
    }
    /// Ends the line whose entries have been put.
    void close(double least, double most, double cost = 0) {
      starts.push_back(static_cast<int>(indices.size()));
      lower.push_back(least);
      upper.push_back(most);
      costs.push_back(cost);
    }
  };
  /// The dual method suits new rows and bounds, and the primal one new columns.
  enum class Method { Dual, Primal };
  enum class Result { Optimal, Infeasible, AboveCutoff, Unfinished };
  using Basis = std::vector<unsigned char>;

  virtual ~Simplex() = default;

  virtual void addRows(const Lines& rows) = 0;
  virtual void addColumns(const Lines& columns) = 0;
  /// The others keep their order.
  virtual void removeRows(const std::vector<int>& rows) = 0;
  virtual void removeColumns(const std::vector<int>& columns) = 0;
  virtual void setRowBounds(int row, double least, double most) = 0;
  virtual void setColumnBounds(int column, double least, double most) = 0;

  /// There must be a row and a column. The dual method ends once the value is above `cutoff`.
  virtual Result solve(Method method, double cutoff, int mostPivots, const StopToken& stop) = 0;

  /// Of the last solve(); the arrays are valid until the next change.
  virtual int pivots() const = 0;
  virtual double value() const = 0;
  virtual const double* point() const = 0;
  /// A column's reduced cost is its cost less the sum of dual times entry.
  virtual const double* duals() const = 0;
  /// After Result::Infeasible, multipliers of the rows that may prove it, up to their sign; empty if there are none.
  virtual std::vector<double> ray() const = 0;
  virtual bool rowIsBasic(int row) const = 0;
  virtual bool columnIsBasic(int column) const = 0;

  /// A basis can be restored while the rows and columns are the same.
  virtual Basis basis() const = 0;
  virtual void restore(const Basis& basis) = 0;
};

/// An empty program on COIN-OR Clp. The first call loads the module that links Clp, so that a program that needs no LP
/// does not wait for Clp and BLAS at its start. Throws IllegalArgument if the module is not installed.
std::unique_ptr<Simplex> makeSimplex();

}  // namespace Gecode::Graphs
