#include "core/match/propagators.hh"

#include <gecode/graph/stop.hh>

#include "core/algorithm/scratch.hh"
#include "core/match/look-ahead-state.hh"
#include "core/match/rules.hh"
#include "core/match/tuning.hh"
#include "core/relaxation/recording.hh"

namespace Gecode::Graphs {

namespace {

struct PropagationMemory {
  ConstraintRow constraints;
  std::vector<int> doomed;
  std::vector<char> changed;
  Marks taken;
};

ExecStatus failAt(const MatchProblem& problem, int node) {
  problem.failures[node].fetch_add(1, std::memory_order_relaxed);
  return ES_FAILED;
}

/// A propagator of one match().
class MatchPropagator : public MapPropagator {
 protected:
  MatchPropagator(Home home, MapView f, PropCond condition, PropCost price,
                  const std::shared_ptr<const MatchProblem>& given)
      : MapPropagator(home, f, condition, price), problem(given.get()) {
    if (problemOf(f) != problem) owner = {home, given};
  }
  MatchPropagator(Space& home, MatchPropagator& other)
      : MapPropagator(home, other), problem(other.problem), owner(home, other.owner) {}

  bool followsFromMatch() const override { return !owner; }

  const MatchProblem* problem;

 private:
  /// Null for a variable's first match, whose problem the variable keeps.
  Kept<MatchProblem> owner;
};

/// Once a node is fixed, keeps for every other node the images that their constraint allows. This alone decides whether
/// an assigned map is a match. O(n) row operations for each fixed node.
class ForwardCheck : public MatchPropagator, public Relaxable {
 public:
  ForwardCheck(Home home, MapView f, const std::shared_ptr<const MatchProblem>& problem)
      : MatchPropagator(home, f, PC_MAP_FIXED, PropCost::binary(PropCost::LO), problem) {}
  ForwardCheck(Space& home, ForwardCheck& other) : MatchPropagator(home, other), checked(other.checked) {}
  Actor* copy(Space& home) override { return new (home) ForwardCheck(home, *this); }
  void record(Facts& facts) const override { static_cast<Recorder&>(facts).maps.emplace_back(f, GraphVar()); }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    MapEdit edit(home, f);
    scratch<PropagationMemory>().constraints.reset(*problem);
    StopPoll poll;
    const bool inWaves = problem->isSparse() && problem->filter == MatchFilter::Auto && !problem->induced;
    while (checked < f.fixedCount()) {
      const int waiting = f.fixedCount() - checked;
      if (f.assigned() && waiting > MatchTuning::mostForwardChecks) break;
      const bool together = inWaves && waiting * std::int64_t{f.nodeCount()} > MatchTuning::leastWaveSize;
      const ExecStatus status = together ? checkWave(edit, poll) : checkFrom(f.fixedNode(checked), edit, poll);
      if (status == ES_FAILED) return ES_FAILED;
      if (status == ES_NOFIX) break;
      checked += together ? waiting : 1;
    }
    if (f.assigned() && checked < f.nodeCount() && !problem->admits(f.images())) return ES_FAILED;
    if (LookAheadState* const state = LookAheadState::of(f); state != nullptr && followsFromMatch())
      state->checkedCount = checked;
    GECODE_ME_CHECK(edit.commit());
    return f.assigned() ? home.ES_SUBSUMED(*this) : ES_FIX;
  }

 private:
  /// Gives ES_FIX when it is through, and ES_NOFIX if it was stopped.
  ExecStatus checkFrom(int node, MapEdit& edit, StopPoll& poll) {
    const int image = f.image(node);
    const Supports& supports = problem->supports(image);
    const PairConstraint* const constraintTo = scratch<PropagationMemory>().constraints.from(node);
    if (problem->isSparse() && !keepRelated(node, supports, edit)) return failAt(*problem, node);
    const bool onlyItself = problem->isSparse() && supports.allowed(0).size() == 1;
    for (int other = 0; other < f.nodeCount(); other++) {
      if (other == node || (onlyItself && constraintTo[other].apart() && !f.contains(other, image))) continue;
      if (poll(1 + f.size(other) / wordBits)) return ES_NOFIX;
      if (!restrict(edit, other, constraintTo[other], image, supports)) return failAt(*problem, other);
    }
    return poll(f.nodeCount() / 4) ? ES_NOFIX : ES_FIX;
  }

