#include <tuple>
#include <utility>

#include "core/algorithm/scratch.hh"
#include "core/path/stops.hh"
#include "core/path/tuning.hh"

namespace Gecode::Graphs::Path {

namespace {

struct DistanceMemory {
  Stops stops;
  GoalOrders orders;
  std::vector<double> around, longestLegs;
  /// The row of each node in the two tables below, which have a column for each stop. The nodes that no leg can pass
  /// share row 0.
  std::vector<int> rowOf;
  /// The least length of a tour that passes this node on its leg to that stop, split at the node. Both parts have it.
  std::vector<double> upTo, onward;
};

/// A lower bound on the weight from the shortest legs through the required nodes in their best order, and removal of
/// the nodes and edges that no leg can take within the limit. With k chains, O(k m log n + k^2 (n + 2^k)).
class Distances : public PathPropagator {
 public:
  Distances(Home home, Views views, const std::optional<GraphWeights>& weights, Int::IntView limit, bool lazy,
            const Hurry& hurry, Int::BoolView superseded)
      : PathPropagator(home, views, PropCost::linear(PropCost::HI, 4)),
        given(home, Given{weights, hurry}),
        limit(limit),
        superseded(superseded),
        lazy(lazy) {
    limit.subscribe(home, *this, Int::PC_INT_BND);
  }
  Distances(Space& home, Distances& other)
      : PathPropagator(home, other), given(home, other.given), lazy(other.lazy), done(other.done) {
    limit.update(home, other.limit);
    if (other.superseded.varimp() != nullptr) superseded.update(home, other.superseded);
  }
  Actor* copy(Space& home) override { return new (home) Distances(home, *this); }
  void reschedule(Space& home) override {
    PathPropagator::reschedule(home);
    limit.reschedule(home, *this, Int::PC_INT_BND);
  }
  size_t dispose(Space& home) override {
    limit.cancel(home, *this, Int::PC_INT_BND);
    PathPropagator::dispose(home);
    return sizeof(*this);
  }

  ExecStatus propagate(Space& home, const ModEventDelta&) override {
    if (superseded.varimp() != nullptr && superseded.one()) return home.ES_SUBSUMED(*this);
    if (path.x.assigned()) {
      GECODE_ME_CHECK(limit.gq(home, given->weights ? given->weights->of(path.x.glb()) : path.x.requiredEdgeCount()));
      return home.ES_SUBSUMED(*this);
    }
    // A rise of the limit's minimum changes nothing here.
    const Inputs inputs{path.x.undecidedCount(), path.source.size() + path.target.size(), limit.max()};
    if (std::exchange(done, inputs) == inputs) return ES_FIX;
    const auto [longest, rebate, tight] = lengthBudget(path.x, given->weights, limit.max());
    if (longest >= unreachable || (lazy && !tight)) return ES_FIX;
    const HurryScope hurry(given->hurry);
    if (stopRequested()) return ES_FIX;

    DistanceMemory& memory = scratch<DistanceMemory>();
    Stops& stops = memory.stops;
    if (!stops.start(path, lengthsOf(given->weights))) return ES_FAILED;
    if (stops.joined()) return ES_FIX;
    const int chains = static_cast<int>(stops.innerChains().size());
    const int ordered = chains > Tuning::mostChains ? 0 : std::min(chains, Tuning::fewChains);
    const double entering = ordered < chains ? nearestEntries(stops, longest) : 0;
    for (int i = 0; i < ordered; i++)
      stops.addChain(stops.innerChains()[i * chains / ordered], stops.tours().newGoal());

    if (!stops.findLegs(longest)) return ES_FIX;
    memory.orders.solve(stops.tours(), {});
    const double shortest = std::max(memory.orders.best(), entering);
    if (shortest > static_cast<double>(longest)) return ES_FAILED;
    GECODE_ME_CHECK(limit.gq(home, static_cast<long long>(shortest) - rebate));
    if (tight) GECODE_ES_CHECK(removeDetours(home, memory, longest));
    return ES_NOFIX;
  }

 private:
  struct Given {
    std::optional<GraphWeights> weights;
    Hurry hurry;
  };
  using Inputs = std::tuple<int, unsigned, int>;

  /// The bound for many chains: each but the first is entered from another, at best from the nearest.
  double nearestEntries(Stops& stops, long long longest) const {
    const Topology& graph = path.x.topology();
    const Lengths lengths = lengthsOf(given->weights);
    ShortestPaths& search = stops.search();
    search.start(path.x.lub(), lengths, Direction::Forward, longest);
    const auto portsOf = [&](const Chain& chain, bool exits) {
      return graph.isDirected() ? std::array{exits ? chain.last : chain.first, -1}
                                : std::array{chain.first, chain.last};
    };
    for (const Chain& chain : stops.chains().all())
      for (const int exit : portsOf(chain, true))
        if (exit >= 0) search.arrive(exit, 0);
    for (int node = search.settle(); node >= 0; node = search.settle()) search.leave(node, search.distance(node));

    double total = 0, dearest = 0;
    for (int index = 0; index < stops.chains().count(); index++) {
      const Chain& chain = stops.chains().all()[index];
      total += static_cast<double>(stops.lengthOf(index));
      if (index == stops.chains().ofSource()) continue;
      double nearest = unreachable;
      for (const int entry : portsOf(chain, false))
        if (entry >= 0)
          for (const Neighbour before : graph.in(entry))
            if (path.x.edgeUndecided(before.edge))
              nearest =
                  std::min(nearest, static_cast<double>(search.distance(before.node)) + lengths.edge(before.edge));
      total += nearest;
      dearest = std::max(dearest, nearest);
    }
    return stops.chains().ofSource() >= 0 ? total : total - dearest;
  }

