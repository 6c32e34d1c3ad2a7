#include "core/tree/local-tests.hh"

#include <gecode/graph/stop.hh>

#include "core/tree/tuning.hh"

namespace Gecode::Graphs {

bool LocalTests::shrankEnough(int before, int after) {
  return after < before && (before - after) * 1LL * TreeTuning::worthwhileShare >= before;
}

void LocalTests::applyCheapest() {
  if (graph.hasPrizes()) mergeWorthyNeighbours();
  testDegrees();
  if (!stopRequested()) graph.tidy();
}

void LocalTests::applyAll() {
  for (int before = -1; (before < 0 || shrankEnough(before, graph.edgeCount())) && !stopRequested();) {
    before = graph.edgeCount();
    applyCheapest();
    if (graph.terminalCount() == 0 || !findRegions()) continue;
    removeLongEdges();
    if (stopRequested()) return;
    contractShortLinks();
    requireNearPrizes();
  }
  if (!stopRequested()) testDegrees();
}

/// If each end of an edge is worth its weight, some optimum has both or neither. It can have the edge too, unless
/// lighter edges alone join the ends.
void LocalTests::mergeWorthyNeighbours() {
  const auto& edges = graph.allEdges();
  const auto isWorthy = [&](const ShrinkingGraph::Edge& edge) {
    return edge.alive && graph.isWorth(edge.one, edge.weight) && graph.isWorth(edge.other, edge.weight);
  };
  long long heaviest = -1;
  for (const ShrinkingGraph::Edge& edge : edges)
    if (edge.weight > heaviest && isWorthy(edge)) heaviest = edge.weight;
  std::vector<std::pair<long long, int>> sorted;
  for (int at = 0; at < static_cast<int>(edges.size()); at++)
    if (edges[at].alive && edges[at].weight <= heaviest) sorted.emplace_back(edges[at].weight, at);
  if (!std::is_sorted(sorted.begin(), sorted.end())) std::sort(sorted.begin(), sorted.end());

  lighter.reset(graph.nodeCount());
  StopPoll poll(TreeTuning::arcsPerPoll);
  for (auto first = sorted.begin(), last = first; first != sorted.end(); first = last) {
    for (; last != sorted.end() && last->first == first->first; ++last) {
      const ShrinkingGraph::Edge& edge = edges[last->second];
      if (isWorthy(edge) && lighter.unite(edge.one, edge.other)) graph.merge(last->second);
      if (poll()) return;
    }
    for (; first != last; ++first) lighter.unite(edges[first->second].one, edges[first->second].other);
  }
}

/// A tree needs the only edge of a terminal. A dead end is joined to its neighbour if it pays, and else goes. A node
/// with two edges that does not pay as a leaf has both or neither.
void LocalTests::testDegrees() {
  std::vector<int> pending, next;
  std::vector<bool> queued(graph.nodeCount(), true);
  for (int node = 0; node < graph.nodeCount(); node++) next.push_back(node);
  const auto enqueue = [&](int node) {
    if (!queued[node]) next.push_back(node);
    queued[node] = true;
  };
  StopPoll poll(TreeTuning::arcsPerPoll);
  while (!next.empty()) {
    pending = std::exchange(next, {});
    for (const int node : pending) {
      queued[node] = false;
      const std::vector<int>& edges = graph.edgesAt(node);
      if (poll(1 + static_cast<int>(edges.size()))) return;
      if (edges.empty() || edges.size() > 2) continue;
      if (graph.node(node).terminal) {
        if (edges.size() == 1 && graph.terminalCount() > 1) enqueue(graph.merge(edges.front()));
        continue;
      }
      const long long lightest =
          std::min(graph.allEdges()[edges.front()].weight, graph.allEdges()[edges.back()].weight);
      if (graph.node(node).weight + lightest < 0) {
        if (edges.size() == 1) enqueue(graph.merge(edges.front()));
        continue;
      }
      for (const int edge : edges) enqueue(graph.allEdges()[edge].opposite(node));
      if (edges.size() == 1)
        graph.remove(edges.front());
      else
        graph.bypass(node);
    }
  }
}

/// False if the stop token has ended it.
bool LocalTests::findRegions() {
  StopPoll poll(TreeTuning::arcsPerPoll);
  places.assign(graph.nodeCount(), Place{infiniteWeight, -1, -1, -1});
  queue.clear();
  for (int node = 0; node < graph.nodeCount(); node++)
    if (graph.node(node).terminal) {
      places[node] = {0, node, -1, -1};
      queue.push(0, node);
    }
  for (int node = queue.pop(); node >= 0; node = queue.pop()) {
    const Place here = places[node];
    if (here.distance != queue.level()) continue;
    if (poll(static_cast<int>(graph.node(node).edges.size()))) return false;
    for (const int at : graph.node(node).edges) {
      const ShrinkingGraph::Edge& edge = graph.allEdges()[at];
      const long long distance = here.distance + passingWeight(node) + edge.weight;
      if (!edge.alive || distance >= places[edge.opposite(node)].distance) continue;
      places[edge.opposite(node)] = {distance, here.terminal, here.firstEdge < 0 ? at : here.firstEdge, at};
      queue.push(distance, edge.opposite(node));
    }
  }
  return true;
}

/// The length of the path through the edge between the terminals that are nearest to its ends.
long long LocalTests::linkLength(const ShrinkingGraph::Edge& edge) const {
  return places[edge.one].distance + passingWeight(edge.one) + edge.weight + passingWeight(edge.other) +
         places[edge.other].distance;
}

/// An edge is not needed if its ends are joined by a walk that never goes further than its weight without meeting a
/// terminal: some stretch of that walk can replace it. The edges of these walks stay, so that ties are safe.
void LocalTests::removeLongEdges() {
  const auto removeIfLong = [this](int at, long long betweenTerminals) {
    const ShrinkingGraph::Edge& edge = graph.allEdges()[at];
    const Place &one = places[edge.one], &other = places[edge.other];
    if (one.lastEdge != at && other.lastEdge != at &&
        std::max({one.distance, other.distance, betweenTerminals}) <= edge.weight)
      graph.remove(at);
  };
  terminalTree.edges.clear();
  for (int at = 0; at < static_cast<int>(graph.allEdges().size()); at++) {
    const ShrinkingGraph::Edge& edge = graph.allEdges()[at];
    if (!edge.alive) continue;
    const int one = places[edge.one].terminal, other = places[edge.other].terminal;
    if (one < 0)
      graph.remove(at);
    else if (one == other)
      removeIfLong(at, 0);
    else
      terminalTree.edges.push_back({linkLength(edge), one, other, at});
  }
  terminalTree.span(graph.nodeCount());
  if (stopRequested()) return;
  terminalTree.price();
  for (const SpanningTree::Edge& link : terminalTree.edges)
    if (!link.taken) removeIfLong(link.name, link.weight - link.regret);
}

/// A tree leaves each terminal, and each terminal's region. If a whole path to another terminal weighs no more than any
/// other edge by which it could, the path's own edge there is as good.
void LocalTests::contractShortLinks() {
  struct Exits {
    /// The edge of the shortest path to another region, and the lightest other edge that leaves the region.
    int shortest = -1;
    long long length = infiniteWeight, otherWeight = infiniteWeight;
  };
  std::vector<Exits> exits(graph.nodeCount());
  const auto& edges = graph.allEdges();
  for (const SpanningTree::Edge& link : terminalTree.edges) {
    if (!edges[link.name].alive) continue;
    for (const int terminal : {link.one, link.other}) {
      Exits& region = exits[terminal];
      int other = link.name;
      if (link.weight < region.length) other = std::exchange(region.shortest, link.name);
      region.length = std::min(region.length, link.weight);
      if (other >= 0) region.otherWeight = std::min(region.otherWeight, edges[other].weight);
    }
  }

  std::vector<bool> changed(graph.nodeCount());
  for (int terminal = 0; terminal < graph.nodeCount(); terminal++) {
    const Exits& region = exits[terminal];
    if (region.shortest < 0 || changed[terminal] || !edges[region.shortest].alive) continue;
    const ShrinkingGraph::Edge& link = edges[region.shortest];
    const int inner = places[link.one].terminal == terminal ? link.one : link.other;
    const int neighbour = places[link.opposite(inner)].terminal;
    if (places[inner].terminal != terminal || changed[neighbour]) continue;
    const int first = inner == terminal ? region.shortest : places[inner].firstEdge;
    const std::vector<int>& own = graph.node(terminal).edges;
    const bool firstIsBest = std::all_of(own.begin(), own.end(), [&](int at) {
      return at == first || !edges[at].alive || edges[at].weight >= region.length;
    });
    if (!firstIsBest && region.otherWeight < region.length) continue;
    changed[terminal] = changed[neighbour] = true;
    graph.makeTerminal(graph.merge(firstIsBest ? first : region.shortest));
  }
}

/// A prize that is worth the way from a terminal is in some optimum.
void LocalTests::requireNearPrizes() {
  for (int node = 0; node < graph.nodeCount(); node++)
    if (graph.node(node).weight < 0 && graph.isWorth(node, places[node].distance) && !graph.edgesAt(node).empty())
      graph.makeTerminal(node);
}

}  // namespace Gecode::Graphs