  /// As checkFrom() for all the nodes that wait, with one pass over the other nodes.
  ExecStatus checkWave(MapEdit& edit, StopPoll& poll) {
    PropagationMemory& memory = scratch<PropagationMemory>();
    memory.taken.reset(f.valueCount());
    memory.changed.assign(f.nodeCount(), 0);
    for (int at = checked, end = f.fixedCount(); at < end; at++) {
      const int node = f.fixedNode(at), image = f.image(node);
      const Supports& supports = problem->supports(image);
      if (poll(1 + problem->targetNeighbours.degree(image))) return ES_NOFIX;
      if (memory.taken.contains(image) || !keepRelated(node, supports, edit)) return failAt(*problem, node);
      for (const auto& [other, constraint] : problem->links(node))
        if (constraint.ordered() && !restrict(edit, other, constraint, image, supports)) return failAt(*problem, other);
      for (const int value : supports.allowed(0)) memory.taken.add(value);
      memory.changed[node] = 1;
    }
    const auto taken = [&](int value) { return memory.taken.contains(value); };
    for (int node = 0; node < f.nodeCount(); node++)
      if (memory.changed[node] == 0 && f.domain(node).isList() && !removeIf(f, edit, node, memory.doomed, taken))
        return failAt(*problem, node);
    return poll(f.nodeCount()) ? ES_NOFIX : ES_FIX;
  }

  /// In a sparse problem. The leaves of a hub are narrowed together, and so go on sharing their domain.
  bool keepRelated(int node, const Supports& supports, MapEdit& edit) const {
    std::vector<int>& alike = scratch<PropagationMemory>().doomed;
    const std::vector<Link>& links = problem->links(node);
    for (auto link = links.begin(); link != links.end();) {
      const int relation = link->constraint.relation();
      for (alike.clear(); link != links.end() && link->constraint.relation() == relation; ++link)
        alike.push_back(link->node);
      if (relation != 0 && !edit.keepForAll(alike, supports.allowed(relation))) return false;
    }
    return true;
  }

  bool restrict(MapEdit& edit, int node, PairConstraint constraint, int image, const Supports& supports) {
    const MapDomain values = supports.allowed(constraint.relation());
    if (!problem->isSparse()) {
      if (!edit.keep(node, values)) return false;
      if (!constraint.ordered()) return true;
      const MapDomain later(BitSpan(problem->successors(image), f.valueCount()));
      return constraint.later() ? edit.keep(node, later) : edit.remove(node, later);
    }
    // Taking a few values from a large shared bitset would copy it. The pair is checked when that node is fixed.
    if (problem->filter == MatchFilter::Auto && !f.domain(node).isList()) return true;
    if (constraint.relation() == 0 && !(values.size() == 1 ? edit.remove(node, image) : edit.remove(node, values)))
      return false;
    return !constraint.ordered() || removeIf(f, edit, node, scratch<PropagationMemory>().doomed,
                                             [&](int value) { return !problem->inOrder(constraint, image, value); });
  }

  int checked = 0;
};

/// For each node, the groups on which the filter checks a rule.
using Neighbourhoods = std::vector<std::vector<Group>>;

/// C2 to C5 and LAD: a value stays only while every group around its node has enough images around the value.
class NeighbourhoodRule : public MatchPropagator {
 public:
  NeighbourhoodRule(Home home, MapView f, const std::shared_ptr<const MatchProblem>& problem, Neighbourhoods groups)
      : MatchPropagator(home, f, PC_MAP_DOM, PropCost::cubic(PropCost::HI, f.nodeCount()), problem),
        groups(home, std::move(groups)),
        sizes(home, f.nodeCount(), 0) {}
  NeighbourhoodRule(Space& home, NeighbourhoodRule& other)
      : MatchPropagator(home, other), groups(home, other.groups), sizes(home, other.sizes) {}
  Actor* copy(Space& home) override { return new (home) NeighbourhoodRule(home, *this); }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    if (f.assigned()) return home.ES_SUBSUMED(*this);
    PropagationMemory& memory = scratch<PropagationMemory>();
    memory.changed.resize(f.nodeCount());
    for (int node = 0; node < f.nodeCount(); node++)
      memory.changed[node] = static_cast<char>(std::exchange(sizes[node], f.size(node)) != f.size(node));
    MapEdit edit(home, f);
    StopPoll poll;
    bool stopped = false;
    for (int node = 0; node < f.nodeCount() && !stopped; node++)
      for (const Group& group : (*groups)[node]) {
        const auto changed = [&](const Link& link) { return memory.changed[link.node] != 0; };
        const auto lacking = [&](int value) {
          const auto work = static_cast<std::int64_t>(group.size()) * (1 + problem->targetNeighbours.degree(value));
          return !(stopped = stopped || poll(work)) && !isSupported(group, value);
        };
        if (!stopped && std::any_of(group.begin(), group.end(), changed) &&
            !removeIf(f, edit, node, memory.doomed, lacking))
          return failAt(*problem, node);
      }
    GECODE_ME_CHECK(edit.commit());
    return stopped ? ES_FIX : ES_NOFIX;
  }

 private:
  bool isSupported(const Group& group, int value) const {
    const Supports& supports = problem->supports(value);
    std::int64_t work = 0;
    return problem->filter == MatchFilter::Lad ? hasDistinctImages(group, f, supports, work)
                                               : hasEnoughImages(group, f, supports);
  }

