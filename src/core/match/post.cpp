#include <gecode/graph/exception.hh>
#include <gecode/graph/view.hh>

#include "core/algorithm/scratch.hh"
#include "core/match/look-ahead-state.hh"
#include "core/match/rules.hh"

namespace Gecode {

namespace Graphs {

namespace {

/// A MapDomain as one of Gecode's range iterators.
class DomainRanges {
 public:
  explicit DomainRanges(const MapDomain& domain) : at(domain.begin()), end(domain.end()) { ++*this; }
  bool operator()() const { return first <= last; }
  void operator++() {
    first = at == end ? 0 : *at;
    for (last = first - 1; at != end && *at == last + 1; ++at) last++;
  }
  int min() const { return first; }
  int max() const { return last; }
  unsigned width() const { return last - first + 1; }

 private:
  MapDomain::Iterator at, end;
  int first = 0, last = -1;
};

struct ChannelMemory {
  std::vector<int> values;
};

/// Keeps the domain of each node equal to that of its integer variable. It looks only at those whose size changed.
class MapChannel : public MapPropagator {
 public:
  MapChannel(Home home, MapView f, const IntVarArgs& variables)
      : MapPropagator(home, f, PC_MAP_DOM, PropCost::linear(PropCost::HI, f.nodeCount())),
        images(home, variables),
        sizes(home, f.nodeCount(), 0) {
    images.subscribe(home, *this, Int::PC_INT_DOM);
  }
  MapChannel(Space& home, MapChannel& other) : MapPropagator(home, other), sizes(home, other.sizes) {
    images.update(home, other.images);
  }
  Actor* copy(Space& home) override { return new (home) MapChannel(home, *this); }
  size_t dispose(Space& home) override {
    images.cancel(home, *this, Int::PC_INT_DOM);
    MapPropagator::dispose(home);
    return sizeof(*this);
  }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    // One variable may stand for several nodes, so a pass can undo the last.
    for (bool changed = true; std::exchange(changed, false);) {
      for (int node = 0; node < f.nodeCount(); node++) {
        if (sizes[node] == f.size(node) && sizes[node] == static_cast<int>(images[node].size())) continue;
        GECODE_ES_CHECK(equate(home, node));
        sizes[node] = f.size(node);
        changed = true;
      }
    }
    return f.assigned() ? home.ES_SUBSUMED(*this) : ES_FIX;
  }

 private:
  bool followsFromMatch() const override {
    return std::all_of(images.begin(), images.end(),
                       [](Int::IntView image) { return image.assigned() || image.degree() == 1; });
  }

  ExecStatus equate(Space& home, int node) {
    if (sizes[node] != f.size(node)) {
      DomainRanges possible(f.domain(node));
      GECODE_ME_CHECK(sizes[node] == static_cast<int>(images[node].size())
                          ? images[node].narrow_r(home, possible, false)
                          : images[node].inter_r(home, possible, false));
    }
    if (static_cast<int>(images[node].size()) == f.size(node)) return ES_OK;
    std::vector<int>& values = scratch<ChannelMemory>().values;
    values.clear();
    for (Int::ViewValues<Int::IntView> value(images[node]); value(); ++value) values.push_back(value.val());
    GECODE_ME_CHECK(f.keep(home, node, MapDomain(values)));
    return ES_OK;
  }

  ViewArray<Int::IntView> images;
  /// The size of both domains when they were last equal.
  SpaceNumbers sizes;
};

class ImageCheck : public MapPropagator {
 public:
  using Condition = std::function<bool(const std::vector<int>&)>;

  ImageCheck(Home home, MapView f, Condition holds)
      : MapPropagator(home, f, PC_MAP_VAL, PropCost::linear(PropCost::HI, f.nodeCount())),
        holds(home, std::move(holds)) {}
  ImageCheck(Space& home, ImageCheck& other) : MapPropagator(home, other), holds(home, other.holds) {}
  Actor* copy(Space& home) override { return new (home) ImageCheck(home, *this); }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    if (!f.assigned()) return ES_FIX;
    return (*holds)(f.images()) ? home.ES_SUBSUMED(*this) : ES_FAILED;
  }

