// The module that puts Clp behind the interface Simplex.
#include <ClpDualRowSteepest.hpp>
#include <ClpEventHandler.hpp>
#include <ClpFactorization.hpp>
#include <ClpSimplex.hpp>
#include <CoinError.hpp>

#include "core/relaxation/simplex.hh"

namespace Gecode::Graphs {
namespace {

class PivotWatch : public ClpEventHandler {
 public:
  explicit PivotWatch(const StopToken* const& stop) : stop(stop) {}
  ClpEventHandler* clone() const override { return new PivotWatch(*this); }
  int event(Event event) override {
    constexpr int goOn = -1, end = 0;
    return event == endOfIteration && stop->stopped() ? end : goOn;
  }

 private:
  const StopToken* const& stop;
};

class Clp : public Simplex {
 public:
  Clp() {
    constexpr int perturbAtOnce = 50;
    // Clp's flags: make a ray always, skip the sanity checks of the matrix, and keep a factorisation of few pivots.
    constexpr unsigned options = 32 | 128 | 2048 | 2097152;
    model.setLogLevel(0);
    model.scaling(0);
    model.setPerturbation(perturbAtOnce);
    model.setSpecialOptions(model.specialOptions() | options);
    model.factorization()->setPersistenceFlag(1);
    const PivotWatch watch(stop);
    model.passInEventHandler(&watch);
  }

  void addRows(const Lines& rows) override {
    if (rows.size() == 0) return;
    reshape();
    model.addRows(rows.size(), rows.lower.data(), rows.upper.data(), rows.starts.data(), rows.indices.data(),
                  rows.values.data());
  }
  void addColumns(const Lines& columns) override {
    if (columns.size() == 0) return;
    reshape();
    model.addColumns(columns.size(), columns.lower.data(), columns.upper.data(), columns.costs.data(),
                     columns.starts.data(), columns.indices.data(), columns.values.data());
  }
  void removeRows(const std::vector<int>& rows) override {
    if (rows.empty()) return;
    reshape();
    model.deleteRows(static_cast<int>(rows.size()), rows.data());
  }
  void removeColumns(const std::vector<int>& columns) override {
    if (columns.empty()) return;
    reshape();
    model.deleteColumns(static_cast<int>(columns.size()), columns.data());
  }
  void setRowBounds(int row, double least, double most) override { model.setRowBounds(row, least, most); }
  void setColumnBounds(int column, double least, double most) override { model.setColumnBounds(column, least, most); }

  Result solve(Method method, double cutoff, int mostPivots, const StopToken& token) override {
    constexpr int keepWorkAreas = 1, keepFactorisation = 2, skipSetUp = 4;
    stop = &token;
    model.setDualObjectiveLimit(method == Method::Dual && cutoff < infinity ? cutoff : COIN_DBL_MAX);
    model.setMaximumIterations(mostPivots);
    const int options = keepWorkAreas | (factorised ? keepFactorisation | skipSetUp : 0);
    try {
      method == Method::Dual ? model.dual(0, options) : model.primal(0, options);
    } catch (const CoinError&) {
      reshape();
      return Result::Unfinished;
    }
    factorised = model.status() == 0 && method == Method::Dual;
    if (model.status() == 0) return Result::Optimal;
    if (model.status() != 1) return Result::Unfinished;
    return model.secondaryStatus() == 1 ? Result::AboveCutoff : Result::Infeasible;
  }

  int pivots() const override { return model.numberIterations(); }
  double value() const override { return model.objectiveValue(); }
  const double* point() const override { return model.getColSolution(); }
  const double* duals() const override { return model.getRowPrice(); }
  std::vector<double> ray() const override {
    const std::unique_ptr<double[]> ray(model.infeasibilityRay());
    return ray ? std::vector<double>(ray.get(), ray.get() + model.numberRows()) : std::vector<double>();
  }
  bool rowIsBasic(int row) const override { return model.getRowStatus(row) == ClpSimplex::basic; }
  bool columnIsBasic(int column) const override { return model.getColumnStatus(column) == ClpSimplex::basic; }

  Basis basis() const override {
    return {model.statusArray(), model.statusArray() + model.numberRows() + model.numberColumns()};
  }
  void restore(const Basis& basis) override {
    std::copy(basis.begin(), basis.end(), model.statusArray());
    factorised = false;
  }

 private:
  void reshape() {
    factorised = false;
    model.setWhatsChanged(0);
  }

  const StopToken* stop = nullptr;
  ClpSimplex model;
  /// Whether Clp's work areas are those of the current rows, columns and basis.
  bool factorised = false;
};

}  // namespace
}  // namespace Gecode::Graphs

extern "C" GECODE_GRAPH_EXPORT Gecode::Graphs::Simplex* gecodeGraphMakeSimplex() { return new Gecode::Graphs::Clp; }