  Kept<Neighbourhoods> groups;
  /// The sizes of the domains at the last run.
  SpaceNumbers sizes;
};

/// Keeps only the images that some match uses, by a look-ahead without a limit for each that no match has used yet.
class CompleteFilter : public MatchPropagator {
 public:
  CompleteFilter(Home home, MapView f, const std::shared_ptr<const MatchProblem>& problem)
      : MatchPropagator(home, f, PC_MAP_DOM, PropCost::crazy(PropCost::HI, INT_MAX), problem) {}
  CompleteFilter(Space& home, CompleteFilter& other) : MatchPropagator(home, other) {}
  Actor* copy(Space& home) override { return new (home) CompleteFilter(home, *this); }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    if (f.assigned()) return home.ES_SUBSUMED(*this);
    MapEdit edit(home, f);
    std::vector<Bitset> used(f.nodeCount(), Bitset(f.valueCount()));
    LookAheadSettings settings;
    settings.budget = INT64_MAX / 2;
    settings.propagated = false;
    Frontier frontier;
    for (int node = 0; node < f.nodeCount(); node++) {
      const auto unused = [&](int value) {
        if (used[node].contains(value) || stopRequested()) return false;
        settings.assumedNode = node;
        settings.assumedImage = value;
        lookAhead(*problem, f, settings, frontier);
        if (frontier.end == Frontier::End::Solved)
          for (const Frontier::Step& step : frontier.steps) used[step.node].add(step.image);
        return frontier.end == Frontier::End::Exhausted;
      };
      if (!removeIf(f, edit, node, scratch<PropagationMemory>().doomed, unused)) return failAt(*problem, node);
    }
    GECODE_ME_CHECK(edit.commit());
    return f.assigned() ? ES_NOFIX : ES_FIX;
  }
};

/// C1: removes the images of fixed nodes, and at higher levels the values of Hall sets.
class Distinct : public MapPropagator {
 public:
  Distinct(Home home, MapView f, IntPropLevel level)
      : MapPropagator(home, f, PC_MAP_DOM,
                      PropCost::quadratic(level == IPL_DOM ? PropCost::HI : PropCost::LO, f.nodeCount())),
        level(level) {}
  Distinct(Space& home, Distinct& other) : MapPropagator(home, other), level(other.level), checked(other.checked) {}
  Actor* copy(Space& home) override { return new (home) Distinct(home, *this); }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    if (f.assigned()) return imagesDiffer() ? home.ES_SUBSUMED(*this) : ES_FAILED;
    MapEdit edit(home, f);
    StopPoll poll;
    for (; checked < f.fixedCount(); checked++) {
      if (poll(f.nodeCount())) return me_failed(edit.commit()) ? ES_FAILED : ES_NOFIX;
      const int node = f.fixedNode(checked), image = f.image(node);
      for (int other = 0; other < f.nodeCount(); other++)
        if (other != node && !edit.remove(other, image)) return ES_FAILED;
    }
    if (level == IPL_DOM ? !removeUnmatchedValues(f, edit) : level != IPL_VAL && !removeCountedHallSets(f, edit))
      return ES_FAILED;
    GECODE_ME_CHECK(edit.commit());
    return ES_NOFIX;
  }

 private:
  bool followsFromMatch() const override { return true; }

  bool imagesDiffer() const {
    Marks& taken = scratch<PropagationMemory>().taken;
    taken.reset(f.valueCount());
    for (int node = 0; node < f.nodeCount(); node++)
      if (!taken.add(f.image(node))) return false;
    return true;
  }

  IntPropLevel level;
  int checked = 0;
};

}  // namespace

void postDistinct(Home home, MapView f, IntPropLevel level) { (void)new (home) Distinct(home, f, vbd(level)); }

void postMatchPropagators(Home home, const std::shared_ptr<const MatchProblem>& problem, MapView f,
                          IntPropLevel allDifferent, IntPropLevel level) {
  (void)new (home) ForwardCheck(home, f, problem);
  if (vbd(level) == IPL_DOM) (void)new (home) CompleteFilter(home, f, problem);
  // Auto leaves Hall sets to the look-ahead, unless asked.
  const bool isAuto = problem->filter == MatchFilter::Auto;
  if (vbd(allDifferent) != IPL_VAL && !(isAuto && vbd(allDifferent) == IPL_DEF)) postDistinct(home, f, allDifferent);
  if (isAuto || problem->filter == MatchFilter::AllDiff) return;
  Neighbourhoods groups(f.nodeCount());
  StopPoll poll;
  for (int node = 0; node < f.nodeCount() && !poll(f.nodeCount()); node++)
    groups[node] = groupsAround(*problem, f, node);
  (void)new (home) NeighbourhoodRule(home, f, problem, std::move(groups));
}

}  // namespace Gecode::Graphs
