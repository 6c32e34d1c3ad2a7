#include <utility>

#include "core/path/tour.hh"

namespace Gecode::Graphs {

namespace {

/// row = min(row, offered + extra), in pairs, which compilers turn into vector instructions. `width` is even.
void lower(double* __restrict row, const double* __restrict offered, double extra, int width) {
  for (int i = 0; i < width; i += 2) {
    const double first = offered[i] + extra, second = offered[i + 1] + extra;
    row[i] = first < row[i] ? first : row[i];
    row[i + 1] = second < row[i + 1] ? second : row[i + 1];
  }
}

int evenWidth(const std::vector<int>& aims) { return static_cast<int>(aims.size() + aims.size() % 2); }

}  // namespace

void GoalOrders::findWays(const std::vector<double>& prices) {
  const int size = problem->size();
  ways.assign(aims.size() * size, endless);
  nextStops.resize(ways.size());
  for (std::size_t aim = 0; aim < aims.size(); aim++) {
    double* const way = &ways[aim * size];
    int* const next = &nextStops[aim * size];
    open.clear();
    for (int stop = 0; stop < size; stop++)
      if (problem->stops[stop].resource >= 0 && stop != aims[aim]) open.push_back(stop);
    // Dijkstra's algorithm, backward from the aim.
    for (int to = aims[aim];;) {
      const int resource = problem->stops[to].resource;
      const double onward = (to == aims[aim] ? 0 : way[to]) + (resource < 0 ? 0 : prices[resource]);
      for (int from = 0; from < size; from++) {
        const double price = problem->leg(from, to) + onward;
        if (price < way[from]) {
          way[from] = price;
          next[from] = to;
        }
      }
      const auto nearest = std::min_element(open.begin(), open.end(), [&](int a, int b) { return way[a] < way[b]; });
      if (nearest == open.end() || way[*nearest] == endless) break;
      to = std::exchange(*nearest, open.back());
      open.pop_back();
    }
  }
}

void GoalOrders::solve(const TourProblem& given, const std::vector<double>& prices) {
  problem = &given;
  aims.assign(1, TourProblem::sink);
  for (int stop = 0; stop < given.size(); stop++)
    if (given.stops[stop].goals != 0) aims.push_back(stop);
  findWays(prices);

  const int count = static_cast<int>(aims.size()), width = evenWidth(aims);
  betweenAims.assign(count * width, endless);
  for (int to = 0; to < count; to++)
    for (int from = 1; from < count; from++) betweenAims[to * width + from] = ways[to * given.size() + aims[from]];
  after.assign((given.allGoals() + std::size_t{1}) * width, endless);
  for (unsigned met = given.allGoals(); met > 0; met--) {
    if (given.suffices(met)) std::copy_n(betweenAims.data(), width, &after[met * width]);
    for (int to = 1; to < count; to++) {
      const unsigned then = met | given.stops[aims[to]].goals;
      if (then != met) lower(&after[met * width], &betweenAims[to * width], after[then * width + to], width);
    }
  }
}

double GoalOrders::finishing(int stop, unsigned met, int aim) const {
  const double way = ways[aim * problem->size() + stop];
  if (aim == 0) return problem->suffices(met) ? way : endless;
  const unsigned then = met | problem->stops[aims[aim]].goals;
  return then == met ? endless : way + after[then * evenWidth(aims) + aim];
}

double GoalOrders::rest(int stop, unsigned met) const {
  if (stop == TourProblem::sink) return problem->suffices(met) ? 0 : endless;
  double least = endless;
  for (int aim = 0; aim < static_cast<int>(aims.size()); aim++) least = std::min(least, finishing(stop, met, aim));
  return least;
}

void GoalOrders::trace(std::vector<int>& tour) const {
  tour.assign(1, TourProblem::source);
  for (unsigned met = 0; tour.back() != TourProblem::sink;) {
    int aim = 0;
    while (finishing(tour.back(), met, aim) != rest(tour.back(), met)) aim++;
    do tour.push_back(nextStops[aim * problem->size() + tour.back()]);
    while (tour.back() != aims[aim]);
    met |= problem->stops[aims[aim]].goals;
  }
}

void GoalOrders::costsAround(std::vector<double>& around) {
  const int size = problem->size(), width = evenWidth(aims);
  const unsigned all = problem->allGoals();
  around.assign(size * size, endless);
  // In `before`, the place of the sink stands for the source.
  before.assign(after.size(), endless);
  before[0] = 0;
  for (unsigned met = 0; met <= all; met++)
    for (int from = 0; from < static_cast<int>(aims.size()); from++) {
      const double spent = before[met * width + from];
      if (spent == endless) continue;
      const int stop = from == 0 ? TourProblem::source : aims[from];
      double* const row = &around[stop * size];
      if (met == all) row[TourProblem::sink] = spent;
      for (int to = 1; to < static_cast<int>(aims.size()); to++) {
        const unsigned then = met | problem->stops[aims[to]].goals;
        if (then == met) continue;
        before[then * width + to] = std::min(before[then * width + to], spent + problem->leg(stop, aims[to]));
        row[aims[to]] = std::min(row[aims[to]], spent + after[then * width + to]);
      }
    }
}

}  // namespace Gecode::Graphs
