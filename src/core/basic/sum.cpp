#include <cstdlib>
#include <gecode/graph/basic.hh>
#include <gecode/graph/facts.hh>

#include "core/basic/quotas.hh"
#include "core/var/arguments.hh"
#include "core/var/elements.hh"

namespace Gecode {

namespace {

using namespace Graphs;
using Int::IntView;

/// The nodes and edges that have a weight, by falling magnitude.
struct Terms {
  using Term = WeighedElement;

  Terms(const Topology& graph, const GraphWeights& weights) : weights(weights) {
    for (int node = 0; node < graph.nodeCount(); node++)
      if (weights.node(node) != 0) sorted.push_back({Elements::nodes(), node, weights.node(node)});
    onNodes = !sorted.empty();
    for (int edge = 0; edge < graph.edgeCount(); edge++)
      if (weights.edge(edge) != 0) sorted.push_back({Elements::edges(), edge, weights.edge(edge)});
    onEdges = !sorted.empty() && !sorted.back().elements.areNodes();
    const auto heavier = [](const Term& a, const Term& b) { return std::abs(a.weight) > std::abs(b.weight); };
    if (!std::is_sorted(sorted.begin(), sorted.end(), heavier)) std::sort(sorted.begin(), sorted.end(), heavier);
  }

  GraphWeights weights;
  std::vector<Term> sorted;
  bool onNodes, onEdges;
};

/// Bounds reasoning on the weight of a graph. A run takes one pass over the words; apart from that each term costs
/// constant time on a whole branch of the search.
class Sum : public MixBinaryPropagator<GraphView, PC_GRAPH_ANY, IntView, Int::PC_INT_BND>, public Relaxable {
 public:
  Sum(Home home, GraphView x, const std::shared_ptr<const Terms>& shared, IntView total)
      : MixBinaryPropagator(home, x, total),
        terms(home, shared),
        openNodes(home, terms->onNodes ? x.topology().nodeCount() : 0),
        openEdges(home, terms->onEdges ? x.topology().edgeCount() : 0) {
    for (const Terms::Term& term : terms->sorted) {
      open(term).watch(term.index);
      (term.weight < 0 ? least : most) += term.weight;
    }
  }
  Sum(Space& home, Sum& other)
      : MixBinaryPropagator(home, other),
        terms(home, other.terms),
        openNodes(home, other.openNodes),
        openEdges(home, other.openEdges),
        least(other.least),
        most(other.most),
        heaviest(other.heaviest) {}
  Actor* copy(Space& home) override { return new (home) Sum(home, *this); }
  size_t dispose(Space& home) override {
    (void)MixBinaryPropagator::dispose(home);
    return sizeof(*this);
  }

  void record(Facts& facts) const override { facts.addSum(x0, terms->weights, x1); }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    for (;;) {
      openNodes.takeDecided(x0, Elements::nodes(), [&](int node, bool in) { account(terms->weights.node(node), in); });
      openEdges.takeDecided(x0, Elements::edges(), [&](int edge, bool in) { account(terms->weights.edge(edge), in); });
      GECODE_ME_CHECK(x1.gq(home, least));
      GECODE_ME_CHECK(x1.lq(home, most));
      if (least == most) return home.ES_SUBSUMED(*this);
      const ModEvent event = decideHeavyTerms(home);
      GECODE_ME_CHECK(event);
      if (event == ME_GRAPH_NONE) return ES_FIX;
    }
  }

 private:
  Watchlist& open(const Terms::Term& term) { return term.elements.areNodes() ? openNodes : openEdges; }

  void account(int weight, bool included) {
    if (included == (weight > 0))
      least += std::abs(weight);
    else
      most -= std::abs(weight);
  }

  /// A term that outweighs the room above the least sum, or below the greatest, has only one way to go.
  ModEvent decideHeavyTerms(Space& home) {
    const long long roomAbove = x1.max() - least, roomBelow = most - x1.min();
    GraphEdit edit(x0);
    for (; heaviest < terms->sorted.size(); heaviest++) {
      const Terms::Term& term = terms->sorted[heaviest];
      const int magnitude = std::abs(term.weight);
      if (magnitude <= std::min(roomAbove, roomBelow)) break;
      if (!open(term).watched().contains(term.index)) continue;
      if (magnitude > roomAbove) term.elements.decide(edit, term.index, term.weight < 0);
      if (magnitude > roomBelow) term.elements.decide(edit, term.index, term.weight > 0);
    }
    return edit.commit(home);
  }

  Kept<Terms> terms;
  Watchlist openNodes, openEdges;
  long long least = 0, most = 0;
  /// All terms before this one are decided.
  std::size_t heaviest = 0;
};

/// Weight 1 for the members of `among`.
std::vector<int> indicator(int size, const IntSet& among, const char* location) {
  if (among.size() > 0 && (among.min() < 0 || among.max() >= size))
    throw OutOfLimits(location, "The reference graph does not have all that is to be counted");
  std::vector<int> weights(size);
  for (IntSetValues member(among); member(); ++member) weights[member.val()] = 1;
  return weights;
}

}  // namespace

void weights(Home home, GraphVar x, const GraphWeights& weights, IntVar total) {
  weights.check(x.graph(), "weights");
  GECODE_POST;
  const auto terms = std::make_shared<const Terms>(x.topology(), weights);
  if (total.assigned() && terms->sorted.size() <= mostQuotaTerms) return postQuota(home, x, terms->sorted, total.val());
  (void)new (home) Sum(home, x, terms, total);
}

void nodeCount(Home home, GraphVar x, IntVar count) {
  weights(home, x, {std::vector<int>(x.topology().nodeCount(), 1), std::vector<int>()}, count);
}
void nodeCount(Home home, GraphVar x, const IntSet& among, IntVar count) {
  weights(home, x, {indicator(x.topology().nodeCount(), among, "nodeCount"), std::vector<int>()}, count);
}
void edgeCount(Home home, GraphVar x, IntVar count) {
  weights(home, x, {std::vector<int>(), std::vector<int>(x.topology().edgeCount(), 1)}, count);
}
void edgeCount(Home home, GraphVar x, const IntSet& among, IntVar count) {
  weights(home, x, {std::vector<int>(), indicator(x.topology().edgeCount(), among, "edgeCount")}, count);
}

}  // namespace Gecode
