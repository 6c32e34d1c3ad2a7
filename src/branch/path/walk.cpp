#include "branch/path/walk.hh"

#include <numeric>

#include "algorithm/scratch.hh"
#include "algorithm/shortest-way.hh"

namespace Gecode::Graph::Path {

long long Walk::weight(const std::optional<GraphWeights>& weights) const {
  if (!weights) return static_cast<long long>(edges.size());
  long long sum = 0;
  for (const int node : nodes) sum += weights->node(node);
  for (const int edge : edges) sum += weights->edge(edge);
  return sum;
}

bool Walk::fits(const Views& path) const {
  if (empty() || !path.source.in(nodes.front()) || !path.target.in(nodes.back())) return false;
  int required = 0;
  for (const int node : nodes) required += path.x.nodeRequired(node) ? 1 : 0;
  for (const int edge : edges) {
    if (!path.x.edgePossible(edge)) return false;
    required += path.x.edgeRequired(edge) ? 1 : 0;
  }
  return required == path.x.requiredNodeCount() + path.x.requiredEdgeCount();
}

namespace {

struct WalkMemory {
  Bitset once, twice, taken;
  ShortestWay search;
};

/// One node stands for a whole group.
int keyOf(int node, const NodeGroups& groups) {
  return groups.groupOf(node) < 0 ? node : groups[groups.groupOf(node)].front();
}

/// Gives the stretches of a walk their nodes, one stretch after the other.
class Untangler {
 public:
  Untangler(const Walk& walk, const std::vector<int>& anchors, GraphView x, const Conditions& conditions,
            long long longest)
      : walk(walk), anchors(anchors), x(x), conditions(conditions), longest(longest), stretches(anchors.size() - 1) {}

  /// Stretches that do not clash with earlier ones stay, and the others go around. Returns one that cannot, or -1.
  int place(const std::vector<int>& priority) {
    memory.taken.reset(x.topology().nodeCount());
    for (const int position : anchors) take(walk.nodes[position]);
    std::vector<int> displaced;
    for (const int stretch : priority)
      if (!keep(stretch)) displaced.push_back(stretch);
    for (const int stretch : displaced)
      if (!reroute(stretch)) return stretch;
    return -1;
  }

  Walk result() const {
    Walk path{{walk.nodes.front()}, {}};
    for (const std::vector<int>& stretch : stretches)
      for (const int edge : stretch) path.append(x.topology(), edge);
    return path;
  }

 private:
  bool isTaken(int node) const { return memory.taken.contains(keyOf(node, conditions.atMostOne)); }
  void take(int node) { memory.taken.add(keyOf(node, conditions.atMostOne)); }

  bool keep(int stretch) {
    const int first = anchors[stretch], last = anchors[stretch + 1];
    for (int at = first + 1; at < last; at++) {
      if (isTaken(walk.nodes[at])) {
        while (--at > first) memory.taken.remove(keyOf(walk.nodes[at], conditions.atMostOne));
        return false;
      }
      take(walk.nodes[at]);
    }
    stretches[stretch].assign(walk.edges.begin() + first, walk.edges.begin() + last);
    return true;
  }

  bool reroute(int stretch) {
    const int from = walk.nodes[anchors[stretch]], to = walk.nodes[anchors[stretch + 1]];
    const auto isFree = [&](int node) { return !isTaken(node); };
    if (!memory.search.find(x.lub(), lengthsOf(conditions.weights), from, to, longest, isFree, stretches[stretch]))
      return false;
    int node = from;
    for (const int edge : stretches[stretch]) take(node = x.topology().opposite(edge, node));
    return true;
  }

  const Walk& walk;
  const std::vector<int>& anchors;
  GraphView x;
  const Conditions& conditions;
  long long longest;
  std::vector<std::vector<int>> stretches;
  WalkMemory& memory = scratch<WalkMemory>();
};

}  // namespace

std::vector<int> clashesOf(const Walk& walk, const NodeGroups& atMostOne, int nodeCount) {
  WalkMemory& memory = scratch<WalkMemory>();
  for (Bitset* set : {&memory.once, &memory.twice, &memory.taken}) set->reset(nodeCount);
  for (const int node : walk.nodes) {
    const int key = keyOf(node, atMostOne);
    (memory.once.contains(key) ? memory.twice : memory.once).add(key);
  }
  std::vector<int> clashes;
  for (const int node : walk.nodes)
    if (memory.twice.contains(keyOf(node, atMostOne)) && !memory.taken.contains(node)) {
      memory.taken.add(node);
      clashes.push_back(node);
    }
  return clashes;
}

Walk untangle(const Walk& walk, const std::vector<int>& anchors, GraphView x, const Conditions& conditions,
              long long longest) {
  constexpr int attempts = 3;
  Untangler untangler(walk, anchors, x, conditions, longest);
  std::vector<int> priority(anchors.size() - 1);
  std::iota(priority.begin(), priority.end(), 0);
  for (int attempt = 0; attempt < attempts; attempt++) {
    const int stuck = untangler.place(priority);
    if (stuck < 0) {
      Walk path = untangler.result();
      return clashesOf(path, conditions.atMostOne, x.topology().nodeCount()).empty() ? path : Walk();
    }
    const auto place = std::find(priority.begin(), priority.end(), stuck);
    if (place == priority.begin()) break;
    std::rotate(priority.begin(), place, place + 1);
  }
  return {};
}

}  // namespace Gecode::Graph::Path
