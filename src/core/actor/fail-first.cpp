#include <climits>
#include <gecode/graph/branch.hh>
#include <gecode/graph/brancher.hh>

#include "core/algorithm/scratch.hh"
#include "core/var/elements.hh"

namespace Gecode {

namespace {

using namespace Graphs;

/// Decides an edge at the required node that has the fewest undecided ones; in a directed graph, leaving and entering
/// arcs count apart. To stay cheap on large graphs it looks at the nodes that changed since its last decision and at a
/// moving window of the others.
class FailFirst : public GraphBrancher {
 public:
  FailFirst(Home home, GraphView x)
      : GraphBrancher(home, x), openNodes(home, x.topology().nodeCount()), openEdges(home, x.topology().edgeCount()) {
    openNodes.watchAll();
    openEdges.watchAll();
  }
  FailFirst(Space& home, FailFirst& other)
      : GraphBrancher(home, other),
        openNodes(home, other.openNodes),
        openEdges(home, other.openEdges),
        windowStart(other.windowStart),
        unjoinable(other.unjoinable) {}
  Actor* copy(Space& home) override { return new (home) FailFirst(home, *this); }
  size_t dispose(Space& home) override {
    (void)GraphBrancher::dispose(home);
    return sizeof(*this);
  }

 private:
  static constexpr int windowSize = 128;

  /// The leaving or entering edges of a node; in an undirected graph both are all its edges.
  struct Side {
    int node = -1;
    bool leaving = true;
    int undecided = INT_MAX;
  };

  struct Frontier {
    Bitset seen;
    /// Each node with the first edge of the way to it.
    std::vector<Neighbour> queue;
  };

  GraphDecision decide(Space&) override {
    Side best;
    openEdges.takeDecided(x, Elements::edges(), [&](int edge, bool) {
      for (const int end : {x.topology().source(edge), x.topology().target(edge)})
        if (x.nodeRequired(end) && openNodes.watched().contains(end)) consider(end, best);
    });
    scanWindow(best);
    if (best.node < 0) return GraphDecision::onNode(Elements::nodes().firstUndecided(x));
    const Neighbour tightest = tightestNeighbour(best);
    const int joining = mayJoinPieces() ? edgeTowardsAnotherPiece(best, tightest) : -1;
    return GraphDecision::onEdge(joining >= 0 ? joining : tightest.edge);
  }

  Neighbours edgesAt(int node, bool leaving) const { return leaving ? x.topology().out(node) : x.topology().in(node); }

  /// Counts no further than `enough`.
  int undecidedAt(int node, bool leaving, int enough) const {
    int count = 0;
    for (const Neighbour next : edgesAt(node, leaving))
      if (x.edgeUndecided(next.edge) && ++count == enough) break;
    return count;
  }

  /// Returns whether the node has an undecided edge; if not, it is never looked at again.
  bool consider(int node, Side& best) {
    bool open = false;
    for (const bool leaving : {true, false}) {
      const int undecided = undecidedAt(node, leaving, best.undecided);
      if (undecided > 0 && undecided < best.undecided) best = {node, leaving, undecided};
      open = open || undecided > 0;
      if (!x.topology().isDirected()) break;
    }
    if (!open) openNodes.forget(node);
    return open;
  }

  void scanWindow(Side& best) {
    const BitSpan required = x.glb().nodes(), open = openNodes.watched();
    for (int step = 0, seen = 0; step < open.wordCount() && seen < windowSize && best.undecided > 1; step++) {
      for (Word word = required.words()[windowStart] & open.words()[windowStart]; word != 0; word &= word - 1)
        seen += consider(windowStart * wordBits + lowestBit(word), best) ? 1 : 0;
      if (++windowStart == open.wordCount()) windowStart = 0;
    }
  }

  /// Warnsdorff's rule: the neighbour with the fewest other ways to be reached needs this edge most.
  Neighbour tightestNeighbour(const Side& side) const {
    Neighbour tightest{};
    int fewest = INT_MAX;
    for (const Neighbour next : edgesAt(side.node, side.leaving)) {
      if (!x.edgeUndecided(next.edge)) continue;
      const int undecided = undecidedAt(next.node, !side.leaving, fewest);
      if (undecided < fewest) tightest = next, fewest = undecided;
    }
    return tightest;
  }

  /// The lower bound has at least this many pieces.
  int pieces() const { return x.requiredNodeCount() - x.requiredEdgeCount(); }
  bool mayJoinPieces() const {
    return x.requiredNodeCount() < x.possibleNodeCount() && pieces() > 1 && pieces() != unjoinable;
  }

  /// The first edge of a shortest way to a required node that required edges do not join to this one, or -1. Without it
  /// a path would wander through most of a large graph.
  int edgeTowardsAnotherPiece(const Side& side, Neighbour preferred) {
    auto& [seen, queue] = scratch<Frontier>();
    seen.reset(x.topology().nodeCount());
    queue.clear();
    const auto reach = [&seen = seen, &queue = queue](int node, int firstEdge) {
      if (!seen.contains(node)) queue.push_back({node, firstEdge});
      seen.add(node);
    };
    reach(side.node, -1);
    std::size_t at = 0;
    for (; at < queue.size(); at++)
      for (const Neighbour next : x.topology().incident(queue[at].node))
        if (x.edgeRequired(next.edge)) reach(next.node, -1);

    reach(preferred.node, preferred.edge);
    for (const Neighbour next : edgesAt(side.node, side.leaving))
      if (x.edgePossible(next.edge)) reach(next.node, next.edge);
    for (; at < queue.size(); at++) {
      const auto [node, firstEdge] = queue[at];
      if (x.nodeRequired(node)) return firstEdge;
      for (const Neighbour next : edgesAt(node, side.leaving))
        if (x.edgePossible(next.edge)) reach(next.node, firstEdge);
    }
    unjoinable = pieces();
    return -1;
  }

  Watchlist openNodes, openEdges;
  /// A word of the nodes.
  int windowStart = 0;
  /// The value of pieces() at which a search for another piece last failed; it is not repeated.
  int unjoinable = 0;
};

}  // namespace

void branch(Home home, GraphVar x) {
  if (!home.failed()) (void)new (home) FailFirst(home, x);
}

void branch(Home home, const GraphVarArgs& x) {
  for (const GraphVar& variable : x) branch(home, variable);
}

}  // namespace Gecode