  /// Calls `note` with each node that the search from a stop has reached, and its distance. No leg passes another stop.
  template <class Note>
  static void forEachDistance(Stops& stops, int stop, Direction direction, Note note) {
    for (const int node : stops.search().reached())
      if (!stops.isBarrier(node)) note(node, stops.search().distance(node));
    if (stops[stop].entry < 0) return;
    const bool forward = direction == Direction::Forward;
    note(forward ? stops[stop].exit : stops[stop].entry, forward && stop != source ? 0 : stops[stop].length);
  }

  /// False if it was stopped.
  bool fillTables(DistanceMemory& memory, long long longest) const {
    Stops& stops = memory.stops;
    const int width = stops.size();
    memory.rowOf.assign(path.x.topology().nodeCount(), 0);
    memory.upTo.assign(width, endless);
    const auto ownRow = [&](int node) {
      if (memory.rowOf[node] == 0) {
        memory.rowOf[node] = static_cast<int>(memory.upTo.size() / width);
        memory.upTo.resize(memory.upTo.size() + width, endless);
      }
      return &memory.upTo[static_cast<std::size_t>(memory.rowOf[node]) * width];
    };
    memory.longestLegs.resize(width);
    for (int from = 0; from < width; from++) {
      if (from == sink) continue;
      if (stopRequested()) return false;
      const double* const around = &memory.around[from * width];
      for (int to = sink; to < width; to++) memory.longestLegs[to] = static_cast<double>(longest) - around[to];
      stops.floodLegs(from, memory.longestLegs.data(), longest);
      forEachDistance(stops, from, Direction::Forward, [&](int node, long long distance) {
        double* const row = ownRow(node);
        for (int to = sink; to < width; to++) row[to] = std::min(row[to], static_cast<double>(distance) + around[to]);
      });
    }
    for (int to = sink; to < width; to++)
      if (stops[to].entry >= 0) ownRow(stops[to].entry);

    const Lengths lengths = lengthsOf(given->weights);
    memory.onward.assign(memory.upTo.size(), endless);
    for (int to = sink; to < width; to++) {
      const auto cell = [&](int node) { return static_cast<std::size_t>(memory.rowOf[node]) * width + to; };
      if (stopRequested()) return false;
      stops.leave(to, Direction::Backward, longest);
      stops.flood([&](int node) {
        return memory.upTo[cell(node)] + stops.search().distance(node) - lengths.node(node) <=
               static_cast<double>(longest);
      });
      forEachDistance(stops, to, Direction::Backward, [&](int node, long long distance) {
        if (memory.rowOf[node] != 0) memory.onward[cell(node)] = static_cast<double>(distance);
      });
    }
    return true;
  }

  ExecStatus removeDetours(Space& home, DistanceMemory& memory, long long longest) {
    Stops& stops = memory.stops;
    const int width = stops.size();
    memory.orders.costsAround(memory.around);
    if (!fillTables(memory, longest)) return ES_OK;

    const auto row = [&](const std::vector<double>& table, int node) {
      return &table[static_cast<std::size_t>(memory.rowOf[node]) * width];
    };
    const auto fits = [&](const double* before, const double* after, int extra) {
      for (int to = sink; to < width; to++)
        if (before[to] + after[to] + extra <= static_cast<double>(longest)) return true;
      return false;
    };
    const Topology& graph = path.x.topology();
    const Lengths lengths = lengthsOf(given->weights);
    GraphEdit edit(path.x);
    for (const int node : path.x.lub().nodes())
      if (!path.x.nodeRequired(node) && !fits(row(memory.upTo, node), row(memory.onward, node), -lengths.node(node)))
        edit.excludeNode(node);
    for (const int edge : path.x.lub().edges()) {
      const auto passable = [&](int from, int to) {
        return fits(row(memory.upTo, from), row(memory.onward, to), lengths.edge(edge));
      };
      const int one = graph.source(edge), other = graph.target(edge);
      if (!path.x.edgeRequired(edge) && !passable(one, other) && (graph.isDirected() || !passable(other, one)))
        edit.excludeEdge(edge);
    }
    if (stops[source].entry < 0)
      stops.sources().keepIf([&](int node) {
        return stops.isBarrier(node) ||
               (path.x.nodePossible(node) && fits(memory.around.data(), row(memory.onward, node), 0));
      });
    if (stops[sink].entry < 0)
      stops.targets().keepIf([&](int node) {
        return stops.isBarrier(node) ||
               (path.x.nodePossible(node) && row(memory.upTo, node)[sink] <= static_cast<double>(longest));
      });
    GECODE_ME_CHECK(edit.commit(home));
    GECODE_ME_CHECK(stops.sources().write(home, path.source));
    GECODE_ME_CHECK(stops.targets().write(home, path.target));
    return ES_OK;
  }

  Kept<Given> given;
  Int::IntView limit;
  Int::BoolView superseded;
  bool lazy;
  Inputs done{-1, 0, 0};
};

}  // namespace

void postDistances(Home home, Views path, const std::optional<GraphWeights>& weights, Int::IntView limit, bool lazy,
                   const Hurry& hurry, Int::BoolView superseded) {
  (void)new (home) Distances(home, path, weights, limit, lazy, hurry, superseded);
}

}  // namespace Gecode::Graphs::Path
