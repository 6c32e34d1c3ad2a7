#include "core/basic/quotas.hh"

#include <gecode/graph/facts.hh>

namespace Gecode::Graphs {

namespace {

struct QuotaList {
  struct Quota {
    std::vector<WeighedElement> terms;
    int total;
  };

  std::vector<Quota> quotas;
  /// For each node, and then each edge, the quotas that count it.
  std::vector<std::vector<int>> quotasOf;
};

/// Bounds reasoning on each quota that a change touches.
class Quotas : public UnaryPropagator<GraphView, PC_GRAPH_ANY>, public Relaxable {
 public:
  Quotas(Home home, GraphView x, const std::shared_ptr<QuotaList>& empty)
      : UnaryPropagator(home, x),
        list(home, std::shared_ptr<const QuotaList>(empty)),
        growing(empty.get()),
        openNodes(home, x.topology().nodeCount()),
        openEdges(home, x.topology().edgeCount()) {
    growing->quotasOf.resize(x.topology().nodeCount() + x.topology().edgeCount());
  }
  Quotas(Space& home, Quotas& other)
      : UnaryPropagator(home, other),
        list(home, other.list),
        openNodes(home, other.openNodes),
        openEdges(home, other.openEdges) {}
  Actor* copy(Space& home) override { return new (home) Quotas(home, *this); }
  size_t dispose(Space& home) override {
    (void)UnaryPropagator::dispose(home);
    return sizeof(*this);
  }

  /// Until its first run no clone shares the list.
  bool takesMore() const { return growing != nullptr && !disabled(); }
  void add(std::vector<WeighedElement> terms, int total) {
    for (const WeighedElement& term : terms) {
      (term.elements.areNodes() ? openNodes : openEdges).watch(term.index);
      growing->quotasOf[placeOf(term.elements, term.index)].push_back(static_cast<int>(growing->quotas.size()));
    }
    growing->quotas.push_back({std::move(terms), total});
  }

  void record(Facts& facts) const override {
    const GraphColumns graph = facts.columns(x0);
    for (const QuotaList::Quota& quota : list->quotas) {
      LinearTerms terms;
      for (const WeighedElement& term : quota.terms)
        terms.push_back({graph.first + placeOf(term.elements, term.index), term.weight});
      facts.addRow(LinearRow::equal(std::move(terms), quota.total));
    }
  }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    GraphEdit edit(x0);
    if (std::exchange(growing, nullptr) != nullptr)
      for (const QuotaList::Quota& quota : list->quotas) filter(quota, edit);
    for (int before = -1; before != x0.undecidedCount() && !edit.failed();) {
      before = x0.undecidedCount();
      for (const Elements elements : {Elements::nodes(), Elements::edges()})
        (elements.areNodes() ? openNodes : openEdges).takeDecided(x0, elements, [&](int index, bool) {
          for (const int quota : list->quotasOf[placeOf(elements, index)]) filter(list->quotas[quota], edit);
        });
    }
    GECODE_ME_CHECK(edit.commit(home));
    return openNodes.watched().empty() && openEdges.watched().empty() ? home.ES_SUBSUMED(*this) : ES_FIX;
  }

 private:
  int placeOf(Elements elements, int index) const {
    return index + (elements.areNodes() ? 0 : x0.topology().nodeCount());
  }

  void filter(const QuotaList::Quota& quota, GraphEdit& edit) const {
    static_assert(mostQuotaTerms <= wordBits);
    long long roomAbove = quota.total, roomBelow = -roomAbove;
    Word open = 0;
    for (std::size_t at = 0; at < quota.terms.size(); at++) {
      const auto& [elements, index, weight] = quota.terms[at];
      const bool required = elements.required(x0).contains(index), possible = elements.possible(x0).contains(index);
      if (weight > 0 ? required : possible) roomAbove -= weight;
      if (weight > 0 ? possible : required) roomBelow += weight;
      if (possible && !required) open |= Word{1} << at;
    }
    if (roomAbove < 0 || roomBelow < 0) return edit.fail();
    for (; open != 0; open &= open - 1) {
      const auto& [elements, index, weight] = quota.terms[lowestBit(open)];
      if (std::abs(weight) > roomAbove) elements.decide(edit, index, weight < 0);
      if (std::abs(weight) > roomBelow) elements.decide(edit, index, weight > 0);
    }
  }

  Kept<QuotaList> list;
  QuotaList* growing = nullptr;
  Watchlist openNodes, openEdges;
};

}  // namespace

void postQuota(Home home, GraphView x, std::vector<WeighedElement> terms, int total) {
  Quotas* shared = nullptr;
  for (SubscribedPropagators other(x); other() && shared == nullptr; ++other)
    if (auto* const quotas = dynamic_cast<Quotas*>(&other.propagator()))
      if (quotas->takesMore() && quotas->group() == home.propagatorgroup()) shared = quotas;
  if (shared == nullptr) shared = new (home) Quotas(home, x, std::make_shared<QuotaList>());
  shared->add(std::move(terms), total);
}

}  // namespace Gecode::Graphs
