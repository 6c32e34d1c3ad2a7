#include "core/path/leg-pricing.hh"

namespace Gecode::Graphs::Path {

namespace {
constexpr auto fartherEntry = [](const auto& one, const auto& other) { return one.first > other.first; };
}

void LegPricer::Search::start(int vertices) {
  for (const int vertex : reached) distances[vertex] = endless;
  distances.resize(vertices, endless);
  reached.clear();
  heap.clear();
}

inline bool LegPricer::Search::arrive(int vertex, double distance) {
  if (distance >= distances[vertex]) return false;
  if (distances[vertex] == endless) reached.push_back(vertex);
  distances[vertex] = distance;
  heap.emplace_back(distance, vertex);
  std::push_heap(heap.begin(), heap.end(), fartherEntry);
  return true;
}

inline int LegPricer::Search::settle() {
  while (!heap.empty()) {
    std::pop_heap(heap.begin(), heap.end(), fartherEntry);
    const auto [distance, vertex] = heap.back();
    heap.pop_back();
    if (distance == distances[vertex]) return vertex;
  }
  return -1;
}

void LegPricer::setPrices(const LegPrices& given) {
  prices = &given;
  entries.resize(graph.vertexCount());
  onward.start(graph.vertexCount());
  for (int to = 0; to < graph.stopCount(); to++) {
    double least = endless;
    for (int first = 0; first < graph.stopCount(); first++)
      least = std::min(least, given.forLeaving[first] - reward(first, to));
    onward.arrive(to, least);
  }
  for (int vertex = onward.settle(); vertex >= 0; vertex = onward.settle())
    graph.forEachArcInto(vertex, [&](int arc) {
      if (const int tail = graph.arcs()[arc].tail; tail >= graph.stopCount())
        onward.arrive(tail, onward.distances[vertex] + given.lengths[arc]);
    });
}

void LegPricer::searchFrom(int stop, double most) {
  from = stop;
  limit = most;
  const double farthest = most + prices->forLeaving[stop];
  forward.start(graph.vertexCount());
  const auto leave = [&](int vertex, double distance) {
    for (int arc = graph.firstArcFrom(vertex); arc < graph.firstArcFrom(vertex + 1); arc++) {
      const int head = graph.arcs()[arc].head;
      const double further = distance + prices->lengths[arc];
      if (further + onward.distances[head] <= farthest && forward.arrive(head, further)) entries[head] = arc;
    }
  };
  leave(stop, 0);
  for (int vertex = forward.settle(); vertex >= 0; vertex = forward.settle())
    if (vertex >= graph.stopCount()) leave(vertex, forward.distances[vertex]);
}

std::vector<int> LegPricer::trace(int to) const {
  std::vector<int> arcs{entries[to]};
  while (graph.arcs()[arcs.back()].tail != from) arcs.push_back(entries[graph.arcs()[arcs.back()].tail]);
  std::reverse(arcs.begin(), arcs.end());
  return arcs;
}

void LegPricer::markArcs(Bitset& arcs) {
  backward.start(graph.vertexCount());
  for (int to = 0; to < graph.stopCount(); to++)
    if (reducedCost(to) <= limit) backward.arrive(to, -reward(from, to));
  for (int vertex = backward.settle(); vertex >= 0; vertex = backward.settle())
    graph.forEachArcInto(vertex, [&](int arc) {
      const int tail = graph.arcs()[arc].tail;
      const bool inner = tail >= graph.stopCount();
      const double rest = backward.distances[vertex] + prices->lengths[arc];
      if ((inner ? forward.distances[tail] : tail == from ? 0 : endless) + rest > limit) return;
      arcs.add(arc);
      if (inner) backward.arrive(tail, rest);
    });
}

}  // namespace Gecode::Graphs::Path
