#pragma once

#include <unordered_set>

#include "core/relaxation/certificate.hh"
#include "core/relaxation/simplex.hh"

namespace Gecode::Graphs {

/// One thread's rows of a Program with its pool of cuts, and which of these rows and of the columns the simplex method
/// works on. A column outside it is 0; a row outside it is ignored.
class WorkingSet {
 public:
  explicit WorkingSet(const Program& program);

  /// Takes the bounds of a space, for all columns.
  void setDomains(const Domains& domains);
  /// Drops the rows and columns that have long been of no use.
  void purge();

  /// `cutoff` is in the objective's units, as are value() and the multipliers.
  Simplex::Result solve(double cutoff, int mostPivots);
  double value() const;
  /// The value of every column, the defined and fixed ones too.
  void readPoint(std::vector<double>& point);
  std::vector<Certificate::Multiplier> duals() const;
  std::vector<Certificate::Multiplier> ray(double sign) const;

  bool hasColumn(Column column) const { return placeOfColumn[column] >= 0; }
  std::size_t rowCount() const { return workingRows.size(); }
  void addColumns(const std::vector<Column>& columns);
  /// Adds the rows that the point of readPoint() violates, and says whether there were any.
  bool addViolatedRows();
  /// Pools and adds those that the point violates and that are new, and says whether there were any.
  bool addCuts(const std::vector<LinearRow>& cuts, const std::vector<double>& point);

  /// Makes sure that estimate() can bound these columns.
  void prepareEstimates(const std::vector<Column>& columns);
  /// The value, after a few pivots, with other bounds for one column. It proves nothing.
  double estimate(Column column, int least, int most, double cutoff);

  /// The pivots so far, with some for the set-up of each solve.
  long long work() const { return pivots; }

 private:
  struct PooledRow : Program::Row {
    /// Its number in the simplex, or -1.
    int place = -1;
    int age = 0;
    /// A power of 2 that brings its coefficients near 1.
    double scale = 1;
    double activity = 0;
    std::size_t hash = 0;
  };
  struct Entry {
    int row;
    double coefficient;
  };

  void pool(Program::Row row, std::size_t hash);
  void emptyPool();
  void addRows(const std::vector<int>& numbers);
  void addCheapestColumns(const std::vector<int>& numbers);
  void setSides(const PooledRow& row, long long least, long long most);
  void age();
  std::vector<Certificate::Multiplier> multipliers(const double* values, double factor) const;

  const Program& program;
  const std::unique_ptr<Simplex> simplex = makeSimplex();
  double costScale = 1;
  Domains bounds;

  /// The program's rows, and then the cuts.
  std::vector<PooledRow> rows;
  std::vector<std::vector<Entry>> entriesOfColumn;
  std::unordered_set<std::size_t> knownCuts;
  std::size_t pooledTerms = 0, mostPooledTerms = 0;

  std::vector<int> workingRows;
  std::vector<Column> workingColumns;
  std::vector<int> placeOfColumn, ageOfColumn;
  Simplex::Basis basis;
  /// Whether the last solve has left a point and duals, which it does not for a set without rows or columns.
  bool isSolved = false;
  bool gainedOnlyColumns = false;
  long long pivots = 0;
};

}  // namespace Gecode::Graphs
