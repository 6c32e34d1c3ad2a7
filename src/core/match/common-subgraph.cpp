#include <array>
#include <gecode/graph/stop.hh>
#include <gecode/graph/view.hh>

#include "core/algorithm/kernels.hh"
#include "core/algorithm/scratch.hh"
#include "core/match/propagators.hh"
#include "core/match/tuning.hh"

namespace Gecode::Graphs {

namespace {

template <int Width>
struct NodeMask {
  template <class Combine>
  NodeMask with(NodeMask other, Combine combine) const {
    for (int at = 0; at < Width; at++) other.words[at] = combine(words[at], other.words[at]);
    return other;
  }
  NodeMask operator&(const NodeMask& other) const { return with(other, std::bit_and<>()); }
  NodeMask operator|(const NodeMask& other) const { return with(other, std::bit_or<>()); }
  NodeMask operator-(const NodeMask& other) const {
    return with(other, [](Word one, Word two) { return one & ~two; });
  }

  bool any() const {
    return std::any_of(words.begin(), words.end(), [](Word word) { return word != 0; });
  }
  int count() const { return BitSpan(words.data(), Width * wordBits).count(); }
  bool contains(int node) const { return (words[wordOf(node)] & maskOf(node)) != 0; }
  void add(int node) { words[wordOf(node)] |= maskOf(node); }
  void remove(int node) { words[wordOf(node)] &= ~maskOf(node); }
  /// Removes a member and returns it.
  int take() {
    int at = 0;
    while (at + 1 < Width && words[at] == 0) at++;
    return at * wordBits + lowestBit(std::exchange(words[at], words[at] & (words[at] - 1)));
  }

  std::array<Word, Width> words{};
};

/// A graph without its loops, labels and repeated edges, which leaves a relaxation of an induced match.
template <int Width>
struct MaskGraph {
  using Mask = NodeMask<Width>;

  explicit MaskGraph(const Subgraph& graph)
      : out(graph.topology().nodeCount()), in(out.size()), around(out.size()), directed(graph.topology().isDirected()) {
    for (const int edge : graph.edges()) {
      const int from = graph.topology().source(edge), to = graph.topology().target(edge);
      out[from].add(to);
      (directed ? in : out)[to].add(from);
    }
    for (std::size_t node = 0; node < out.size(); node++) around[node] = out[node] | in[node];
  }

  /// The nodes of `among` that can be reached within it from `near`.
  Mask reachable(const Mask& near, const Mask& among) const {
    Mask open = near & among, left = among - open;
    while (open.any() && left.any()) {
      const Mask next = around[open.take()] & left;
      open = open | next;
      left = left - next;
    }
    return among - left;
  }

  std::vector<Mask> out, in, around;
  bool directed;
};

template <int Width>
struct MaskGraphs {
  MaskGraph<Width> pattern, target;
  bool connected;
};

/// McSplit (McCreesh, Prosser and Trimble 2017), of bounded work. Nodes that are adjacent to the same matched ones form
/// a class, and only as many of it can be matched as its smaller side has.
template <int Width>
class McSplit {
 public:
  /// How many nodes a match within the domains of `f` can have, if that is at least `wanted`; or else any smaller
  /// number.
  int bound(const MaskGraphs<Width>& given, MapView f, int wanted, std::int64_t budget) {
    graphs = &given;
    if (!load(f)) return -1;
    const int atRoot = tighten(levels[0]);
    std::int64_t trials = 0;
    while (!levels.empty() && trials <= budget) {
      Level& level = levels.back();
      if (level.images.any()) {
        trials++;
        levels.push_back(matching(level, level.node, level.images.take()));
        continue;
      }
      if (level.node >= 0) classes[level.chosen].pattern.remove(level.node);
      if (level.size >= wanted && !level.required.any()) break;
      if (tighten(level) < wanted || !choose(level)) levels.pop_back();
    }
    StopToken::current().countNodes(trials);
    return levels.empty() ? -1 : atRoot;
  }

 private:
  using Mask = NodeMask<Width>;
  struct Class {
    Mask pattern, target;
  };
  struct Level {
    std::size_t begin = 0, end = 0;
    /// The nodes next to matched ones, and the required nodes that are not yet matched.
    Class near;
    Mask required;
    int size = 0;
    /// The node that is being matched, its class, and the images that are still to be tried.
    int node = -1;
    std::size_t chosen = 0;
    Mask images;
  };

  /// The first classes are the groups of nodes whose domains overlap. Returns false if the fixed nodes are no match.
  bool load(MapView f) {
    const int none = f.valueCount() - 1;
    domains.assign(f.nodeCount(), {});
    classes.clear();
    Level root;
    for (int node = 0; node < f.nodeCount(); node++) {
      Class own;
      for (const int value : f.domain(node))
        if (value != none) domains[node].add(value);
      if (!f.contains(node, none)) root.required.add(node);
      own.pattern.add(node);
      own.target = domains[node];
      const auto overlapping = std::partition(classes.begin(), classes.end(),
                                              [&](const Class& each) { return !(each.target & own.target).any(); });
      for (auto each = overlapping; each != classes.end(); ++each)
        own = {own.pattern | each->pattern, own.target | each->target};
      classes.erase(overlapping, classes.end());
      if (own.target.any()) classes.push_back(own);
    }
    root.end = classes.size();
    for (int node = 0; node < f.nodeCount(); node++) {
      if (!f.fixed(node) || f.image(node) == none) continue;
      const auto holds = [&](const Class& each) {
        return each.pattern.contains(node) && each.target.contains(f.image(node));
      };
      if (std::none_of(classes.data() + root.begin, classes.data() + root.end, holds)) return false;
      root = matching(root, node, f.image(node));
    }
    levels.assign(1, root);
    return true;
  }

