#include "core/match/propagators.hh"

#include "core/algorithm/scratch.hh"
#include "core/match/rules.hh"

namespace Gecode::Graphs {

namespace {

struct PropagationMemory {
  BondRow bonds;
  std::vector<int> doomed;
  std::vector<char> changed;
};

ExecStatus failAt(const MatchProblem& problem, int node) {
  problem.failures[node].fetch_add(1, std::memory_order_relaxed);
  return ES_FAILED;
}

/// Once a node is fixed, keeps for every other node the images that its bond allows. This alone decides whether an
/// assigned map is a match. O(n) row operations for each fixed node.
class ForwardCheck : public MapPropagator<PC_MAP_FIXED> {
 public:
  ForwardCheck(Home home, MapView f, const std::shared_ptr<const MatchProblem>& problem)
      : MapPropagator(home, f, PropCost::binary(PropCost::LO)), problem(problem.get()) {
    if (f.varimp()->context()->problem != problem) owner = {home, problem};
  }
  ForwardCheck(Space& home, ForwardCheck& other)
      : MapPropagator(home, other), problem(other.problem), owner(home, other.owner), checked(other.checked) {}
  Actor* copy(Space& home) override { return new (home) ForwardCheck(home, *this); }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    MapEdit edit(home, f);
    BondRow& bonds = scratch<PropagationMemory>().bonds;
    bonds.reset(*problem);
    for (; checked < f.fixedCount(); checked++) {
      const int node = f.fixedNode(checked), image = f.image(node);
      const Reach& reach = problem->reach(image);
      const Bond* const bondTo = bonds.from(node);
      const bool onlyItself = problem->isSparse() && reach.allowed(0).size() == 1;
      for (int other = 0; other < f.nodeCount(); other++) {
        if (other == node || (onlyItself && bondTo[other].apart() && !f.contains(other, image))) continue;
        if (!restrict(edit, other, bondTo[other], image, reach)) return failAt(*problem, other);
      }
    }
    GECODE_ME_CHECK(edit.commit());
    return f.assigned() ? home.ES_SUBSUMED(*this) : ES_FIX;
  }

 private:
  bool restrict(MapEdit& edit, int node, Bond bond, int image, const Reach& reach) {
    const MapDomain values = reach.allowed(bond.relation());
    if (!problem->isSparse()) {
      if (!edit.keep(node, values)) return false;
      if (!bond.ordered()) return true;
      const MapDomain later(BitSpan(problem->successors(image), f.valueCount()));
      return bond.later() ? edit.keep(node, later) : edit.remove(node, later);
    }
    if (bond.relation() != 0 && !edit.keep(node, values)) return false;
    // Taking a few values from a large shared bitset would copy it. The pair is checked when that node is fixed.
    if (problem->filter == MatchFilter::Auto && !f.domain(node).isList()) return true;
    if (bond.relation() == 0 && !(values.size() == 1 ? edit.remove(node, image) : edit.remove(node, values)))
      return false;
    return !bond.ordered() || removeIf(f, edit, node, scratch<PropagationMemory>().doomed,
                                       [&](int value) { return !problem->inOrder(bond, image, value); });
  }

