#include "view/inspector/scene.hh"

#include <algorithm>
#include <cmath>
#include <limits>
#include <queue>
#include <random>
#include <tuple>
#include <utility>

namespace Gecode::Graphs::Show {
namespace {

/// Numbers of nodes: a graph that is drawn whole, and the most that each reason adds to the drawing of a larger one.
constexpr std::size_t smallGraph = 120, mostRequired = 400, mostChanged = 40, mostConnecting = 60, surroundings = 45;

/// Gathers the nodes to show.
class Selection {
 public:
  explicit Selection(const Panel& panel) : panel(panel), graph(panel.graph), has(graph.nodeCount()) {}

  void add(int node) {
    if (!has[node] && panel.isRelevant(node)) nodes.push_back(node);
    has[node] = true;
  }

  /// Adds up to `most` nodes that are `wanted`, in connected pieces, and first those that touch the selection.
  template <class Predicate>
  void addWhere(std::size_t most, Predicate wanted) {
    const std::size_t limit = nodes.size() + most;
    int seed = 0;
    for (std::size_t at = 0; nodes.size() < limit; at++) {
      for (; at == nodes.size() && seed < graph.nodeCount(); seed++) {
        if (wanted(seed)) add(seed);
      }
      if (at == nodes.size()) return;
      for (const Neighbour& next : graph.incident(nodes[at])) {
        if (nodes.size() < limit && wanted(next.node)) add(next.node);
      }
    }
  }

  /// Joins the selected nodes by possible routes that shun hubs, which gives the layout its outline.
  void connect() {
    if (nodes.empty()) return;
    const std::size_t limit = nodes.size() + mostConnecting;
    const std::vector<bool> terminal = has;
    std::vector<long long> cost(graph.nodeCount(), std::numeric_limits<long long>::max());
    std::vector<int> previous(graph.nodeCount(), -1);
    std::priority_queue<std::pair<long long, int>, std::vector<std::pair<long long, int>>, std::greater<>> queue;
    cost[nodes.front()] = 0;
    queue.emplace(0, nodes.front());
    for (std::size_t missing = nodes.size() - 1; missing > 0 && !queue.empty();) {
      const auto [reached, node] = queue.top();
      queue.pop();
      if (reached > cost[node]) continue;
      if (reached > 0 && terminal[node]) {
        missing--;
        for (int on = node; cost[on] > 0; on = previous[on]) {
          if (nodes.size() < limit) add(on);
          cost[on] = 0;
          queue.emplace(0, on);
        }
        continue;
      }
      for (const Neighbour& next : graph.incident(node)) {
        const long long through = reached + graph.incident(next.node).size();
        if (panel.edges[next.edge] == State::Excluded || through >= cost[next.node]) continue;
        cost[next.node] = through;
        previous[next.node] = node;
        queue.emplace(through, next.node);
      }
    }
  }

  /// Each node in turn adds one neighbour, so that no hub uses up the room. Then the neighbours that are
  /// still possible follow, ring by ring.
  void surround() {
    constexpr int mostEach = 8;
    const std::size_t limit = nodes.size() + surroundings;
    for (std::size_t ring = 0, end = nodes.size(); ring < end; ring = std::exchange(end, nodes.size())) {
      for (int round = 0; round < mostEach; round++) {
        for (std::size_t at = ring; at < end && nodes.size() < limit; at++) addBestNeighbour(nodes[at], ring == 0);
      }
    }
  }

  std::vector<int> nodes;

 private:
  void addBestNeighbour(int node, bool evenExcluded) {
    const Neighbour* best = nullptr;
    const auto merit = [&](const Neighbour& next) {
      return std::tuple(panel.edgeChanged(next.edge), panel.edges[next.edge], panel.nodes[next.node],
                        panel.shape(next.node) != Shape::Control, -graph.incident(next.node).size());
    };
    for (const Neighbour& next : graph.incident(node)) {
      if (has[next.node] || (!evenExcluded && panel.edges[next.edge] == State::Excluded)) continue;
      if (best == nullptr || merit(next) > merit(*best)) best = &next;
    }
    if (best != nullptr) add(best->node);
  }