 private:
  Kept<Condition> holds;
};

void checkMapNode(const MapVar& f, int node) {
  if (node < 0 || node >= f.nodeCount()) throw OutOfLimits("dom", "The map has no such node");
}

void checkMatch(const ReferenceGraph& pattern, const ReferenceGraph& target, const MapVar& f,
                const MatchOptions& options, bool variablePattern) {
  const int values = target.nodeCount();
  if (pattern.isDirected() != target.isDirected())
    throw GraphMismatch("match", "One graph is directed and the other is not");
  if (f.nodeCount() != pattern.nodeCount() ||
      (f.valueCount() != values && !(variablePattern && f.valueCount() == values + 1)))
    throw GraphMismatch("match", "The map's sizes are not those of the graphs");
  if (options.radius < 1) throw OutOfLimits("match", "The radius must be at least 1");
  if (variablePattern && options.symmetry != MatchSymmetry::Keep)
    throw IllegalArgument("match", "The symmetries of a variable pattern cannot be broken");
  if (!options.hint.empty() && options.hint.size() != static_cast<std::size_t>(f.nodeCount()))
    throw ArgumentSizeMismatch("match");
  if (options.rivals.empty()) return;
  if (options.rivals.size() != static_cast<std::size_t>(values)) throw ArgumentSizeMismatch("match");
  for (int value = 0; value < values; value++) {
    const int rival = options.rivals[value];
    if (rival != -1 && (rival < 0 || rival >= values || rival == value || options.rivals[rival] != value))
      throw IllegalArgument("match", "Rivals must come in pairs");
  }
}

GraphVar fixedGraph(Space& home, const ReferenceGraph& graph) {
  const GraphVar whole(home, graph);
  GraphEdit edit(whole);
  edit.includeNodes(whole.lub().nodes());
  edit.includeEdges(whole.lub().edges());
  (void)edit.commit(home);
  return whole;
}

/// Posts a match of fixed graphs. The first on a variable has the look-ahead, and guides its branchers.
ExecStatus postFixedMatch(Home home, const ReferenceGraph& pattern, const ReferenceGraph& target, MapView f,
                          MatchOptions options, IntPropLevel level) {
  const bool guides = f.varimp()->context() == nullptr;
  if (options.symmetry == MatchSymmetry::Exploit && (!guides || f.degree() > 0)) options.symmetry = MatchSymmetry::Keep;
  const auto problem = std::make_shared<MatchProblem>(pattern, target, options);
  if (guides) f.varimp()->setContext({pattern, target, problem});
  Frontier witness;
  GECODE_ES_CHECK(prepareMatch(home, *problem, f, options, vbd(level) != IPL_VAL, witness));
  postMatchPropagators(home, problem, f, options.allDifferent, level);
  if (guides && (vbd(level) == IPL_DEF ? options.filter == MatchFilter::Auto : vbd(level) != IPL_VAL))
    postLookAhead(home, f, witness);
  return ES_OK;
}

}  // namespace

}  // namespace Graphs

void dom(Home home, MapVar f, int node, int image) {
  Graphs::checkMapNode(f, node);
  GECODE_POST;
  GECODE_ME_FAIL(MapView(f).assign(home, node, image));
}

void dom(Home home, MapVar f, int node, const IntSet& images) {
  Graphs::checkMapNode(f, node);
  GECODE_POST;
  Graphs::MapEdit edit(home, f);
  std::vector<int> doomed;
  Graphs::removeIf(f, edit, node, doomed, [&](int value) { return !images.in(value); });
  GECODE_ME_FAIL(edit.commit());
}

void channel(Home home, MapVar f, const IntVarArgs& images) {
  if (images.size() != f.nodeCount()) throw Graphs::ArgumentSizeMismatch("channel");
  GECODE_POST;
  (void)new (home) Graphs::MapChannel(home, f, images);
}

void checkImages(Home home, MapVar f, std::function<bool(const std::vector<int>&)> holds) {
  if (!holds) throw InvalidFunction("checkImages");
  GECODE_POST;
  (void)new (home) Graphs::ImageCheck(home, f, std::move(holds));
}

void distinct(Home home, MapVar f, IntPropLevel level) {
  GECODE_POST;
  Graphs::postDistinct(home, f, level);
}

void match(Home home, const ReferenceGraph& pattern, const ReferenceGraph& target, MapVar f,
           const MatchOptions& options, IntPropLevel level) {
  Graphs::checkMatch(pattern, target, f, options, false);
  GECODE_POST;
  GECODE_ES_FAIL(Graphs::postFixedMatch(home, pattern, target, f, options, level));
}

void match(Home home, const ReferenceGraph& pattern, GraphVar target, MapVar f, const MatchOptions& options,
           IntPropLevel level) {
  Graphs::checkMatch(pattern, target.graph(), f, options, false);
  GECODE_POST;
  // What occurs in a value of the target occurs, though perhaps not induced, in its reference graph.
  MatchOptions relaxed = options;
  relaxed.induced = false;
  GECODE_ES_FAIL(Graphs::postFixedMatch(home, pattern, target.graph(), f, relaxed, level));
  Graphs::postVariableMatch(home, Graphs::fixedGraph(home, pattern), target, f, options);
}

void match(Home home, GraphVar pattern, const ReferenceGraph& target, MapVar f, const MatchOptions& options) {
  Graphs::checkMatch(pattern.graph(), target, f, options, true);
  if (!home.failed()) match(home, pattern, Graphs::fixedGraph(home, target), f, options);
}

void match(Home home, GraphVar pattern, GraphVar target, MapVar f, const MatchOptions& options) {
  Graphs::checkMatch(pattern.graph(), target.graph(), f, options, true);
  GECODE_POST;
  if (f.varimp()->context() == nullptr) f.varimp()->setContext({pattern.graph(), target.graph(), nullptr});
  Graphs::postVariableMatch(home, pattern, target, f, options);
}

}  // namespace Gecode
