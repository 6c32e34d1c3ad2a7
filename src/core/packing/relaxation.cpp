#include "core/packing/relaxation.hh"

#include <algorithm>
#include <cmath>
#include <gecode/graph/stop.hh>
#include <numeric>
#include <utility>

#include "core/packing/tuning.hh"

namespace Gecode::Graphs::Packing {

void Relaxation::addColumn(int columnCost, float value) {
  cost.push_back(columnCost);
  primal.push_back(value);
  firstEntry.push_back(static_cast<int>(entries.size()));
}

void Relaxation::addLinkRows(const SetPacking& packing, const ItemState* states, int item,
                             std::vector<std::vector<int>>& rowsOfLink, const std::vector<int>& columnOfLink) {
  struct Use {
    int resource, other, link;
  };
  std::vector<Use> uses;
  for (const auto& [other, link] : packing.linksAt(item)) {
    if (states[other] != ItemState::Open) continue;
    for (const int resource : packing.item(other).resources) uses.push_back({resource, other, link});
  }
  const auto byResource = [](const Use& a, const Use& b) { return a.resource < b.resource; };
  std::stable_sort(uses.begin(), uses.end(), byResource);

  for (auto first = uses.begin(), last = first; first != uses.end(); first = last) {
    last = std::upper_bound(first, uses.end(), *first, byResource);
    // A row says nothing new if another one holds all of its links. Of equal rows the first stays.
    const auto covers = [&](int resource) {
      const auto [from, to] = std::equal_range(uses.begin(), uses.end(), Use{resource, 0, 0}, byResource);
      return std::pair(to - from, -resource) > std::pair(last - first, -first->resource) &&
             std::all_of(first, last, [&](const Use& use) { return Packing::uses(packing, use.other, resource); });
    };
    const std::vector<int>& alternatives = packing.item(first->other).resources;
    if (std::any_of(alternatives.begin(), alternatives.end(), covers)) continue;
    for (auto use = first; use != last; ++use) rowsOfLink[columnOfLink[use->link]].push_back(rowCount());
    dual.push_back(0);
  }
}

Relaxation::Relaxation(const SetPacking& packing, const ItemState* states) {
  std::vector<int> rowOfResource(packing.resourceCount(), -1), columnOfLink(packing.linkCount());
  double linkScores = 0;
  for (int item = 0; item < packing.itemCount(); item++) {
    if (states[item] != ItemState::Open) continue;
    open.push_back(item);
    for (const int resource : packing.item(item).resources) {
      if (rowOfResource[resource] < 0) {
        rowOfResource[resource] = rowCount();
        dual.push_back(0);
      }
      entries.push_back(rowOfResource[resource]);
    }
    addColumn(gainOf(packing, item, states), 0);
    for (const auto& [other, link] : packing.linksAt(item)) {
      if (other < item || states[other] != ItemState::Open) continue;
      columnOfLink[link] = static_cast<int>(openLinks.size());
      openLinks.push_back(link);
      linkScores += packing.link(link).score;
    }
  }

  std::vector<std::vector<int>> rowsOfLink(openLinks.size());
  StopPoll poll;
  for (const int item : open) {
    poll.throwIfStopped(1 + packing.linksAt(item).size());
    firstOwnRow.push_back(rowCount());
    addLinkRows(packing, states, item, rowsOfLink, columnOfLink);
  }
  firstOwnRow.push_back(rowCount());
  // Columns of one length come together, so that the loops over their entries are predictable.
  std::stable_sort(openLinks.begin(), openLinks.end(), [&](int a, int b) {
    return rowsOfLink[columnOfLink[a]].size() < rowsOfLink[columnOfLink[b]].size();
  });
  for (const int link : openLinks) {
    const std::vector<int>& rows = rowsOfLink[columnOfLink[link]];
    entries.insert(entries.end(), rows.begin(), rows.end());
    addColumn(packing.link(link).score, 0);
  }
  const double itemScores = std::accumulate(cost.begin(), cost.begin() + itemColumns(), 0.0,
                                            [](double sum, int score) { return sum + std::abs(score); });
  unit = static_cast<float>(std::max(1.0, (itemScores + linkScores) / std::max(1, columnCount())));
}

Relaxation::Relaxation(const SetPacking& packing, const ItemState* states, const Relaxation& wider) : unit(wider.unit) {
  const auto isOpen = [&](int item) { return states[item] == ItemState::Open; };
  std::vector<int> columns;
  for (const int& item : wider.open) {
    if (!isOpen(item)) continue;
    columns.push_back(static_cast<int>(&item - wider.open.data()));
    open.push_back(item);
  }
  for (const int& link : wider.openLinks) {
    if (!isOpen(packing.link(link).one) || !isOpen(packing.link(link).other)) continue;
    columns.push_back(wider.itemColumns() + static_cast<int>(&link - wider.openLinks.data()));
    openLinks.push_back(link);
  }

  // The rows in which a 1 is left stay, in their order.
  std::vector<int> newRow(wider.rowCount() + 1, 0);
  for (const int column : columns) {
    for (int at = wider.firstEntry[column]; at < wider.firstEntry[column + 1]; at++) newRow[wider.entries[at]] = 1;
  }
  for (int row = 0; row < wider.rowCount(); row++) {
    if (std::exchange(newRow[row], rowCount()) != 0) dual.push_back(wider.dual[row]);
  }
  for (const int column : columns) {
    for (int at = wider.firstEntry[column]; at < wider.firstEntry[column + 1]; at++) {
      entries.push_back(newRow[wider.entries[at]]);
    }
    const bool isItem = column < wider.itemColumns();
    addColumn(isItem ? gainOf(packing, wider.open[column], states) : wider.cost[column], wider.primal[column]);
    if (isItem)
      firstOwnRow.push_back(wider.firstOwnRow[column] < wider.rowCount() ? newRow[wider.firstOwnRow[column]]
                                                                         : rowCount());
  }
  firstOwnRow.push_back(rowCount());
}

/// The work arrays of the method. Its steps follow Pock and Chambolle: one over the entries of the column or row.
class Relaxation::Iteration {
 public:
  explicit Iteration(Relaxation& problem)
      : lp(problem), primalStep(lp.columnCount()), dualStep(lp.rowCount(), 0), activity(lp.rowCount(), 0) {
    const float balance = Tuning::stepBalance * lp.unit;
    for (const int row : lp.entries) dualStep[row]++;
    for (int row = 0; row < lp.rowCount(); row++)
      dualStep[row] = balance / (dualStep[row] + (row < resourceRows() ? 0 : 1));
    for (int column = 0; column < lp.columnCount(); column++) {
      const int own = column < lp.itemColumns() ? lp.firstOwnRow[column + 1] - lp.firstOwnRow[column] : 0;
      primalStep[column] = 1 / (balance * static_cast<float>(lp.firstEntry[column + 1] - lp.firstEntry[column] + own));
    }
  }

