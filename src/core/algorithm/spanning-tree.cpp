#include "core/algorithm/spanning-tree.hh"

#include <limits>

namespace Gecode::Graphs {

namespace {
constexpr int never = std::numeric_limits<int>::max();

struct Lighter {
  bool operator()(const SpanningTree::Edge& one, const SpanningTree::Edge& other) const {
    return one.weight < other.weight;
  }
};
}  // namespace

int SpanningTree::top(int node) const {
  while (merges[node].edge != never) node = merges[node].above;
  return node;
}

long long SpanningTree::span(int nodes) {
  merges.assign(nodes, Merge{-1, never, 1});
  taken = 0;
  for (Edge& edge : edges) edge.taken = false;
  auto next = std::partition(edges.begin(), edges.end(), [](const Edge& edge) { return edge.forced; });
  long long weight = takeFrom(edges.begin(), next);
  // Most edges of a dense graph are never sorted: after the lightest few, those that join nothing are set aside.
  const std::ptrdiff_t batch = 2LL * nodes;
  for (auto end = edges.end(); next != end;) {
    const auto last = end - next > 2 * batch ? next + std::max(batch, (end - next) / 16) : end;
    std::nth_element(next, last, end, Lighter());
    std::sort(next, last, Lighter());
    weight += takeFrom(std::exchange(next, last), last);
    end = std::partition(next, end, [this](const Edge& edge) { return top(edge.one) != top(edge.other); });
  }
  return weight;
}

long long SpanningTree::takeFrom(std::vector<Edge>::iterator first, std::vector<Edge>::iterator last) {
  long long weight = 0;
  for (auto edge = first; edge != last; ++edge) {
    int larger = top(edge->one), smaller = top(edge->other);
    if (larger == smaller) continue;
    if (merges[larger].size < merges[smaller].size) std::swap(larger, smaller);
    merges[larger].size += merges[smaller].size;
    merges[smaller] = {larger, static_cast<int>(edge - edges.begin()), 0};
    edge->taken = true;
    taken++;
    weight += edge->weight;
  }
  return weight;
}

/// The edge that joined the two, which is the last one taken on the path between them; -1 for a node and itself.
int SpanningTree::heaviestBetween(int one, int other) const {
  int last = -1;
  while (one != other) {
    if (merges[one].edge > merges[other].edge) std::swap(one, other);
    last = merges[one].edge;
    one = merges[one].above;
  }
  return last;
}

/// Peels off leaves. A leaf's one remaining edge is the exclusive-or of those that it has left.
void SpanningTree::root() {
  const int nodes = static_cast<int>(merges.size());
  degrees.assign(nodes, 0);
  edgeSums.assign(nodes, 0);
  for (int at = 0; at < static_cast<int>(edges.size()); at++)
    if (edges[at].taken)
      for (const int end : {edges[at].one, edges[at].other}) {
        degrees[end]++;
        edgeSums[end] ^= at;
      }
  rooted.resize(nodes);
  for (int node = 0; node < nodes; node++) rooted[node] = {node, -1, 0, node};
  order.clear();
  for (int start = 0; start < nodes; start++)
    for (int leaf = start; degrees[leaf] == 1; leaf = rooted[leaf].parent) {
      const int edge = edgeSums[leaf], parent = edges[edge].one ^ edges[edge].other ^ leaf;
      rooted[leaf] = {parent, edge, 0, leaf};
      order.push_back(leaf);
      degrees[leaf] = 0;
      degrees[parent]--;
      edgeSums[parent] ^= edge;
    }
  for (auto node = order.rbegin(); node != order.rend(); ++node)
    rooted[*node].depth = rooted[rooted[*node].parent].depth + 1;
}

int SpanningTree::firstOpen(int node) {
  while (rooted[node].open != node) node = rooted[node].open = rooted[rooted[node].open].open;
  return node;
}

void SpanningTree::price() {
  root();
  order.clear();
  for (int at = 0; at < static_cast<int>(edges.size()); at++) {
    edges[at].regret = infiniteWeight;
    if (!edges[at].taken) order.push_back(at);
  }
  std::sort(order.begin(), order.end(), [this](int one, int other) { return edges[one].weight < edges[other].weight; });
  for (const int at : order) {
    Edge& spare = edges[at];
    const int heaviest = heaviestBetween(spare.one, spare.other);
    if (heaviest >= 0 && !edges[heaviest].forced) spare.regret = spare.weight - edges[heaviest].weight;
    // Spare edges come by increasing weight, so the first whose cycle has an edge is its best replacement.
    for (int one = firstOpen(spare.one), other = firstOpen(spare.other); one != other; one = firstOpen(one)) {
      if (rooted[one].depth < rooted[other].depth) std::swap(one, other);
      Edge& replaced = edges[rooted[one].edge];
      if (!replaced.forced) replaced.regret = spare.weight - replaced.weight;
      rooted[one].open = rooted[one].parent;
    }
  }
}

}  // namespace Gecode::Graphs
