#include "core/hyperpath/landmarks.hh"

#include <gecode/graph/stop.hh>

namespace Gecode::Graphs {

long long LandmarkCuts::run(const Steps& steps, long long enough) {
  found.clear();
  findDistances(steps);
  if (distance[steps.goal] == infiniteWeight) return infiniteWeight;
  long long bound = 0;
  for (StopPoll stopped; distance[steps.goal] > 0;) {
    if (bound + distance[steps.goal] > enough) return bound + distance[steps.goal];
    if (stopped(steps.count())) break;
    const std::vector<int>& cut = found.emplace_back(findCut(steps));
    long long least = infiniteWeight;
    for (const int step : cut) least = std::min(least, reduced[step]);
    for (const int step : cut) reduced[step] -= least;
    bound += least;
    lowerDistances(steps, cut);
  }
  return bound;
}

void LandmarkCuts::offer(const Steps& steps, int step) {
  const long long total = distance[dearest[step]] + reduced[step];
  if (const int head = steps[step].head; total < distance[head]) queue.push(distance[head] = total, head);
}

void LandmarkCuts::findDistances(const Steps& steps) {
  reduced.resize(steps.count());
  missing.resize(steps.count());
  for (int step = 0; step < steps.count(); step++) {
    reduced[step] = steps[step].cost;
    missing[step] = steps.inputs[step].size();
  }
  dearest.assign(steps.count(), -1);
  distance.assign(steps.nodeCount(), infiniteWeight);
  queue.clear();
  queue.push(distance[steps.start] = 0, steps.start);
  for (int node = queue.pop(); node >= 0; node = queue.pop()) {
    if (distance[node] < queue.level()) continue;
    for (const int step : steps.users[node]) {
      if (--missing[step] > 0) continue;
      dearest[step] = node;
      offer(steps, step);
    }
  }
}

void LandmarkCuts::lowerDistances(const Steps& steps, const std::vector<int>& cheaper) {
  const auto update = [&](int step) {
    for (const int input : steps.inputs[step])
      if (distance[input] > distance[dearest[step]]) dearest[step] = input;
    offer(steps, step);
  };
  queue.clear();
  for (const int step : cheaper) update(step);
  for (int node = queue.pop(); node >= 0; node = queue.pop()) {
    if (distance[node] < queue.level()) continue;
    for (const int step : steps.users[node])
      if (dearest[step] == node) update(step);
  }
}

/// The steps that lead from what the start reaches into the nodes from which the goal costs nothing.
std::vector<int> LandmarkCuts::findCut(const Steps& steps) {
  zone.assign(steps.nodeCount(), Zone::None);
  const auto enter = [&](int node, Zone entered) {
    if (zone[node] != Zone::None) return;
    zone[node] = entered;
    pending.push_back(node);
  };
  pending.clear();
  enter(steps.goal, Zone::Goal);
  for (std::size_t at = 0; at < pending.size(); at++)
    for (const int step : steps.makers[pending[at]])
      if (reduced[step] == 0 && dearest[step] >= 0) enter(dearest[step], Zone::Goal);

  std::vector<int> cut;
  pending.clear();
  enter(steps.start, Zone::Start);
  for (std::size_t at = 0; at < pending.size(); at++)
    for (const int step : steps.users[pending[at]]) {
      if (dearest[step] != pending[at]) continue;
      zone[steps[step].head] == Zone::Goal ? cut.push_back(step) : enter(steps[step].head, Zone::Start);
    }
  // An input that a step has twice lists it twice.
  cut.erase(std::unique(cut.begin(), cut.end()), cut.end());
  return cut;
}

}  // namespace Gecode::Graphs
