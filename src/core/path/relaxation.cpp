#include "core/path/relaxation.hh"

#include "core/algorithm/scratch.hh"
#include "core/path/legs.hh"
#include "core/path/tuning.hh"

namespace Gecode::Graphs::Path {

namespace {

struct RelaxationMemory {
  Stops stops;
  TourSolver solver;
  std::vector<TourSolver::Multiplier> multipliers;
  Legs legs;
  Bitset marked, markedEdges;
};

class Round {
 public:
  Round(const Views& path, const RoundLimits& limits, const Conditions& conditions, Refinement& refinement)
      : path(path),
        x(path.x),
        limits(limits),
        budget(lengthBudget(x, conditions.weights, limits.weight)),
        conditions(conditions),
        refinement(refinement) {}

  Relaxed run() {
    if (!stops.start(path, lengthsOf(conditions.weights))) return impossible();
    const int chains = static_cast<int>(stops.innerChains().size());
    if (budget.longest >= unreachable || stops.joined() || chains > limits.mostChains ||
        chains + static_cast<int>(conditions.atLeastOne.size()) < limits.leastChains)
      return result;
    addChains();
    addLists();
    addCritical();
    if (!memory.legs.find(stops, budget.longest)) return result;
    const auto longest = static_cast<double>(budget.longest);
    const TourSolver::Result best =
        memory.solver.solve(stops.tours(), memory.multipliers, {refinement.shortest, longest, limits.states});
    // A search for legs sees a part of the graph.
    result.work = 1 + best.work + static_cast<long long>(stops.size()) * x.possibleEdgeCount() / 2;
    if (best.bound > longest) return impossible();
    refinement.shortest = best.bound;
    result.bound = static_cast<long long>(best.bound) - budget.rebate;
    for (Refinement::Critical& critical : refinement.critical)
      critical.multiplier = memory.multipliers[resourceAt(critical.node)];
    if (best.tour.empty()) {
      const auto dearest = std::max_element(refinement.critical.begin(), refinement.critical.end(),
                                            [](auto a, auto b) { return a.multiplier.price < b.multiplier.price; });
      if (dearest != refinement.critical.end()) result.candidate = dearest->node;
      return result;
    }

    result.hint = memory.legs.follow(stops, x.topology(), best.tour, anchors);
    if (const std::vector<int>* list = missedList(result.hint, x, conditions)) {
      result.candidate = mostPromising(*list);
      result.missesList = true;
      return result;
    }
    const std::vector<int> clashes = clashesOf(result.hint, conditions.atMostOne, x.topology().nodeCount());
    const bool moreGoals = learnMissedChains(clashes), moreResources = learnClashes(clashes);
    if (moreGoals || moreResources) result.verdict = Relaxed::Verdict::Tightened;
    Walk found = clashes.empty() ? result.hint : untangle(result.hint, anchors, x, conditions, budget.longest);
    if (found.solves(path, limits.weight, conditions)) result.path = std::move(found);
    return result;
  }

 private:
  Relaxed impossible() {
    result.verdict = Relaxed::Verdict::Impossible;
    return result;
  }

  void mark(const std::vector<int>& nodes) {
    memory.marked.reset(x.topology().nodeCount());
    for (const int node : nodes) memory.marked.add(node);
  }

  /// Whether `node` holds for a node of the chain, or `edge` for an edge.
  template <class NodeTest, class EdgeTest>
  bool anyIn(int index, NodeTest node, EdgeTest edge) const {
    const Chain& chain = stops.chains().all()[index];
    const auto edges = stops.chains().edges().begin();
    return node(chain.first) || std::any_of(edges + chain.edgesBegin, edges + chain.edgesEnd, [&](int link) {
             return edge(link) || node(x.topology().source(link)) || node(x.topology().target(link));
           });
  }

  void addChains() {
    mark(refinement.missed);
    for (const int chain : stops.innerChains()) {
      const bool wanted = stops.innerChains().size() <= Tuning::fewChains ||
                          anyIn(
                              chain, [&](int node) { return memory.marked.contains(node); }, [](int) { return false; });
      if (wanted && stops.tours().goalCount < Tuning::mostGoals)
        stops.addChain(chain, stops.tours().newGoal());
      else
        looseChains.push_back(chain);
    }
  }