  const Panel& panel;
  const ReferenceGraph& graph;
  std::vector<bool> has;
};

/// Two nodes, by their places in the list of shown nodes, and the distance that they should have.
struct Spring {
  int a, b;
  double length;
  /// Nodes without a route between them only keep each other at a distance.
  bool pushOnly;
};

/// An edge at a hub counts as longer, or the hubs would pull the whole drawing into a knot.
std::vector<double> distancesFrom(int start, const std::vector<std::vector<int>>& neighbours) {
  std::vector<double> distance(neighbours.size(), std::numeric_limits<double>::infinity());
  std::priority_queue<std::pair<double, int>, std::vector<std::pair<double, int>>, std::greater<>> queue;
  for (queue.emplace(distance[start] = 0, start); !queue.empty();) {
    const auto [reached, node] = queue.top();
    queue.pop();
    if (reached > distance[node]) continue;
    for (const int next : neighbours[node]) {
      const double length = std::clamp((neighbours[node].size() + neighbours[next].size()) / 7.0, 1.0, 4.0);
      if (reached + length < distance[next]) queue.emplace(distance[next] = reached + length, next);
    }
  }
  return distance;
}

/// A spring for each pair of the nodes, which are sorted, unless both are `pinned`.
std::vector<Spring> springsOf(const ReferenceGraph& graph, const std::vector<int>& nodes,
                              const std::vector<bool>& pinned) {
  constexpr double apart = 2.5;
  const int count = static_cast<int>(nodes.size());
  std::vector<std::vector<int>> neighbours(count);
  for (int a = 0; a < count; a++) {
    for (const Neighbour& next : graph.incident(nodes[a])) {
      const auto found = std::lower_bound(nodes.begin(), nodes.end(), next.node);
      if (found != nodes.end() && *found == next.node) neighbours[a].push_back(static_cast<int>(found - nodes.begin()));
    }
  }
  std::vector<Spring> springs;
  for (int a = 0; a < count; a++) {
    if (pinned[a]) continue;
    const std::vector<double> distance = distancesFrom(a, neighbours);
    for (int b = 0; b < count; b++) {
      const bool joined = std::isfinite(distance[b]);
      if (b > a || pinned[b]) springs.push_back({a, b, joined ? distance[b] : apart, !joined});
    }
  }
  return springs;
}

/// Moves `a` and `b` by these shares of what their distance lacks or exceeds.
void relax(Point& a, Point& b, const Spring& spring, double shareOfA, double shareOfB) {
  const double dx = a.x - b.x, dy = a.y - b.y, distance = std::max(std::sqrt(dx * dx + dy * dy), 1e-9);
  if (spring.pushOnly && distance >= spring.length) return;
  const double excess = (distance - spring.length) / distance;
  a = {a.x - shareOfA * excess * dx, a.y - shareOfA * excess * dy};
  b = {b.x + shareOfB * excess * dx, b.y + shareOfB * excess * dy};
}

/// Stress minimisation by stochastic gradient descent (Zheng, Pawar and Goodman).
void settle(std::vector<Point>& points, std::vector<Spring> springs, const std::vector<bool>& pinned,
            std::minstd_rand& random) {
  constexpr int rounds = 30;
  constexpr double lastStep = 0.1;
  double longest = 2;
  for (const Spring& spring : springs) longest = std::max(longest, spring.length);
  for (int round = 0; round < rounds; round++) {
    if (round % 8 == 0) std::shuffle(springs.begin(), springs.end(), random);
    const double step = longest * longest * std::pow(lastStep / (longest * longest), round / (rounds - 1.0));
    for (const Spring& spring : springs) {
      const double share = std::min(1.0, step / (spring.length * spring.length));
      relax(points[spring.a], points[spring.b], spring, pinned[spring.b] ? share : share / 2,
            pinned[spring.b] ? 0 : share / 2);
    }
  }
}

/// Turns the points about their centre so that their longest extent is along x.
void level(std::vector<Point>& points) {
  Point centre;
  for (const Point& p : points) centre = {centre.x + p.x / points.size(), centre.y + p.y / points.size()};
  double spread = 0, tilt = 0;
  for (Point& p : points) {
    p = {p.x - centre.x, p.y - centre.y};
    spread += p.x * p.x - p.y * p.y;
    tilt += 2 * p.x * p.y;
  }
  const double angle = std::atan2(tilt, spread) / 2, c = std::cos(angle), s = std::sin(angle);
  for (Point& p : points) p = {c * p.x + s * p.y, c * p.y - s * p.x};
}

}  // namespace

void markChanges(Scene& scene, const Scene& other) {
  std::size_t nodes = 0, edges = 0;
  for (std::size_t at = 0; at < scene.panels.size(); at++) {
    Panel& panel = scene.panels[at];
    const Panel& before = other.panels[at];
    if (panel.graph != before.graph) continue;
    const auto note = [](const Panel& of, int node) { return of.notes.count(node) != 0 ? of.notes.at(node) : ""; };
    for (int node = 0; node < panel.graph.nodeCount(); node++) {
      panel.changedNodes.push_back(panel.nodes[node] != before.nodes[node] || note(panel, node) != note(before, node));
    }
    for (int edge = 0; edge < panel.graph.edgeCount(); edge++) {
      panel.changedEdges.push_back(panel.edges[edge] != before.edges[edge]);
    }
    nodes += std::count(panel.changedNodes.begin(), panel.changedNodes.end(), true);
    edges += std::count(panel.changedEdges.begin(), panel.changedEdges.end(), true);
  }
  scene.compared = true;
  scene.caption = "Changed: " + std::to_string(nodes) + " nodes, " + std::to_string(edges) + " edges. " + scene.caption;
}

std::vector<int> nodesToShow(const Panel& panel) {
  const auto inState = [&](State state) { return [&, state](int node) { return panel.nodes[node] == state; }; };
  const auto relevantCount =
      static_cast<std::size_t>(panel.relevant.empty() ? panel.graph.nodeCount()
                                                      : std::count(panel.relevant.begin(), panel.relevant.end(), true));
  Selection selection(panel);
  if (relevantCount <= smallGraph) {
    selection.addWhere(smallGraph, [](int) { return true; });
  } else {
    selection.addWhere(mostRequired, inState(State::Required));
    selection.connect();
    selection.addWhere(mostChanged, [&](int node) { return panel.nodeChanged(node); });
    const auto open = static_cast<std::size_t>(std::count(panel.nodes.begin(), panel.nodes.end(), State::Possible));
    if (open <= surroundings) selection.addWhere(surroundings, inState(State::Possible));
    if (selection.nodes.empty()) selection.addWhere(1, inState(open > 0 ? State::Possible : State::Excluded));
    selection.surround();
  }
  std::sort(selection.nodes.begin(), selection.nodes.end());
  return selection.nodes;
}

void Layout::place(const ReferenceGraph& graph, const std::vector<int>& nodes) {
  std::minstd_rand random(static_cast<unsigned>(placed.size()) + 1);
  std::uniform_real_distribution<double> somewhere(-1, 1);
  std::vector<bool> pinned;
  std::vector<Point> points;
  for (const int node : nodes) {
    pinned.push_back(placed.count(node) != 0);
    points.push_back(pinned.back() ? placed[node] : Point{somewhere(random), somewhere(random)});
  }
  settle(points, springsOf(graph, nodes, pinned), pinned, random);
  if (placed.empty()) level(points);

  // Nodes with the same neighbours, or from different search nodes, would otherwise cover each other.
  constexpr int attempts = 8;
  constexpr Spring clearance{0, 0, 0.6, true};
  for (std::size_t at = 0; at < nodes.size(); at++) {
    if (pinned[at]) continue;
    for (int attempt = 0; attempt < attempts; attempt++) {
      const Point before = points[at];
      for (auto& [node, position] : placed) relax(points[at], position, clearance, 1, 0);
      if (before.x == points[at].x && before.y == points[at].y) break;
    }
    placed[nodes[at]] = points[at];
  }
}

}  // namespace Gecode::Graphs::Show
