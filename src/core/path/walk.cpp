#include "core/path/walk.hh"

#include <numeric>

#include "core/algorithm/scratch.hh"
#include "core/path/shortest-way.hh"
#include "core/path/tuning.hh"

namespace Gecode::Graphs::Path {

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

bool Walk::keepsTo(const std::vector<Conditions::Budget>& budgets) const {
  return std::all_of(budgets.begin(), budgets.end(),
                     [&](const Conditions::Budget& budget) { return weight(budget.weights) <= budget.most; });
}

bool Walk::solves(const Views& path, int limit, const Conditions& conditions) const {
  return fits(path) && weight(conditions.weights) <= limit && missedList(*this, path.x, conditions) == nullptr &&
         clashesOf(*this, conditions.atMostOne, path.x.topology().nodeCount()).empty();
}

namespace {

struct WalkMemory {
  Bitset once, twice, taken;
  ShortestWay search;
  std::vector<int> edges, claimed;
};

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

  /// After place(): leads each stretch the shortest way around the others.
  void shorten() {
    for (int stretch = 0; stretch < static_cast<int>(stretches.size()); stretch++) {
      if (stretches[stretch].size() < 2) continue;
      const std::vector<int> before = stretches[stretch];
      forEachInnerNode(stretch, before, [&](int node) { release(node); });
      if (!reroute(stretch)) claim(stretch, before);
    }
  }

  Walk result() const {
    Walk path{{walk.nodes.front()}, {}};
    for (const std::vector<int>& stretch : stretches)
      for (const int edge : stretch) path.append(x.topology(), edge);
    return path;
  }

 private:
  bool isTaken(int node) const { return memory.taken.contains(representative(node, conditions.atMostOne)); }
  void take(int node) { memory.taken.add(representative(node, conditions.atMostOne)); }

  void release(int node) { memory.taken.remove(representative(node, conditions.atMostOne)); }

  template <class Visit>
  void forEachInnerNode(int stretch, const std::vector<int>& edges, Visit visit) const {
    int node = walk.nodes[anchors[stretch]];
    for (std::size_t at = 0; at + 1 < edges.size(); at++) visit(node = x.topology().opposite(edges[at], node));
  }

  /// Gives the stretch these edges and returns -1, or else returns their first node that is taken.
  int claim(int stretch, const std::vector<int>& edges) {
    int clash = -1;
    memory.claimed.clear();
    forEachInnerNode(stretch, edges, [&](int node) {
      if (clash < 0 && isTaken(node)) clash = node;
      if (clash < 0) take(memory.claimed.emplace_back(node));
    });
    if (clash < 0)
      stretches[stretch] = edges;
    else
      for (const int node : memory.claimed) release(node);
    return clash;
  }

  bool keep(int stretch) {
    memory.edges.assign(walk.edges.begin() + anchors[stretch], walk.edges.begin() + anchors[stretch + 1]);
    return claim(stretch, memory.edges) < 0;
  }

  /// The shortest way may have two nodes of one group; the next try then does without the second.
  bool reroute(int stretch) {
    constexpr std::size_t mostTries = 4;
    const int from = walk.nodes[anchors[stretch]], to = walk.nodes[anchors[stretch + 1]];
    std::vector<int> barred;
    const auto isFree = [&](int node) { return !isTaken(node) && std::count(barred.begin(), barred.end(), node) == 0; };
    while (barred.size() < mostTries && !stopRequested() &&
           memory.search.find(x.lub(), lengthsOf(conditions.weights), from, to, longest, isFree, memory.edges))
      if (barred.emplace_back(claim(stretch, memory.edges)) < 0) return true;
    return false;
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

const std::vector<int>* missedList(const Walk& walk, GraphView x, const Conditions& conditions) {
  if (conditions.atLeastOne.empty()) return nullptr;
  Bitset& had = scratch<WalkMemory>().once;
  had.assign(x.glb().nodes());
  for (const int node : walk.nodes) had.add(node);
  for (const std::vector<int>& list : conditions.atLeastOne)
    if (std::none_of(list.begin(), list.end(), [&](int node) { return had.contains(node); })) return &list;
  return nullptr;
}

std::vector<int> clashesOf(const Walk& walk, const NodeGroups& atMostOne, int nodeCount) {
  WalkMemory& memory = scratch<WalkMemory>();
  for (Bitset* set : {&memory.once, &memory.twice, &memory.taken}) set->reset(nodeCount);
  for (const int node : walk.nodes) {
    const int key = representative(node, atMostOne);
    (memory.once.contains(key) ? memory.twice : memory.once).add(key);
  }
  std::vector<int> clashes;
  for (const int node : walk.nodes)
    if (memory.twice.contains(representative(node, atMostOne)) && !memory.taken.contains(node)) {
      memory.taken.add(node);
      clashes.push_back(node);
    }
  return clashes;
}

Walk untangle(const Walk& walk, const std::vector<int>& anchors, GraphView x, const Conditions& conditions,
              long long longest, bool thorough) {
  const int attempts = thorough ? Tuning::thoroughReroutings : Tuning::quickReroutings;
  Untangler untangler(walk, anchors, x, conditions, longest);
  std::vector<int> priority(anchors.size() - 1);
  std::iota(priority.begin(), priority.end(), 0);
  for (int attempt = 0; attempt < attempts; attempt++) {
    const int stuck = untangler.place(priority);
    if (stuck < 0) {
      if (thorough) untangler.shorten();
      return untangler.result();
    }
    const auto place = std::find(priority.begin(), priority.end(), stuck);
    if (place == priority.begin()) break;
    std::rotate(priority.begin(), place, place + 1);
  }
  return {};
}

}  // namespace Gecode::Graphs::Path
