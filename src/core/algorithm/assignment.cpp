#include "core/algorithm/assignment.hh"

#include <gecode/graph/stop.hh>

namespace Gecode::Graphs {

long long Assignment::solve(int size, bool mayStop) {
  rows.assign(size + 1, Row{0, 0, -1});
  columns.assign(size, Column{infiniteWeight, infiniteWeight, -1, -1});
  for (const Entry& entry : entries) {
    rows[entry.row + 1].firstEntry++;
    columns[entry.column].price = std::min(columns[entry.column].price, entry.cost);
  }
  for (int row = 0; row < size; row++) rows[row + 1].firstEntry += rows[row].firstEntry;
  StopPoll poll;
  for (int row = 0; row < size; row++)
    if (!augment(row) || (mayStop && poll(static_cast<std::int64_t>(touched.size())))) return infiniteWeight;
  long long total = 0;
  for (const Column& column : columns) total += entries[column.matched].cost;
  return total;
}

bool Assignment::augment(int start) {
  queue.clear();
  touched.clear();
  int column = -1;
  for (int row = start;; row = entries[columns[column].matched].row) {
    for (int entry = rows[row].firstEntry; entry < rows[row + 1].firstEntry; entry++) {
      Column& next = columns[entries[entry].column];
      const long long distance = queue.level() + reducedCost(entry);
      if (distance >= next.distance) continue;
      if (next.distance == infiniteWeight) touched.push_back(entries[entry].column);
      next.reachedBy = entry;
      queue.push(next.distance = distance, entries[entry].column);
    }
    do {
      column = queue.pop();
      if (column < 0) return false;
    } while (columns[column].distance != queue.level());
    if (columns[column].matched < 0) break;
  }

  rows[start].price += queue.level();
  for (const int at : touched) {
    const long long slack = queue.level() - std::exchange(columns[at].distance, infiniteWeight);
    if (slack <= 0) continue;
    columns[at].price -= slack;
    rows[entries[columns[at].matched].row].price += slack;
  }
  while (column >= 0) {
    const int entry = columns[column].matched = columns[column].reachedBy;
    const int released = std::exchange(rows[entries[entry].row].matched, entry);
    column = released < 0 ? -1 : entries[released].column;
  }
  return true;
}

}  // namespace Gecode::Graphs