  const MatchProblem* problem;
  /// Null for a variable's first match, whose problem the variable keeps.
  Kept<MatchProblem> owner;
  int checked = 0;
};

/// The problem with the groups on which its filter checks a rule.
struct Neighbourhoods {
  std::shared_ptr<const MatchProblem> problem;
  std::vector<std::vector<Group>> around;
};

/// C2 to C5 and LAD: a value stays only while every group around its node has enough images around the value.
class NeighbourhoodRule : public MapPropagator<PC_MAP_DOM> {
 public:
  NeighbourhoodRule(Home home, MapView f, const std::shared_ptr<const Neighbourhoods>& groups)
      : MapPropagator(home, f, PropCost::cubic(PropCost::HI, f.nodeCount())),
        groups(home, groups),
        sizes(home, f.nodeCount(), 0) {}
  NeighbourhoodRule(Space& home, NeighbourhoodRule& other)
      : MapPropagator(home, other), groups(home, other.groups), sizes(home, other.sizes) {}
  Actor* copy(Space& home) override { return new (home) NeighbourhoodRule(home, *this); }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    if (f.assigned()) return home.ES_SUBSUMED(*this);
    PropagationMemory& memory = scratch<PropagationMemory>();
    memory.changed.resize(f.nodeCount());
    for (int node = 0; node < f.nodeCount(); node++)
      memory.changed[node] = static_cast<char>(std::exchange(sizes[node], f.size(node)) != f.size(node));
    MapEdit edit(home, f);
    for (int node = 0; node < f.nodeCount(); node++)
      for (const Group& group : groups->around[node])
        if (std::any_of(group.begin(), group.end(), [&](const Link& link) { return memory.changed[link.node] != 0; }) &&
            !removeIf(f, edit, node, memory.doomed, [&](int value) { return !supports(group, value); }))
          return failAt(*groups->problem, node);
    GECODE_ME_CHECK(edit.commit());
    return ES_NOFIX;
  }

 private:
  bool supports(const Group& group, int value) const {
    const Reach& reach = groups->problem->reach(value);
    std::int64_t work = 0;
    return groups->problem->filter == MatchFilter::Lad ? hasDistinctImages(group, f, reach, work)
                                                       : hasEnoughImages(group, f, reach);
  }

  Kept<Neighbourhoods> groups;
  /// The sizes of the domains at the last run.
  SpaceNumbers sizes;
};

/// C1: removes the images of fixed nodes, and at higher levels the values of Hall sets.
class Distinct : public MapPropagator<PC_MAP_DOM> {
 public:
  Distinct(Home home, MapView f, IntPropLevel level)
      : MapPropagator(home, f, PropCost::quadratic(level == IPL_DOM ? PropCost::HI : PropCost::LO, f.nodeCount())),
        level(level) {}
  Distinct(Space& home, Distinct& other) : MapPropagator(home, other), level(other.level), checked(other.checked) {}
  Actor* copy(Space& home) override { return new (home) Distinct(home, *this); }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    MapEdit edit(home, f);
    for (; checked < f.fixedCount(); checked++) {
      const int node = f.fixedNode(checked), image = f.image(node);
      for (int other = 0; other < f.nodeCount(); other++)
        if (other != node && !edit.remove(other, image)) return ES_FAILED;
    }
    const bool decided = f.assigned();
    if (level == IPL_DOM ? !removeUnmatchedValues(f, edit) : level != IPL_VAL && !removeCountedHallSets(f, edit))
      return ES_FAILED;
    GECODE_ME_CHECK(edit.commit());
    return decided ? home.ES_SUBSUMED(*this) : ES_NOFIX;
  }

 private:
  IntPropLevel level;
  int checked = 0;
};

}  // namespace

void postDistinct(Home home, MapView f, IntPropLevel level) { (void)new (home) Distinct(home, f, vbd(level)); }

unsigned postMatchPropagators(Home home, const std::shared_ptr<const MatchProblem>& problem, MapView f,
                              IntPropLevel allDifferent) {
  (void)new (home) ForwardCheck(home, f, problem);
  unsigned posted = 1;
  // Auto leaves Hall sets to the look-ahead, unless asked.
  const bool isAuto = problem->filter == MatchFilter::Auto;
  if (vbd(allDifferent) != IPL_VAL && !(isAuto && vbd(allDifferent) == IPL_DEF)) {
    postDistinct(home, f, allDifferent);
    posted++;
  }
  if (isAuto || problem->filter == MatchFilter::AllDiff) return posted;
  const auto groups = std::make_shared<Neighbourhoods>();
  groups->problem = problem;
  for (int node = 0; node < f.nodeCount(); node++) groups->around.push_back(groupsAround(*problem, f, node));
  (void)new (home) NeighbourhoodRule(home, f, groups);
  return posted + 1;
}

}  // namespace Gecode::Graphs