  /// Runs anchored steps from the present point, and a plain one to end inside the bounds.
  void epoch(int steps) {
    primalAnchor = lp.primal;
    dualAnchor = lp.dual;
    for (int done = 0; done < steps && !poll(lp.columnCount()); done++) {
      const float pull = 1.0F / static_cast<float>(done + 2);
      step(2 * (1 - pull), pull - 1, pull);
    }
    step(1, 0, 0);
  }

 private:
  int resourceRows() const { return lp.firstOwnRow.front(); }

  /// Moves to this mixture of the method's next point, the present one and the anchor.
  void step(float next, float present, float anchor) {
    const int* entries = lp.entries.data();
    float* dual = lp.dual.data();
    const auto moveColumn = [&](int column, float slope) {
      const int *first = entries + lp.firstEntry[column], *last = entries + lp.firstEntry[column + 1];
      for (const int* row = first; row != last; row++) slope -= dual[*row];
      const float old = lp.primal[column];
      const float moved = positivePart(1 - positivePart(1 - old - primalStep[column] * slope));
      lp.primal[column] = flush(next * moved + present * old + anchor * primalAnchor[column]);
      const float ahead = 2 * moved - old;
      for (const int* row = first; row != last; row++) activity[*row] += ahead;
      return ahead;
    };
    std::fill_n(activity.begin(), resourceRows(), -1.0F);
    for (int column = 0; column < lp.itemColumns(); column++) {
      const int first = lp.firstOwnRow[column], last = lp.firstOwnRow[column + 1];
      const float ahead =
          moveColumn(column, std::accumulate(dual + first, dual + last, static_cast<float>(lp.cost[column])));
      std::fill(activity.begin() + first, activity.begin() + last, -ahead);
    }
    for (int column = lp.itemColumns(); column < lp.columnCount(); column++) {
      moveColumn(column, static_cast<float>(lp.cost[column]));
    }
    for (int row = 0; row < lp.rowCount(); row++) {
      const float moved = positivePart(dual[row] + dualStep[row] * activity[row]);
      dual[row] = flush(next * moved + present * dual[row] + anchor * dualAnchor[row]);
    }
  }

  /// These two have no branch, since the signs are unpredictable.
  static float positivePart(float value) { return (value + std::abs(value)) / 2; }
  /// Rounds tiny values to 0. They would decay to subnormal ones, which are slow.
  static float flush(float value) { return (value + 1e-6F) - 1e-6F; }

  Relaxation& lp;
  StopPoll poll;
  std::vector<float> primalStep, dualStep, activity, primalAnchor, dualAnchor;
};

float Relaxation::stake(int position) const {
  return std::accumulate(dual.begin() + firstOwnRow[position], dual.begin() + firstOwnRow[position + 1],
                         static_cast<float>(std::abs(cost[position])));
}

void Relaxation::evaluate() {
  std::vector<double> slopes(itemColumns());
  double value = std::accumulate(dual.begin(), dual.begin() + firstOwnRow.front(), 0.0);
  for (int column = 0; column < columnCount(); column++) {
    double slope = cost[column];
    for (int at = firstEntry[column]; at < firstEntry[column + 1]; at++) slope -= dual[entries[at]];
    if (column < itemColumns()) {
      slope = std::accumulate(dual.begin() + firstOwnRow[column], dual.begin() + firstOwnRow[column + 1], slope);
      slopes[column] = slope;
    }
    value += std::max(slope, 0.0);
  }
  // Far more than the rounding of these sums can lose.
  value += 1e-6 + value * 1e-9;
  if (value >= upper) return;
  upper = value;
  reduced = std::move(slopes);
}

void Relaxation::tighten(double target) {
  using namespace Tuning;
  evaluate();
  if (upper < target) return;
  Iteration iteration(*this);
  for (int steps = firstEpoch; steps <= lastEpoch && upper >= target && !stopRequested(); steps *= 2) {
    const double before = upper;
    iteration.epoch(steps);
    evaluate();
    if (steps >= shortestJudgedEpoch && before - upper < leastProgress * (upper - target)) break;
  }
}

}  // namespace Gecode::Graphs::Packing
