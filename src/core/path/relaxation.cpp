#include "core/path/relaxation.hh"

#include "core/algorithm/scratch.hh"
#include "core/path/legs.hh"

namespace Gecode::Graphs::Path {

namespace {

/// Up to this many chains are all made goals at once; of more, only those that a relaxed path missed.
constexpr int fewChains = 10;
/// The limits of one round: its time and memory double with each goal, and grow with the square of the stops.
constexpr int mostGoals = 14, mostChains = 40, mostInList = 16, mostStates = 1 << 20;

struct RelaxationMemory {
  Stops stops;
  TourSolver solver;
  std::vector<TourSolver::Toll> tolls;
  Legs legs;
  Bitset marked, markedEdges;
};

class Round {
 public:
  Round(const Views& path, int limit, const Conditions& conditions, Lessons& lessons)
      : path(path),
        x(path.x),
        limit(limit),
        budget(lengthBudget(x, conditions.weights, limit)),
        conditions(conditions),
        lessons(lessons) {}

  Relaxed run() {
    if (!stops.start(path, lengthsOf(conditions.weights))) return impossible();
    if (budget.longest >= unreachable || stops.joined() || stops.innerChains().size() > mostChains) return result;
    addChains();
    addLists();
    addContested();
    if (!memory.legs.find(stops, budget.longest, conditions.hurry)) return result;
    const TourSolver::Limits limits{lessons.shortest, static_cast<double>(budget.longest), mostStates,
                                    conditions.hurry.asked ? &conditions.hurry.asked : nullptr};
    const TourSolver::Result best = memory.solver.solve(stops.tours(), memory.tolls, limits);
    if (best.bound > limits.most) return impossible();
    lessons.shortest = best.bound;
    result.bound = static_cast<long long>(best.bound) - budget.rebate;
    for (Lessons::Contested& contested : lessons.contested) contested.toll = memory.tolls[resourceAt(contested.node)];
    if (best.tour.empty()) {
      const auto dearest = std::max_element(lessons.contested.begin(), lessons.contested.end(),
                                            [](auto a, auto b) { return a.toll.price < b.toll.price; });
      if (dearest != lessons.contested.end()) result.candidate = dearest->node;
      return result;
    }

    result.hint = memory.legs.follow(stops, x.topology(), best.tour, anchors);
    if (const std::vector<int>* list = missedList(result.hint, x, conditions)) {
      result.candidate = mostPromising(*list);
      return result;
    }
    const std::vector<int> clashes = clashesOf(result.hint, conditions.atMostOne, x.topology().nodeCount());
    const bool moreGoals = learnMissedChains(clashes), moreResources = learnClashes(clashes);
    if (moreGoals || moreResources) result.verdict = Relaxed::Verdict::Tightened;
    Walk found = clashes.empty() ? result.hint : untangle(result.hint, anchors, x, conditions, budget.longest);
    if (found.fits(path) && found.weight(conditions.weights) <= limit && missedList(found, x, conditions) == nullptr)
      result.path = std::move(found);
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
    mark(lessons.missed);
    for (const int chain : stops.innerChains()) {
      const bool wanted = stops.innerChains().size() <= fewChains ||
                          anyIn(
                              chain, [&](int node) { return memory.marked.contains(node); }, [](int) { return false; });
      if (wanted && stops.tours().goalCount < mostGoals)
        stops.addChain(chain, stops.tours().newGoal());
      else
        looseChains.push_back(chain);
    }
  }

  /// Makes a goal of each short list of which no node is required yet.
  void addLists() {
    memory.tolls.clear();
    for (const std::vector<int>& list : conditions.atLeastOne) {
      if (anyRequired(x, list)) continue;
      const auto members = std::count_if(list.begin(), list.end(), [&](int node) { return x.nodePossible(node); });
      if (members > mostInList || stops.tours().goalCount == mostGoals || !hasRoomFor(members)) continue;
      const unsigned goal = stops.tours().newGoal();
      for (const int node : list)
        if (x.nodePossible(node)) {
          const int stop = addResource(node);
          stops.tours().stops[stop].goals |= goal;
        }
    }
  }

  void addContested() {
    std::vector<Lessons::Contested> kept;
    for (const Lessons::Contested& contested : lessons.contested)
      if (x.nodeUndecided(contested.node) && hasRoomFor(1)) {
        const int stop = addResource(contested.node);
        memory.tolls[stops.tours().stops[stop].resource] = contested.toll;
        kept.push_back(contested);
      }
    lessons.contested = std::move(kept);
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
      memory.tolls.emplace_back();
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
    // A few at a time, since the detour to one often passes others.
    constexpr int batch = 3;
    const int room = std::min(batch, mostGoals - stops.tours().goalCount);
    int added = 0;
    for (const int chain : looseChains)
      if (added < room && anyIn(
                              chain, [&](int node) { return !memory.marked.contains(node); },
                              [&](int edge) { return !memory.markedEdges.contains(edge); })) {
        lessons.missed.push_back(stops.chains().all()[chain].first);
        added++;
      }
    return added > 0;
  }

  bool learnClashes(const std::vector<int>& clashes) {
    int added = 0;
    for (const int node : clashes)
      if (x.nodeUndecided(node) && !stops.isBarrier(node) && hasRoomFor(added + 1)) {
        lessons.contested.push_back({node, {}});
        added++;
      }
    return added > 0;
  }

  const Views& path;
  GraphView x;
  int limit;
  LengthBudget budget;
  const Conditions& conditions;
  Lessons& lessons;
  RelaxationMemory& memory = scratch<RelaxationMemory>();
  Stops& stops = memory.stops;
  std::vector<int> looseChains, anchors;
  Relaxed result;
};

}  // namespace

Relaxed relax(const Views& path, int limit, const Conditions& conditions, Lessons& lessons) {
  return Round(path, limit, conditions, lessons).run();
}

}  // namespace Gecode::Graphs::Path
