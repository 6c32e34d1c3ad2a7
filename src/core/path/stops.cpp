#include "core/path/stops.hh"

#include <cmath>

#include "core/path/tuning.hh"

namespace Gecode::Graphs::Path {

Lengths lengthsOf(const std::optional<GraphWeights>& weights) {
  return weights ? Lengths(weights->nodeTable(), weights->edgeTable()) : Lengths();
}

LengthBudget lengthBudget(GraphView x, const std::optional<GraphWeights>& weights, int limit) {
  long long rebate = 0;
  if (weights && weights->anyNegative()) {
    for (const int node : x.lub().nodes()) rebate -= std::min(weights->node(node), 0);
    for (const int edge : x.lub().edges()) rebate -= std::min(weights->edge(edge), 0);
  }
  const long long everything = weights ? weights->of(x.lub()) : x.possibleNodeCount() - 1;
  return {std::min<long long>(limit, everything) + rebate, rebate, limit < everything};
}

bool Stops::start(const Views& path, Lengths given) {
  x = path.x;
  lengths = given;
  if (!chainList.find(path)) return false;
  const int nodes = x.topology().nodeCount();
  sourceSet.read(path.source, nodes);
  targetSet.read(path.target, nodes);
  barriers.reset(nodes);
  list.clear();
  problem.stops.clear();
  problem.goalCount = problem.resourceCount = 0;
  for (const int end : {chainList.ofSource(), chainList.ofTarget()}) {
    const Chain* chain = end < 0 ? nullptr : &chainList.all()[end];
    add(chain == nullptr ? Stop() : Stop{chain->first, chain->last, end, lengthOf(end)}, 0);
  }
  inner.clear();
  for (int chain = 0; chain < chainList.count(); chain++)
    if (chain != chainList.ofSource() && chain != chainList.ofTarget()) inner.push_back(chain);
  return true;
}

void Stops::add(Stop stop, unsigned goals) {
  list.push_back(stop);
  problem.stops.push_back({goals, -1});
  if (stop.entry < 0) return;
  barriers.add(stop.entry);
  barriers.add(stop.exit);
}

void Stops::addChain(int index, unsigned goal) {
  const Chain& chain = chainList.all()[index];
  const long long length = lengthOf(index);
  add({chain.first, chain.last, index, length}, goal);
  if (!x.topology().isDirected() && chain.first != chain.last) add({chain.last, chain.first, index, length}, goal);
}

int Stops::addNode(int node) {
  if (!isBarrier(node)) add({node, node, -1, lengths.node(node)}, 0);
  int stop = size() - 1;
  while (list[stop].entry != node) stop--;
  return stop;
}

void Stops::leave(int stop, Direction direction, long long limit) {
  const bool forward = direction == Direction::Forward;
  paths.start(x.lub(), lengths, direction, limit);
  const Stop& from = list[stop];
  if (from.entry >= 0)
    return paths.leave(forward ? from.exit : from.entry, forward && stop != source ? 0 : from.length);
  (forward ? sourceSet : targetSet).forEach([&](int node) {
    if (x.nodePossible(node)) paths.arrive(node, lengths.node(node));
  });
}

int Stops::trace(int from, int to, std::vector<int>& edges) const {
  const std::size_t first = edges.size();
  int start = meetings[to];
  while (start != list[from].exit && paths.entry(start) >= 0) {
    edges.push_back(paths.entry(start));
    start = x.topology().opposite(edges.back(), start);
  }
  std::reverse(edges.begin() + static_cast<std::ptrdiff_t>(first), edges.end());
  for (int node = meetings[to]; !isBarrier(node) && approaches.edgeToward(node, to) >= 0;) {
    edges.push_back(approaches.edgeToward(node, to));
    node = x.topology().opposite(edges.back(), node);
  }
  return start;
}

/// Searches backward from a stop until it has looked at about `effort` edges.
void Stops::approach(int to, long long limit, int effort) {
  leave(to, Direction::Backward, limit);
  int node = paths.settle();
  for (; node >= 0 && (effort -= x.topology().in(node).size()) >= 0; node = paths.settle())
    if (!isBarrier(node)) paths.leave(node, paths.distance(node));
  approaches.radii[to] = node < 0 ? unreachable : paths.distance(node);
  for (const int reached : paths.reached())
    if (!isBarrier(reached))
      approaches.add(reached, to, paths.entry(reached), paths.distance(reached) - lengths.node(reached));
  if (list[to].entry >= 0) approaches.add(list[to].entry, to, -1, list[to].length - lengths.node(list[to].entry));
}

void Stops::findLegsFrom(int from, long long limit) {
  double* const legs = &problem.legs[from * size()];
  const Stop& start = list[from];
  const auto wanted = [&](int to) {
    if (to == from || (start.chain >= 0 && list[to].chain == start.chain)) return false;
    return from != source || to != sink || problem.goalCount == 0;
  };
  bool improved = true;
  const auto offer = [&](int to, int node, long long length) {
    if (static_cast<double>(length) >= legs[to] || !wanted(to)) return;
    legs[to] = static_cast<double>(length);
    meetings[to] = node;
    improved = true;
  };
  const auto meet = [&](int node) {
    approaches.forEachWay(
        node, [&](const Approaches::Way& way) { offer(way.stop, node, paths.distance(node) + way.length); });
  };

  leave(from, Direction::Forward, limit);
  if (list[sink].entry < 0 && start.exit >= 0 && targetSet.contains(start.exit))
    offer(sink, start.exit, from == source ? start.length : 0);
  for (const int node : paths.reached()) meet(node);
  // From this distance on, a better leg would have met its approach already.
  double enough = 0;
  for (int node = paths.settle(); node >= 0; node = paths.settle()) {
    if (std::exchange(improved, false)) {
      enough = 0;
      for (int to = sink; to < size(); to++)
        if (wanted(to)) enough = std::max(enough, std::min<double>(legs[to], limit + 1) - approaches.radii[to]);
    }
    if (paths.distance(node) >= enough) break;
    if (!isBarrier(node)) paths.leave(node, paths.distance(node), meet);
  }
}

bool Stops::findLegs(long long limit, const std::function<void(int)>& found) {
  // With many stops the approaches must stay small, since each forward search may meet all of them.
  const double edges = x.possibleEdgeCount();
  const int effort = static_cast<int>(std::min(Tuning::rootsOfApproach * std::sqrt(edges), edges / size()));
  approaches.reset(x.topology().nodeCount(), size());
  for (int to = sink; to < size(); to++) approach(to, limit, effort);

  problem.legs.assign(size() * size(), endless);
  meetings.resize(size());
  for (int from = 0; from < size(); from++) {
    if (from == sink) continue;
    if (stopRequested()) return false;
    findLegsFrom(from, limit);
    if (found) found(from);
  }
  return true;
}

void Stops::floodLegs(int from, const double* longest, long long limit) {
  double blindly = -1;
  for (int to = sink; to < size(); to++) blindly = std::max(blindly, longest[to] - approaches.radii[to]);
  leave(from, Direction::Forward, limit);
  flood([&](int node) {
    bool leadsOn = paths.distance(node) <= blindly;
    if (!leadsOn)
      approaches.forEachWay(node, [&](const Approaches::Way& way) {
        leadsOn = leadsOn || paths.distance(node) + way.length <= longest[way.stop];
      });
    return leadsOn;
  });
}

}  // namespace Gecode::Graphs::Path
