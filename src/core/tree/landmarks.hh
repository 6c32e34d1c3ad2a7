#pragma once

#include <gecode/graph/stop.hh>
#include <gecode/graph/view.hh>

#include "core/algorithm/disjoint-sets.hh"
#include "core/algorithm/distance-queue.hh"
#include "core/tree/tuning.hh"

namespace Gecode::Graphs {

/// What each node brings with it under a closure.
struct Bundles {
  /// The node that brings each edge, or -1.
  std::vector<int> owners;
  /// A node's weight with that of the edges that it brings. Empty if a weight is negative, and then so is `members`.
  std::vector<long long> weights;
  /// The nodes that a node brings, however indirectly, itself included; of very many, only some.
  std::vector<std::vector<int>> members;
};

/// A bound after the landmark cuts of Helmert and Domshlak. A piece of the lower bound is joined to the others only
/// through a node at the border of what it reaches for free. Each of these names the member of its bundle with the most
/// weight left, so a solution has one of the named nodes: the least weight among them is added to the bound and taken
/// off each, once.
class Landmarks {
 public:
  /// The bound, or infiniteWeight if the pieces cannot be joined. The stop token may leave it weaker.
  long long run(GraphView view, const Bundles& table) {
    x = view;
    bundles = &table;
    start();
    while (waiting.size() > 1 && !poll(0)) {
      std::pop_heap(waiting.begin(), waiting.end(), std::greater<>());
      const int piece = waiting.back().second;
      waiting.pop_back();
      if (!grow(piece, TreeTuning::widestCut(waiting.front().first))) return infiniteWeight;
    }
    return bound;
  }

  /// What a solution with this node pays beyond the bound.
  long long surcharge(int node) const {
    long long sum = 0;
    for (const int member : bundles->members[node]) sum += residuals[member];
    return sum;
  }

 private:
  void start() {
    const Topology& whole = x.topology();
    residuals = bundles->weights;
    seenIn.assign(whole.nodeCount(), 0);
    namedIn.assign(whole.nodeCount(), 0);
    round = raise = 0;
    poll = StopPoll(TreeTuning::arcsPerPoll);
    bound = 0;
    pieces.reset(whole.nodeCount());
    for (const int edge : x.glb().edges()) pieces.unite(whole.source(edge), whole.target(edge));
    waiting.clear();
    for (const int node : x.glb().nodes()) {
      bound += std::exchange(residuals[node], 0);
      if (pieces.find(node) == node) waiting.emplace_back(0, node);
    }
  }

  /// Goes on until the piece meets another, or its border is too wide. False if it is cut off.
  bool grow(int piece, long long widestBorder) {
    seenIn[piece] = ++round;
    border.assign(1, piece);
    while (absorbFreeNodes(piece)) {
      if (border.empty()) return false;
      if (static_cast<long long>(border.size()) > widestBorder || poll(static_cast<long long>(border.size()))) {
        waiting.emplace_back(static_cast<int>(border.size()), piece);
        std::push_heap(waiting.begin(), waiting.end(), std::greater<>());
        break;
      }
      chargeBorder();
    }
    return true;
  }

  /// False if that meets another piece, which then stands for both.
  bool absorbFreeNodes(int piece) {
    std::size_t kept = 0;
    for (std::size_t at = 0; at < border.size(); at++) {
      const int node = border[at];
      if (x.nodeRequired(node) && pieces.unite(node, piece)) return false;
      if (surcharge(node) > 0) {
        border[kept++] = node;
        continue;
      }
      for (const Neighbour next : x.topology().incident(node))
        if (x.edgePossible(next.edge) && std::exchange(seenIn[next.node], round) != round) border.push_back(next.node);
    }
    border.resize(kept);
    return true;
  }

  void chargeBorder() {
    raise++;
    named.clear();
    long long least = infiniteWeight;
    for (const int node : border) {
      const std::vector<int>& members = bundles->members[node];
      const int payer = *std::max_element(members.begin(), members.end(),
                                          [this](int one, int other) { return residuals[one] < residuals[other]; });
      if (std::exchange(namedIn[payer], raise) != raise) named.push_back(payer);
      least = std::min(least, residuals[payer]);
    }
    for (const int payer : named) residuals[payer] -= least;
    bound += least;
  }

  GraphView x;
  const Bundles* bundles = nullptr;
  std::vector<long long> residuals;
  /// The width of a piece's border when it was last seen, and a node of it; a heap.
  std::vector<std::pair<int, int>> waiting;
  std::vector<int> border, named, seenIn, namedIn;
  DisjointSets pieces;
  StopPoll poll;
  long long bound = 0;
  int round = 0, raise = 0;
};

}  // namespace Gecode::Graphs
