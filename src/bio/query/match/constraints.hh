#pragma once

#include <gecode/graph/view.hh>

#include "bio/query/match/instance.hh"

/// The constraints that a query adds to match().
namespace Gecode::Graphs {

inline void postPin(Space& home, const MapVar& f, int node, int pin, const Network& target) {
  if (pin >= 0) dom(home, f, node, IntSet(IntArgs{pin, target.twin(pin)}));
}

/// Limits what the matched part lacks of the pattern: nodes, and edges between nodes that it has.
class MissingLimit : public UnaryPropagator<GraphView, PC_GRAPH_ANY> {
 public:
  MissingLimit(Home home, GraphView part, int nodes, int edges, int both)
      : UnaryPropagator(home, part), nodes(nodes), edges(edges), both(both) {
    GraphView::schedule(home, *this, ME_GRAPH_BB);
  }
  MissingLimit(Space& home, MissingLimit& other)
      : UnaryPropagator(home, other), nodes(other.nodes), edges(other.edges), both(other.both) {}
  Actor* copy(Space& home) override { return new (home) MissingLimit(home, *this); }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    const Topology& whole = x0.topology();
    const auto counts = [&](int edge) {
      return x0.nodeRequired(whole.source(edge)) && x0.nodeRequired(whole.target(edge));
    };
    const int lostNodes = whole.nodeCount() - x0.possibleNodeCount();
    int lostEdges = 0;
    for (int edge = 0; edge < whole.edgeCount(); edge++) lostEdges += !x0.edgePossible(edge) && counts(edge) ? 1 : 0;
    const int spare = both - lostNodes - lostEdges;
    if (spare < 0 || lostNodes > nodes || lostEdges > edges) return ES_FAILED;
    if (x0.assigned()) return home.ES_SUBSUMED(*this);
    GraphEdit edit(x0);
    if (spare == 0 || lostNodes == nodes) edit.includeNodes(x0.lub().nodes());
    if (spare == 0 || lostEdges == edges)
      for (const int edge : x0.lub().edges())
        if (counts(edge)) edit.includeEdge(edge);
    GECODE_ME_CHECK(edit.commit(home));
    return ES_NOFIX;
  }

 private:
  int nodes, edges, both;
};

/// Symmetries of a pattern that reverse some of its reactions, each as the node of its network for each node of the
/// map.
using Reversals = std::vector<std::vector<int>>;

/// Of the matches that differ only in the directions in which they use reactions, keeps the one whose first such
/// reaction runs forward. They arise where either twin would do for a node, and from the pattern's reversals.
class ForwardTwins : public UnaryPropagator<MapView, PC_MAP_VAL> {
 public:
  ForwardTwins(Home home, MapView f, const MatchInstance& instance, const std::shared_ptr<const Reversals>& reversals)
      : UnaryPropagator(home, f), instance(instance), reversals(home, reversals) {}
  ForwardTwins(Space& home, ForwardTwins& other)
      : UnaryPropagator(home, other), instance(other.instance), reversals(home, other.reversals) {}
  Actor* copy(Space& home) override { return new (home) ForwardTwins(home, *this); }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    if (!x0.assigned()) return ES_FIX;
    const Network& target = instance.target.network;
    std::vector<int> images = x0.images();
    for (int& image : images) {
      if (!isBackwardTwin(target, image)) continue;
      image = target.twin(image);
      if (instance.verify(images)) return ES_FAILED;
      image = target.twin(image);
    }
    for (const std::vector<int>& reversal : *reversals)
      if (isPreferred(reversal)) return ES_FAILED;
    return home.ES_SUBSUMED(*this);
  }

 private:
  bool isPreferred(const std::vector<int>& reversal) const {
    const Network &pattern = instance.pattern.network, &target = instance.target.network;
    std::vector<int> images;
    int first = -1;
    for (const int node : reversal) {
      const bool reversed = isBackwardTwin(pattern, node);
      const int image = x0.image(instance.pattern.own(pattern.forwardTwin(node)));
      images.push_back(reversed ? target.twin(image) : image);
      if (reversed && (first < 0 || std::min(image, target.twin(image)) < std::min(first, target.twin(first))))
        first = image;
    }
    return first >= 0 && isBackwardTwin(target, first) && instance.verify(images);
  }

  const MatchInstance& instance;
  Kept<Reversals> reversals;
};

inline int sharedNeighbours(Neighbours one, Neighbours other) {
  return static_cast<int>(std::count_if(one.begin(), one.end(), [&](Neighbour first) {
    return std::any_of(other.begin(), other.end(), [&](Neighbour second) { return first.node == second.node; });
  }));
}

/// Whether some pattern node could have the same neighbours' images at both twins of a reaction.
inline bool mayRepeatIds(const MatchInstance& instance, const MapVar& f) {
  const ReferenceGraph &pattern = instance.pattern.graph, &target = instance.target.graph;
  for (int value = 0; instance.target.network.isReactionNetwork() && value < target.nodeCount(); value++) {
    const int twin = instance.target.network.twin(value);
    if (twin < value) continue;
    const int out = sharedNeighbours(target.out(value), target.out(twin));
    const int in = sharedNeighbours(target.in(value), target.in(twin));
    for (int node = 0; node < f.nodeCount(); node++)
      if (pattern.out(node).size() <= out && pattern.in(node).size() <= in && f.contains(node, value) &&
          f.contains(node, twin))
        return true;
  }
  return false;
}

}  // namespace Gecode::Graphs
