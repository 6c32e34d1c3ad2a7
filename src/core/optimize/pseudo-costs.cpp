#include "core/optimize/pseudo-costs.hh"

#include <cmath>

#include "core/optimize/tuning.hh"
#include "core/relaxation/tuning.hh"

namespace Gecode::Graphs::Optimize {

namespace {

double distance(double value, bool up) { return up ? std::ceil(value) - value : value - std::floor(value); }

double scoreOf(double down, double up) {
  constexpr double least = 1e-4;
  return std::max(down, least) * std::max(up, least);
}

}  // namespace

std::vector<Column> fractionalColumns(const Relaxation& relaxation, const Columns& columns, const Domains& domains) {
  const Program& program = relaxation.program();
  std::vector<Column> first, second;
  for (Column column = 0; column < columns.size(); column++) {
    const double value = relaxation.point()[column];
    if (std::abs(value - std::rint(value)) <= Tuning::integrality || program.isUnderestimated[column]) continue;
    if (value < domains.least[column] || value > domains.most[column]) continue;
    const Columns::Kind kind = columns.kind(column);
    const bool isElement = kind == Columns::Kind::Node || kind == Columns::Kind::Edge;
    // A number that is a sum of others is whole once they are.
    if (!isElement && program.definition[column] >= 0) continue;
    (kind == Columns::Kind::Edge || kind == Columns::Kind::Integer ? second : first).push_back(column);
  }
  return first.empty() ? second : first;
}

void PseudoCosts::observe(Column column, double value, bool up, double gain) {
  for (Mean* mean : {&seen[column][up], &overall[up]}) {
    mean->sum += std::max(gain, 0.0) / distance(value, up);
    mean->count++;
  }
}

double PseudoCosts::expected(Column column, double value, bool up) const {
  const Mean& mean = seen[column][up].count > 0 ? seen[column][up] : overall[up];
  return distance(value, up) * (mean.count > 0 ? mean.sum / mean.count : 1);
}

Split PseudoCosts::choose(const std::vector<Column>& candidates, Relaxation& relaxation, const Domains& domains,
                          double cutoff) {
  struct Rated {
    Column column;
    double value, down, up;
  };
  std::vector<Rated> rated;
  for (const Column column : candidates) {
    const double value = relaxation.point()[column];
    rated.push_back({column, value, expected(column, value, false), expected(column, value, true)});
  }
  std::stable_sort(rated.begin(), rated.end(),
                   [](const Rated& a, const Rated& b) { return scoreOf(a.down, a.up) > scoreOf(b.down, b.up); });
  const auto isReliable = [&](Column column) {
    return std::min(seen[column][0].count, seen[column][1].count) >= reliability;
  };
  rated.resize(std::min<std::size_t>(rated.size(), mostTrials));
  std::vector<Column> toTry;
  for (const Rated& one : rated)
    if (rated.size() > 1 && !isReliable(one.column)) toTry.push_back(one.column);
  WorkingSet& lp = relaxation.workingSet();
  if (!toTry.empty()) lp.prepareEstimates(toTry);

  const Rated* best = nullptr;
  int idle = 0;
  for (Rated& one : rated) {
    const Column column = one.column;
    if (!toTry.empty() && !isReliable(column)) {
      if (idle++ >= mostIdleTrials || (best != nullptr && stopRequested())) continue;
      const auto below = static_cast<int>(std::floor(one.value));
      one.down = lp.estimate(column, domains.least[column], below, cutoff) - relaxation.value();
      one.up = lp.estimate(column, below + 1, domains.most[column], cutoff) - relaxation.value();
      observe(column, one.value, false, one.down);
      observe(column, one.value, true, one.up);
    }
    if (best != nullptr && scoreOf(one.down, one.up) <= scoreOf(best->down, best->up)) continue;
    best = &one;
    idle = 0;
  }
  return {best->column, best->value, best->up <= best->down};
}

}  // namespace Gecode::Graphs::Optimize