  /// Makes a goal of each short list of which no node is required yet.
  void addLists() {
    memory.multipliers.clear();
    for (const std::vector<int>& list : conditions.atLeastOne) {
      if (anyRequired(x, list)) continue;
      const auto members = std::count_if(list.begin(), list.end(), [&](int node) { return x.nodePossible(node); });
      if (members > Tuning::mostInList || stops.tours().goalCount == Tuning::mostGoals || !hasRoomFor(members))
        continue;
      const unsigned goal = stops.tours().newGoal();
      for (const int node : list)
        if (x.nodePossible(node)) {
          const int stop = addResource(node);
          stops.tours().stops[stop].goals |= goal;
        }
    }
  }

  void addCritical() {
    std::vector<Refinement::Critical> kept;
    for (const Refinement::Critical& critical : refinement.critical)
      if (x.nodeUndecided(critical.node) && hasRoomFor(1)) {
        const int stop = addResource(critical.node);
        memory.multipliers[stops.tours().stops[stop].resource] = critical.multiplier;
        kept.push_back(critical);
      }
    refinement.critical = std::move(kept);
  }

  bool hasRoomFor(std::ptrdiff_t more) const { return stops.size() + more <= TourProblem::mostResources; }
  int resourceAt(int node) { return stops.tours().stops[stops.addNode(node)].resource; }

  /// The stop of a node that a tour may visit once; the nodes of a group share that one visit.
  int addResource(int node) {
    const int stop = stops.addNode(node), group = conditions.atMostOne.groupOf(node);
    TourProblem& tours = stops.tours();
    int& resource = tours.stops[stop].resource;
    for (int other = sink + 1; resource < 0 && group >= 0 && other < stop; other++)
      if (conditions.atMostOne.groupOf(stops[other].entry) == group) resource = tours.stops[other].resource;
    if (resource < 0) {
      resource = tours.resourceCount++;
      memory.multipliers.emplace_back();
    }
    return stop;
  }

  /// The possible node of the list with the shortest walk from the source to the target through it.
  int mostPromising(const std::vector<int>& list) {
    std::vector<long long> detours(list.size(), 0);
    ShortestPaths& search = stops.search();
    for (const int end : {source, sink}) {
      stops.leave(end, end == source ? Direction::Forward : Direction::Backward, budget.longest);
      for (int node = search.settle(); node >= 0; node = search.settle()) search.leave(node, search.distance(node));
      for (std::size_t i = 0; i < list.size(); i++) detours[i] += search.distance(list[i]);
    }
    std::size_t best = list.size();
    for (std::size_t i = 0; i < list.size(); i++)
      if (x.nodePossible(list[i]) && (best == list.size() || detours[i] < detours[best])) best = i;
    return best < list.size() ? list[best] : -1;
  }

  /// Chains that are no goals yet become goals if the walk misses some of them or clashes on them.
  bool learnMissedChains(const std::vector<int>& clashes) {
    if (looseChains.empty()) return false;
    mark(result.hint.nodes);
    for (const int node : clashes) memory.marked.remove(node);
    memory.markedEdges.reset(x.topology().edgeCount());
    for (const int edge : result.hint.edges) memory.markedEdges.add(edge);
    const int room = std::min(Tuning::missedPerRound, Tuning::mostGoals - stops.tours().goalCount);
    int added = 0;
    for (const int chain : looseChains)
      if (added < room && anyIn(
                              chain, [&](int node) { return !memory.marked.contains(node); },
                              [&](int edge) { return !memory.markedEdges.contains(edge); })) {
        refinement.missed.push_back(stops.chains().all()[chain].first);
        added++;
      }
    return added > 0;
  }

  bool learnClashes(const std::vector<int>& clashes) {
    int added = 0;
    for (const int node : clashes)
      if (x.nodeUndecided(node) && !stops.isBarrier(node) && hasRoomFor(added + 1)) {
        refinement.critical.push_back({node, {}});
        added++;
      }
    return added > 0;
  }

  const Views& path;
  GraphView x;
  RoundLimits limits;
  LengthBudget budget;
  const Conditions& conditions;
  Refinement& refinement;
  RelaxationMemory& memory = scratch<RelaxationMemory>();
  Stops& stops = memory.stops;
  std::vector<int> looseChains, anchors;
  Relaxed result;
};

}  // namespace

Relaxed relax(const Views& path, const RoundLimits& limits, const Conditions& conditions, Refinement& refinement) {
  return Round(path, limits, conditions, refinement).run();
}

}  // namespace Gecode::Graphs::Path
