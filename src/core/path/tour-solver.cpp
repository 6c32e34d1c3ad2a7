#include <cmath>
#include <gecode/graph/stop.hh>
#include <numeric>
#include <utility>

#include "core/path/tour.hh"
#include "core/path/tuning.hh"

namespace Gecode::Graphs {

namespace Tuning = Path::Tuning;

namespace {

/// Prices are multiples of a power of two, and bounded, so that every sum of them and of legs is exact.
double exactPrice(double price) {
  constexpr double steps = 256, highest = 1e10;
  return std::round(std::clamp(price, 0.0, highest) * steps) / steps;
}

double sum(const std::vector<double>& values) { return std::accumulate(values.begin(), values.end(), 0.0); }

}  // namespace

TourSolver::Result TourSolver::solve(const TourProblem& given, std::vector<Multiplier>& multipliers,
                                     const Limits& allowed) {
  problem = given;
  limits = allowed;
  prices.resize(multipliers.size());
  for (int resource = 0; resource < problem.resourceCount; resource++) {
    prices[resource] = multipliers[resource].price;
    multipliers[resource].exact = multipliers[resource].exact && makeExact(resource);
  }
  const std::vector<double> noPrices(prices.size(), 0);
  result = {};
  order(plain, noPrices);
  result.bound = std::max(limits.least, plain.best());
  if (!settled() && problem.resourceCount == 0) plain.trace(result.tour);

  // More states, better prices and exact resources are three ways to one end, so all get about the same, growing,
  // effort. Prices cannot tell using a resource once from using it twice half of the time, which is what an exact
  // resource mends; the dearest one has the most to gain.
  for (int budget = Tuning::firstStates; !settled(); budget *= 3) {
    searchStates(std::min(budget, limits.states));
    if (settled() || budget >= limits.states || stopRequested()) break;
    const auto dearest = static_cast<int>(std::max_element(prices.begin(), prices.end()) - prices.begin());
    if (budget > Tuning::firstStates && budget >> problem.goalCount >= Tuning::statesPerOrder && prices[dearest] > 0 &&
        makeExact(dearest)) {
      multipliers[dearest].exact = true;
      order(plain, noPrices);
    }
    improvePrices(budget == Tuning::firstStates ? Tuning::firstPriceSteps : Tuning::laterPriceSteps);
  }
  for (int resource = 0; resource < problem.resourceCount; resource++) multipliers[resource].price = prices[resource];
  return result;
}

void TourSolver::order(GoalOrders& orders, const std::vector<double>& given) {
  const long long aims = problem.goalCount + 1;
  result.work += (aims * aims << problem.goalCount) / 8 + aims * problem.size() * (problem.resourceCount + 1);
  orders.solve(problem, given);
}

bool TourSolver::makeExact(int resource) {
  const auto meetsGoal = [&](TourProblem::Stop stop) { return stop.resource == resource && stop.goals != 0; };
  if (problem.goalCount >= Tuning::mostGoalsWithExact ||
      std::any_of(problem.stops.begin(), problem.stops.end(), meetsGoal))
    return false;
  const unsigned goal = problem.newGoal();
  problem.optionalGoals |= goal;
  for (TourProblem::Stop& stop : problem.stops)
    if (stop.resource == resource) stop = {goal, -1};
  prices[resource] = 0;
  return true;
}

/// Subgradient ascent with a deflected direction, aiming at a level that rises after success and sinks after failure.
void TourSolver::improvePrices(int rounds) {
  constexpr double inertia = 0.7, rise = 1.5, sink = 0.5;
  constexpr int patience = 6;
  std::vector<double> trial = prices, direction(trial.size(), 0);
  std::vector<int> tour;
  double best = -endless, lead = 0;
  for (int round = 0, failures = 0; round < rounds && !settled() && !stopRequested(); round++) {
    order(priced, trial);
    const double value = priced.best() - sum(trial);
    if (round == 0) lead = std::max({1.0, result.bound - value, 0.02 * value});
    if (value > best) {
      if (round > 0 && value > best + lead / 2) lead *= rise;
      best = value;
      prices = trial;
      failures = 0;
      result.bound = std::max(result.bound, std::ceil(value));
    } else if (++failures % patience == 0) {
      lead *= sink;
    }
    priced.trace(tour);
    for (double& excess : direction) excess = inertia * excess - 1;
    for (const int stop : tour)
      if (problem.stops[stop].resource >= 0) direction[problem.stops[stop].resource]++;
    double norm = 0;
    for (std::size_t i = 0; i < trial.size(); i++) {
      if (trial[i] == 0) direction[i] = std::max(direction[i], 0.0);
      norm += direction[i] * direction[i];
    }
    if (norm == 0) break;
    const double step = (best + lead - value) / std::max(norm, 1.0);
    for (std::size_t i = 0; i < trial.size(); i++) trial[i] = exactPrice(trial[i] + step * direction[i]);
  }
}

/// States above a threshold are not kept. It starts at the bound, which is often the optimum, and grows ever faster.
void TourSolver::searchStates(int budget) {
  order(priced, prices);
  cells.clear();
  rowOf.assign(problem.allGoals() + std::size_t{1}, -1);
  const double first = result.bound;
  while (!settled() && searchUpTo(std::min(limits.most, 2 * result.bound - first), budget)) {
  }
}

TourSolver::Cell* TourSolver::cellsOf(unsigned met) {
  if (rowOf[met] < 0) {
    rowOf[met] = static_cast<int>(cells.size());
    cells.resize(cells.size() + problem.size(), Cell{-1, -1, -1});
  }
  return &cells[rowOf[met]];
}

bool TourSolver::dominated(const State& state, const Cell& cell) const {
  for (int at = cell.firstRival; at >= 0; at = states[at].nextRival) {
    const State& rival = states[at];
    Word extra = 0;
    for (std::size_t i = 0; i < rival.used.size(); i++) extra |= rival.used[i] & ~state.used[i];
    if (extra == 0 && rival.cost <= state.cost) return true;
  }
  return false;
}

bool TourSolver::searchUpTo(double threshold, int& budget) {
  StopPoll poll;
  const double refund = sum(prices);
  for (Cell& cell : cells) cell.firstRival = -1;
  states.assign(1, State{{}, 0, 0, TourProblem::source, 0, -1, -1});
  waiting.assign(1, Waiting{result.bound, 0, 0});
  double leastDropped = endless;
  while (!waiting.empty()) {
    std::pop_heap(waiting.begin(), waiting.end());
    const int index = waiting.back().state;
    result.bound = waiting.back().bound;
    waiting.pop_back();
    const State state = states[index];
    if (state.stop == TourProblem::sink) {
      for (int at = index; at >= 0; at = states[at].parent) result.tour.push_back(states[at].stop);
      std::reverse(result.tour.begin(), result.tour.end());
      return true;
    }
    if (budget <= 0 || poll(problem.size())) return false;
    result.work += 2 * problem.size();
    Cell& own = cellsOf(state.met)[state.stop];
    if (dominated(state, own)) continue;
    states[index].nextRival = std::exchange(own.firstRival, index);

    for (int to = TourProblem::sink; to < problem.size(); to++) {
      const auto [goals, resource] = problem.stops[to];
      const double cost = state.cost + problem.leg(state.stop, to);
      if (cost == endless) continue;
      if (resource >= 0 ? (state.used[wordOf(resource)] & maskOf(resource)) != 0 : (state.met & goals) != 0) continue;
      const unsigned met = state.met | goals;
      Cell& cell = cellsOf(met)[to];
      if (cell.plainRest < 0) cell = {plain.rest(to, met), priced.rest(to, met), cell.firstRival};
      const double paid = state.paid + (resource < 0 ? 0 : prices[resource]);
      const double bound = cost + std::max(cell.plainRest, paid + cell.pricedRest - refund);
      if (bound > threshold) {
        leastDropped = std::min(leastDropped, bound);
        continue;
      }
      State next{state.used, cost, paid, to, met, index, -1};
      if (resource >= 0) next.used[wordOf(resource)] |= maskOf(resource);
      waiting.push_back({std::max(result.bound, std::ceil(bound)), cell.plainRest, static_cast<int>(states.size())});
      std::push_heap(waiting.begin(), waiting.end());
      states.push_back(next);
      budget--;
    }
  }
  result.bound = std::ceil(leastDropped);
  return true;
}

}  // namespace Gecode::Graphs
