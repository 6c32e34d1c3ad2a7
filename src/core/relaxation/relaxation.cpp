#include "core/relaxation/relaxation.hh"

#include <cmath>

#include "core/relaxation/tuning.hh"

namespace Gecode::Graphs {

Relaxation::Relaxation(std::shared_ptr<const Program> program)
    : shared(std::move(program)), working(*shared), certificate(*shared), refutation(*shared) {}

long long Relaxation::cutoff() const {
  return shared->sign > 0 ? domains.most[shared->objective] : -domains.least[shared->objective];
}

/// Extends the bounds to the program's own columns. Returns false if they contradict the root's, as they can in a space
/// that was recomputed.
bool Relaxation::complete(const Domains& recorded) {
  domains = shared->root;
  for (std::size_t column = 0; column < recorded.least.size(); column++) {
    domains.least[column] = std::max(domains.least[column], recorded.least[column]);
    domains.most[column] = std::min(domains.most[column], recorded.most[column]);
    if (domains.least[column] > domains.most[column]) return false;
  }
  for (const Program::Row& row : shared->rows)
    if (row.isSumOfParts && domains.most[row.defines] == row.constant)
      for (const LinearTerm& part : row.terms) domains.most[part.column] = domains.least[part.column];
  return true;
}

/// Whether the domains have only shrunk, and still hold the point.
bool Relaxation::isStillSolved() const {
  if (!isOptimal) return false;
  for (Column column = 0; column < shared->columnCount(); column++) {
    if (domains.least[column] < solved.least[column] || domains.most[column] > solved.most[column]) return false;
    if (column == shared->objective) continue;
    if (values[column] > domains.most[column] + Tuning::integrality) return false;
    if (values[column] < domains.least[column] - Tuning::integrality && !shared->isUnderestimated[column]) return false;
  }
  return true;
}

std::pair<std::vector<Column>, double> Relaxation::attractiveColumns(double tolerance) const {
  const Certificate& prices = tolerance > 0 ? certificate : refutation;
  std::vector<Column> columns;
  double loss = 0;
  for (const Column column : shared->free) {
    if (domains.most[column] == 0 || working.hasColumn(column)) continue;
    if (const double cost = prices.reducedCost(column); cost < -tolerance) {
      columns.push_back(column);
      loss -= cost * domains.most[column];
    }
  }
  return {std::move(columns), loss};
}

void Relaxation::admit(std::vector<Column> columns, bool byCost) {
  const std::size_t most = std::max(Tuning::leastColumnsPerRound, working.rowCount());
  if (columns.size() > most) {
    const auto rank = [&](Column column) {
      return std::pair(byCost ? static_cast<double>(shared->costs[column]) : certificate.reducedCost(column), column);
    };
    std::nth_element(columns.begin(), columns.begin() + static_cast<std::ptrdiff_t>(most), columns.end(),
                     [&](Column a, Column b) { return rank(a) < rank(b); });
    columns.resize(most);
  }
  working.addColumns(columns);
}

/// The LP has no solution in its own columns: that is a proof, unless the others could help.
Relaxation::Step Relaxation::refuteOrPrice() {
  for (const double sign : {-1.0, 1.0}) {
    refutation.compute(Certificate::Goal::Infeasibility, working.ray(sign), domains);
    if (refutation.bound() > 0) return Step::Refuted;
    auto [columns, loss] = attractiveColumns(0);
    if (columns.empty() || refutation.value() + loss <= 0) continue;
    admit(std::move(columns), true);
    return Step::Again;
  }
  std::vector<Column> others;
  for (const Column column : shared->free)
    if (domains.most[column] != 0 && !working.hasColumn(column)) others.push_back(column);
  working.addColumns(others);
  return others.empty() ? Step::GivenUp : Step::Again;
}

Relaxation::Step Relaxation::solve(bool useCutoff) {
  // Far enough above the cutoff that rounding cannot spoil the proof.
  constexpr double margin = 0.01, pricingTolerance = 1e-6;
  const auto mostPivots = static_cast<int>(Tuning::pivotsPerRow * (working.rowCount() + Tuning::leastColumnsPerRound));
  const Simplex::Result result =
      working.solve(useCutoff ? static_cast<double>(cutoff()) + margin : Simplex::infinity, mostPivots);
  certificate.compute(Certificate::Goal::Bound, working.duals(), domains);
  if (certificate.bound() > cutoff()) return Step::Refuted;
  if (result == Simplex::Result::Unfinished) return Step::GivenUp;
  if (result == Simplex::Result::Infeasible) return refuteOrPrice();
  std::vector<Column> columns = attractiveColumns(pricingTolerance * (1 + std::abs(working.value()) / 1000)).first;
  if (!columns.empty()) {
    admit(std::move(columns), false);
    return Step::Again;
  }
  if (result == Simplex::Result::AboveCutoff) return useCutoff ? solve(false) : Step::GivenUp;
  working.readPoint(values);
  optimum = working.value();
  return working.addViolatedRows() ? Step::Again : Step::Solved;
}

bool Relaxation::isIntegral() const {
  return std::all_of(values.begin(), values.end(),
                     [](double value) { return std::abs(value - std::rint(value)) <= Tuning::integrality; });
}

bool Relaxation::separate() {
  std::vector<LinearRow> cuts;
  for (const Separator& separator : shared->separators) separator(values, cuts);
  return working.addCuts(cuts, values);
}

bool Relaxation::filter(Domains& recorded) {
  if (!complete(recorded)) return false;
  if (!isStillSolved()) {
    isOptimal = false;
    solved = domains;
    working.setDomains(domains);
    working.purge();
    const int patience = std::exchange(isRoot, false) ? Tuning::patienceAtRoot : Tuning::patience;
    double last = -Simplex::infinity;
    for (int round = 0, idle = 0; !isOptimal; round++) {
      const Step step = solve(true);
      if (step == Step::Refuted) return false;
      if (step == Step::GivenUp || round == Tuning::mostRounds || stopRequested()) break;
      if (step == Step::Again) continue;
      // A round of cuts costs as much as a search node.
      if (last > -Simplex::infinity) StopToken::current().countNodes(1);
      // Before the first solution the cutoff is far, and says nothing of the gap.
      const double gap = std::min(static_cast<double>(cutoff()) + 1 - optimum, 1 + std::abs(optimum) / 20);
      idle = optimum - std::exchange(last, optimum) < Tuning::leastProgress * gap ? idle + 1 : 0;
      isOptimal = (idle >= patience && !isIntegral()) || !separate();
      if (!isOptimal) working.purge();
    }
  }
  if (certificate.bound() > cutoff()) return false;

  Domains narrowed = solved;
  certificate.filter(cutoff(), narrowed);
  int& side = shared->sign > 0 ? narrowed.least[shared->objective] : narrowed.most[shared->objective];
  if (certificate.bound() > 1LL * shared->sign * side) side = static_cast<int>(shared->sign * certificate.bound());
  for (std::size_t column = 0; column < recorded.least.size(); column++) {
    recorded.least[column] = std::max(recorded.least[column], narrowed.least[column]);
    recorded.most[column] = std::min(recorded.most[column], narrowed.most[column]);
    if (recorded.least[column] > recorded.most[column]) return false;
  }
  return true;
}

double Relaxation::reducedCost(Column column) const {
  if (shared->root.fixed(column)) return 0;
  if (shared->definition[column] < 0) return certificate.reducedCost(column);
  double least = Simplex::infinity;
  for (const LinearTerm& part : shared->rows[shared->definition[column]].terms)
    least = std::min(least, certificate.reducedCost(part.column));
  return least;
}

}  // namespace Gecode::Graphs
