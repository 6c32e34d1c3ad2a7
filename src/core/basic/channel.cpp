#include <gecode/graph/basic.hh>
#include <gecode/graph/exception.hh>
#include <gecode/graph/facts.hh>

#include "core/algorithm/scratch.hh"
#include "core/var/elements.hh"
#include "core/var/space-array.hh"

namespace Gecode {

namespace {

using namespace Graphs;
using Int::BoolView;
using Set::SetView;

/// Ties nodes or edges to Boolean variables. Changes of the graph are found a word at a time. The Booleans are read
/// only when one of them changed: advisors would spare that, but would double the cost of every clone.
class BoolChannel : public Propagator, public Relaxable {
 public:
  BoolChannel(Home home, GraphView x, Elements elements, const BoolVarArgs& has)
      : Propagator(home),
        x(x),
        elements(elements),
        open(home, has.size()),
        links(spaceArray<Link>(home, has.size())),
        linkCount(has.size()),
        openCount(has.size()),
        repeats(same(has)) {
    open.watchAll();
    for (int i = 0; i < linkCount; i++) links[i] = {has[i], i};
    x.subscribe(home, *this, PC_GRAPH_ANY);
    for (int i = 0; i < linkCount; i++) links[i].has.subscribe(home, *this, Int::PC_BOOL_VAL);
  }
  /// Copies only the links that are still open.
  BoolChannel(Space& home, BoolChannel& other)
      : Propagator(home, other),
        elements(other.elements),
        open(home, other.open),
        links(spaceArray<Link>(home, other.openCount)),
        linkCount(0),
        openCount(other.openCount),
        repeats(other.repeats) {
    x.update(home, other.x);
    for (int i = 0; i < other.linkCount; i++) {
      if (!open.watched().contains(other.links[i].index)) continue;
      links[linkCount].index = other.links[i].index;
      links[linkCount++].has.update(home, other.links[i].has);
    }
  }
  Actor* copy(Space& home) override { return new (home) BoolChannel(home, *this); }
  PropCost cost(const Space&, const ModEventDelta&) const override { return PropCost::ternary(PropCost::HI); }
  void reschedule(Space& home) override {
    x.reschedule(home, *this, PC_GRAPH_ANY);
    BoolView::schedule(home, *this, Int::ME_BOOL_VAL);
  }
  size_t dispose(Space& home) override {
    x.cancel(home, *this, PC_GRAPH_ANY);
    for (int i = 0; i < linkCount; i++) links[i].has.cancel(home, *this, Int::PC_BOOL_VAL);
    (void)Propagator::dispose(home);
    return sizeof(*this);
  }

  void record(Facts& facts) const override {
    const GraphColumns graph = facts.columns(x);
    std::vector<std::pair<Column, Column>> equal;
    for (const Link* link = links; link != links + linkCount; link++)
      equal.emplace_back(facts.column(link->has),
                         elements.areNodes() ? graph.node(link->index) : graph.edge(link->index));
    facts.add([equal = std::move(equal)](LinearProgram& program) {
      for (const auto& [boolean, element] : equal) program.define(boolean, {{element}});
    });
  }

  ExecStatus propagate(Space& home, const ModEventDelta& events) override {
    if (BoolView::me(events) != Int::ME_BOOL_NONE) GECODE_ME_CHECK(tellGraph(home));
    GECODE_ES_CHECK(tellBooleans(home));
    if (openCount == 0) return home.ES_SUBSUMED(*this);
    return repeats ? ES_NOFIX : ES_FIX;
  }

 private:
  struct Link {
    BoolView has;
    int index = 0;
  };

  ModEvent tellGraph(Space& home) {
    GraphEdit edit(x);
    const BitSpan watched = open.watched();
    for (const Link* link = links; link != links + linkCount; link++)
      if (watched.contains(link->index) && link->has.assigned()) elements.decide(edit, link->index, link->has.one());
    return edit.commit(home);
  }

  ExecStatus tellBooleans(Space& home) {
    bool failed = false;
    Link* link = links;
    open.takeDecided(x, elements, [&](int index, bool included) {
      link = std::lower_bound(link, links + linkCount, index, [](const Link& l, int i) { return l.index < i; });
      failed = failed || me_failed(link->has.eq(home, included ? 1 : 0));
      openCount--;
    });
    return failed ? ES_FAILED : ES_OK;
  }

