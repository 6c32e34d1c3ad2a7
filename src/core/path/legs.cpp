#include "core/path/legs.hh"

namespace Gecode::Graphs::Path {

bool Legs::find(Stops& stops, long long limit) {
  legs.resize(static_cast<std::size_t>(stops.size()) * stops.size());
  edges.clear();
  return stops.findLegs(limit, [&](int from) {
    for (int to = sink; to < stops.size(); to++) {
      if (stops.tours().leg(from, to) == endless) continue;
      const int begin = static_cast<int>(edges.size());
      const int start = stops.trace(from, to, edges);
      legs[from * stops.size() + to] = {start, begin, static_cast<int>(edges.size())};
    }
  });
}

Walk Legs::follow(Stops& stops, const Topology& graph, const std::vector<int>& tour, std::vector<int>& anchors) const {
  Walk walk;
  anchors.clear();
  const auto anchor = [&] {
    const int here = static_cast<int>(walk.edges.size());
    if (anchors.empty() || anchors.back() != here) anchors.push_back(here);
  };
  walk.nodes = {stops[source].entry >= 0 ? stops[source].entry : legs[tour[1]].start};
  anchor();
  for (std::size_t step = 0; step < tour.size(); step++) {
    const int stop = tour[step];
    if (step > 0) {
      const Leg& leg = legs[tour[step - 1] * stops.size() + stop];
      for (int at = leg.begin; at < leg.end; at++) walk.append(graph, edges[at]);
    }
    if (stop == sink || stops.tours().stops[stop].goals != 0) anchor();
    if (stops[stop].chain < 0) continue;
    stops.chains().forEachEdge(stops[stop].chain, stops[stop].entry, [&](int edge) {
      walk.append(graph, edge);
      anchor();
    });
  }
  return walk;
}

}  // namespace Gecode::Graphs::Path