  Level matching(const Level& parent, int node, int image) {
    const MaskGraph<Width>&pattern = graphs->pattern, &target = graphs->target;
    if (classes.size() < parent.end + domains.size()) classes.resize(2 * (parent.end + domains.size()));
    Level level{parent.end,
                parent.end,
                {parent.near.pattern | pattern.around[node], parent.near.target | target.around[image]},
                parent.required,
                parent.size + 1,
                -1,
                0,
                {}};
    level.required.remove(node);
    const auto keep = [&](const Class& part) {
      if (part.pattern.any() && part.target.any()) classes[level.end++] = part;
    };
    const auto split = [](const Class& whole, const Mask& own, const Mask& other, const auto& visit) {
      visit(Class{whole.pattern & own, whole.target & other});
      visit(Class{whole.pattern - own, whole.target - other});
    };
    for (std::size_t at = parent.begin; at < parent.end; at++) {
      Class whole = classes[at];
      whole.pattern.remove(node);
      whole.target.remove(image);
      split(whole, pattern.out[node], target.out[image], [&](const Class& part) {
        pattern.directed ? split(part, pattern.in[node], target.in[image], keep) : keep(part);
      });
    }
    return level;
  }

  /// Drops the nodes that a connected match cannot reach, and returns the bound.
  int tighten(const Level& level) {
    Class all;
    for (std::size_t at = level.begin; at < level.end; at++)
      all = {all.pattern | classes[at].pattern, all.target | classes[at].target};
    if (graphs->connected && level.size > 0)
      all = {graphs->pattern.reachable(level.near.pattern, all.pattern),
             graphs->target.reachable(level.near.target, all.target)};
    if ((level.required - all.pattern).any()) return -1;
    int most = level.size;
    for (std::size_t at = level.begin; at < level.end; at++) {
      classes[at] = {classes[at].pattern & all.pattern, classes[at].target & all.target};
      most += std::min(classes[at].pattern.count(), classes[at].target.count());
    }
    return most;
  }

  /// The smallest class, and in it the node of the largest degree. A connected match grows only at its rim.
  bool choose(Level& level) {
    int smallest = INT_MAX;
    for (std::size_t at = level.begin; at < level.end; at++) {
      const Class& each = classes[at];
      const int size = std::max(each.pattern.count(), each.target.count());
      if (size >= smallest || !each.pattern.any() || !each.target.any() ||
          (graphs->connected && level.size > 0 && !(each.pattern & level.near.pattern).any()))
        continue;
      smallest = size;
      level.chosen = at;
    }
    if (smallest == INT_MAX) return false;
    int degree = -1;
    for (Mask nodes = classes[level.chosen].pattern; nodes.any();) {
      const int node = nodes.take();
      if (graphs->pattern.around[node].count() <= degree) continue;
      degree = graphs->pattern.around[node].count();
      level.node = node;
    }
    level.images = classes[level.chosen].target & domains[level.node];
    return true;
  }

  const MaskGraphs<Width>* graphs = nullptr;
  std::vector<Mask> domains;
  std::vector<Class> classes;
  std::vector<Level> levels;
};

/// Bounds the size of a common induced subgraph. It looks ahead once for each new image, since after the removal of one
/// it would only repeat itself.
template <int Width>
class CommonSubgraphBound : public MapPropagator {
 public:
  CommonSubgraphBound(Home home, MapView f, Int::IntView size, MaskGraphs<Width> given)
      : MapPropagator(home, f, PC_MAP_DOM, PropCost::crazy(PropCost::HI, INT_MAX)),
        size(size),
        graphs(home, std::move(given)) {
    size.subscribe(home, *this, Int::PC_INT_BND);
  }
  CommonSubgraphBound(Space& home, CommonSubgraphBound& other)
      : MapPropagator(home, other), graphs(home, other.graphs), matched(other.matched) {
    size.update(home, other.size);
  }
  Actor* copy(Space& home) override { return new (home) CommonSubgraphBound(home, *this); }
  size_t dispose(Space& home) override {
    size.cancel(home, *this, Int::PC_INT_BND);
    MapPropagator::dispose(home);
    return sizeof(*this);
  }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    if (f.assigned()) return home.ES_SUBSUMED(*this);
    int now = 0;
    for (int at = 0; at < f.fixedCount(); at++) now += f.image(f.fixedNode(at)) + 1 < f.valueCount() ? 1 : 0;
    const std::int64_t budget = std::exchange(matched, now) == now ? 0 : MatchTuning::commonSubgraphTrials;
    McSplit<Width>& search = scratch<McSplit<Width>>();
    GECODE_ME_CHECK(
        size.lq(home, withBestKernels([&] { return search.bound(*graphs, f, std::max(size.min(), 0), budget); })));
    return ES_FIX;
  }

 private:
  Int::IntView size;
  Kept<MaskGraphs<Width>> graphs;
  /// How many nodes had an image at the last run.
  int matched = -1;
};

template <int Width>
bool postBoundOfWidth(Home home, GraphView pattern, GraphView target, MapView f, const IntVar& size, bool connected) {
  if (std::max(f.nodeCount(), f.valueCount() - 1) > Width * wordBits) return false;
  (void)new (home) CommonSubgraphBound<Width>(
      home, f, size, {MaskGraph<Width>(pattern.lub()), MaskGraph<Width>(target.lub()), connected});
  return true;
}

}  // namespace

bool postCommonSubgraphBound(Home home, const GraphVar& pattern, const GraphVar& target, MapView f, const IntVar& size,
                             bool connected) {
  return postBoundOfWidth<1>(home, pattern, target, f, size, connected) ||
         postBoundOfWidth<4>(home, pattern, target, f, size, connected);
}

}  // namespace Gecode::Graphs