  GraphView x;
  Elements elements;
  Watchlist open;
  /// By increasing index.
  Link* links;
  int linkCount, openCount;
  /// Whether one Boolean stands for several elements, so that setting it has further consequences.
  bool repeats;
};

/// The members of a BitSpan as one of Gecode's range iterators.
class BitRanges {
 public:
  explicit BitRanges(BitSpan set) : set(set) { ++*this; }
  bool operator()() const { return first < set.size(); }
  void operator++() {
    first = end = set.next(end);
    while (end < set.size()) {
      const Word absent = ~set.words()[wordOf(end)] >> (end % wordBits);
      end += absent != 0 ? lowestBit(absent) : wordBits - end % wordBits;
      if (absent != 0) break;
    }
  }
  int min() const { return first; }
  int max() const { return end - 1; }
  unsigned int width() const { return end - first; }

 private:
  BitSpan set;
  int first = 0, end = 0;
};

/// Ties nodes or edges to a set variable within their range. Linear in the words and in the set's ranges.
class SetChannel : public MixBinaryPropagator<GraphView, PC_GRAPH_ANY, SetView, Set::PC_SET_ANY>, public Relaxable {
 public:
  SetChannel(Home home, GraphView x, Elements elements, SetView set)
      : MixBinaryPropagator(home, x, set), elements(elements) {}
  SetChannel(Space& home, SetChannel& other) : MixBinaryPropagator(home, other), elements(other.elements) {}
  Actor* copy(Space& home) override { return new (home) SetChannel(home, *this); }
  PropCost cost(const Space&, const ModEventDelta&) const override { return PropCost::ternary(PropCost::HI); }
  size_t dispose(Space& home) override {
    (void)MixBinaryPropagator::dispose(home);
    return sizeof(*this);
  }

  void record(Facts& facts) const override { facts.columns(x0); }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    BitRanges required(elements.required(x0)), possible(elements.possible(x0));
    GECODE_ME_CHECK(x1.includeI(home, required));
    GECODE_ME_CHECK(x1.intersectI(home, possible));
    GraphEdit edit(x0);
    elements.include(edit, asBits(Set::GlbRanges<SetView>(x1)));
    elements.keep(edit, asBits(Set::LubRanges<SetView>(x1)));
    GECODE_ME_CHECK(edit.commit(home));
    // A node decides no other node, and an edge no other edge: both sides now agree.
    return x1.assigned() ? home.ES_SUBSUMED(*this) : ES_FIX;
  }

 private:
  struct Scratch {
    Bitset bits;
  };

  template <class Ranges>
  BitSpan asBits(Ranges range) const {
    Bitset& bits = scratch<Scratch>().bits;
    bits.reset(elements.size(x0));
    for (; range(); ++range) {
      const unsigned first = wordOf(range.min()), last = wordOf(range.max());
      for (unsigned at = first; at <= last; at++)
        bits.words()[at] |= (at == first ? ~(maskOf(range.min()) - 1) : ~Word{0}) &
                            (at == last ? 2 * maskOf(range.max()) - 1 : ~Word{0});
    }
    return bits;
  }

  Elements elements;
};

void postChannel(Home home, const GraphVar& x, Elements elements, const BoolVarArgs& has, const char* location) {
  if (has.size() != elements.size(x)) throw ArgumentSizeMismatch(location);
  GECODE_POST;
  if (has.size() > 0) (void)new (home) BoolChannel(home, x, elements, has);
}

void postChannel(Home home, const GraphVar& x, Elements elements, const SetVar& set) {
  GECODE_POST;
  (void)new (home) SetChannel(home, x, elements, set);
}

}  // namespace

void channelNodes(Home home, GraphVar x, const BoolVarArgs& has) {
  postChannel(home, x, Elements::nodes(), has, "channelNodes");
}
void channelEdges(Home home, GraphVar x, const BoolVarArgs& has) {
  postChannel(home, x, Elements::edges(), has, "channelEdges");
}
void channelNodes(Home home, GraphVar x, SetVar nodes) { postChannel(home, x, Elements::nodes(), nodes); }
void channelEdges(Home home, GraphVar x, SetVar edges) { postChannel(home, x, Elements::edges(), edges); }

}  // namespace Gecode
