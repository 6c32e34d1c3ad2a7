#include "bio/query/extract/reduce.hh"

namespace Gecode::Graphs {

namespace {

/// A round of tests is repeated while it removes at least one edge in so many.
constexpr int worthwhileShare = 50;
/// The most roots that one round tries; it makes half as many guesses.
constexpr int greatestEffort = 8;
/// The share of the spare nodes that each round of a guess drops.
constexpr int percentDropped = 30;

bool shrankEnough(int before, int after) {
  return after < before && (before - after) * 1LL * worthwhileShare >= before;
}

}  // namespace

void SteinerReducer::run(const std::function<bool()>& stopped) {
  // The first tree comes early, since it may be all that a time limit allows. More is tried as progress slows.
  testDegrees();
  for (int effort = 1; effort <= greatestEffort;) {
    const int before = graph.edgeCount();
    for (int left = effort / 2; left > 0 && !settled() && !stopped(); left--) guess(stopped);
    for (int left = std::min(effort, graph.terminalCount()); left > 0 && !settled(); left--) {
      testBounds();
      if (stopped()) return;
    }
    if (settled()) return;
    applyLocalTests(stopped);
    if (!shrankEnough(before, graph.edgeCount())) effort *= 2;
  }
}

/// Looks for a better tree in a copy that is shrunk by force: each round drops some of the least promising nodes, and
/// the tests that are safe do the rest.
void SteinerReducer::guess(const std::function<bool()>& stopped) {
  ShrinkingGraph part = graph;
  SteinerReducer trial(part);
  trial.nextRoot = nextRoot++;
  for (int before = part.edgeCount() + 1; part.edgeCount() < before && !stopped();) {
    before = part.edgeCount();
    trial.testBounds();
    if (trial.settled() || trial.bound >= bestTree.weight) break;
    trial.dropUnpromisingNodes();
    trial.applyLocalTests(stopped);
  }
  if (trial.bestTree.weight < bestTree.weight) bestTree = std::move(trial.bestTree);
}

/// Follows testBounds(), and spares its last tree.
void SteinerReducer::dropUnpromisingNodes() {
  const std::vector<long long>&above = ascent.fromRoot(compact, infiniteWeight),
                         &below = ascent.toRequired(compact, infiniteWeight);
  std::vector<bool> spared(compact.nodeCount());
  for (const int node : heuristic.nodes()) spared[node] = true;
  std::vector<std::tuple<long long, int, int>> ranked;
  for (int node = 0; node < compact.nodeCount(); node++) {
    if (spared[node]) continue;
    int saturated = 0;
    for (auto [at, last] = compact.out(node); at < last; at++)
      saturated += ascent.residual(compact.leaving[at].arc) == 0;
    ranked.emplace_back(-above[node] - below[node], saturated, node);
  }
  std::sort(ranked.begin(), ranked.end());
  ranked.resize((ranked.size() * percentDropped + 99) / 100);
  for (const auto& entry : ranked)
    for (auto [arc, last] = compact.in(std::get<2>(entry)); arc < last; arc++)
      graph.remove(compact.links[compact.arcs[arc].link].edge);
}

void SteinerReducer::applyLocalTests(const std::function<bool()>& stopped) {
  for (int before = -1; (before < 0 || shrankEnough(before, graph.edgeCount())) && !stopped();) {
    before = graph.edgeCount();
    testDegrees();
    findRegions();
    removeLongEdges();
    contractShortLinks();
  }
  testDegrees();
}

/// A tree needs the only edge of a terminal, no dead end, and both edges or neither of any other node that has two.
void SteinerReducer::testDegrees() {
  std::vector<int> pending, next;
  std::vector<bool> queued(graph.nodeCount(), true);
  for (int node = 0; node < graph.nodeCount(); node++) next.push_back(node);
  const auto enqueue = [&](int node) {
    if (!queued[node]) next.push_back(node);
    queued[node] = true;
  };
  while (!next.empty()) {
    pending = std::exchange(next, {});
    for (const int node : pending) {
      queued[node] = false;
      const std::vector<int>& edges = graph.edgesAt(node);
      if (edges.empty() || edges.size() > 2) continue;
      if (graph.node(node).terminal) {
        if (edges.size() == 1 && graph.terminalCount() > 1) enqueue(graph.contract(edges.front()));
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

void SteinerReducer::findRegions() {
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
    for (const int at : graph.node(node).edges) {
      const ShrinkingGraph::Edge& edge = graph.allEdges()[at];
      const long long distance = here.distance + graph.node(node).weight + edge.weight;
      if (!edge.alive || distance >= places[edge.opposite(node)].distance) continue;
      places[edge.opposite(node)] = {distance, here.terminal, here.firstEdge < 0 ? at : here.firstEdge, at};
      queue.push(distance, edge.opposite(node));
    }
  }
}

/// The length of the path through the edge between the terminals that are nearest to its ends.
long long SteinerReducer::linkLength(const ShrinkingGraph::Edge& edge) const {
  return places[edge.one].distance + graph.node(edge.one).weight + edge.weight + graph.node(edge.other).weight +
         places[edge.other].distance;
}

/// An edge is not needed if its ends are joined by a walk that never goes further than its weight without meeting a
/// terminal: some stretch of that walk can replace it. The edges of these walks stay, so that ties are safe.
void SteinerReducer::removeLongEdges() {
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
  terminalTree.price();
  for (const SpanningTree::Edge& link : terminalTree.edges)
    if (!link.taken) removeIfLong(link.name, link.weight - link.regret);
}

/// A tree leaves each terminal, and each terminal's region. If a whole path to another terminal weighs no more than any
/// other edge by which it could, the path's own edge there is as good.
void SteinerReducer::contractShortLinks() {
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
    graph.contract(firstIsBest ? first : region.shortest);
  }
}

/// Each root in turn gives a bound, a tree, and edges that no better tree has.
void SteinerReducer::testBounds() {
  graph.copyTo(compact);
  const int root = nextRoot++ % graph.terminalCount();
  const long long least = ascent.run(compact, root);
  bound = std::max(bound, least);
  if (settled()) return;
  keepIfBetter(root, TreeHeuristic::Arcs::AmongReached);
  keepIfBetter(root, TreeHeuristic::Arcs::Saturated);
  removeDearEdges(bestTree.weight - 1 - least);
}

void SteinerReducer::keepIfBetter(int root, TreeHeuristic::Arcs usable) {
  const long long weight = heuristic.run(compact, ascent, root, usable);
  if (weight >= bestTree.weight) return;
  std::vector<int> edges;
  for (const int node : heuristic.nodes())
    if (node != root) edges.push_back(compact.links[compact.arcs[heuristic.entry(node)].link].edge);
  bestTree = Tree{weight, graph.expand(std::move(edges))};
}

void SteinerReducer::removeDearEdges(long long gap) {
  const std::vector<long long>&above = ascent.fromRoot(compact, gap), &below = ascent.toRequired(compact, gap);
  std::vector<bool> affordable(compact.links.size());
  for (int node = 0; node < compact.nodeCount(); node++)
    for (auto [arc, last] = compact.in(node); arc < last; arc++)
      if (above[compact.arcs[arc].tail] + ascent.residual(arc) + below[node] <= gap)
        affordable[compact.arcs[arc].link] = true;
  for (std::size_t link = 0; link < affordable.size(); link++)
    if (!affordable[link]) graph.remove(compact.links[link].edge);
}

}  // namespace Gecode::Graphs
