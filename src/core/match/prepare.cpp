#include <set>

#include "core/match/look-ahead.hh"
#include "core/match/propagators.hh"
#include "core/match/rules.hh"
#include "core/match/symmetry.hh"

namespace Gecode::Graphs {

namespace {

/// The work of the first look-ahead, of one LAD slice, of all LAD slices, and of symmetries that are only exploited.
constexpr std::int64_t firstLook = 300000, ladSlice = 400000, ladTotal = 30000000, symmetryWork = 3000000;

/// Whether images in relation `strong` are always in relation `weak`.
bool implies(const Relation& strong, const Relation& weak) {
  return strong.common >= weak.common && (strong.adjacent() || !weak.adjacent()) &&
         (!weak.adjacent() || (strong.leaving == weak.leaving && strong.entering == weak.entering));
}

/// The filters of the root, from the cheapest to the dearest. Between them a short look-ahead tries to settle the
/// match, so that an easy instance pays only for what it needs. Each step returns false if the space fails.
class Preparation {
 public:
  Preparation(Space& home, MatchProblem& problem, MapView f, const MatchOptions& options)
      : problem(problem), f(f), options(options), edit(home, f) {}

  ExecStatus run() {
    if (problem.nodeCount() > problem.valueCount()) return ES_FAILED;
    if (options.symmetry != MatchSymmetry::Keep) colourNodes();
    if (!filterNodes()) return ES_FAILED;
    const bool isAuto = problem.filter == MatchFilter::Auto;
    if (options.symmetry == MatchSymmetry::Break) breakSymmetries();
    if (isAuto && (problem.pattern.edgeCount() > problem.target.edgeCount() || !look(firstLook))) return ES_FAILED;
    if (options.symmetry == MatchSymmetry::Exploit && !done()) breakSymmetries();
    if (isAuto && !done() && !(filterRelationCounts() && look(firstLook) && filterNeighbourhoods())) return ES_FAILED;
    GECODE_ME_CHECK(edit.commit());
    return ES_OK;
  }

 private:
  bool stopped() const { return options.stop && options.stop(); }
  bool done() const { return easy || stopped(); }

  std::vector<int> loopKinds(int node) {
    bundles.gatherLoops(problem.pattern.topology(), node);
    return problem.edgeLabels.kindsOf(bundles.to(node, false));
  }

  /// Labels and loops, and for Auto degrees. Nodes that ask the same are served together.
  bool filterNodes() {
    using Demand = std::tuple<int, std::vector<int>, int, int, int>;
    std::map<Demand, std::vector<int>> askers;
    const int degrees = problem.filter == MatchFilter::Auto ? 1 : 0;
    for (int node = 0; node < problem.nodeCount(); node++)
      askers[{problem.nodeLabels.kind(node), loopKinds(node), degrees * problem.patternNeighbours.degree(node),
              degrees * problem.pattern.out(node).size(), degrees * problem.pattern.in(node).size()}]
          .push_back(node);
    Bitset fitting;
    for (const auto& [demand, nodes] : askers) {
      const auto& [kind, loops, degree, out, in] = demand;
      fitting.reset(problem.valueCount());
      for (int value = 0; value < problem.valueCount(); value++) {
        if (problem.targetNeighbours.degree(value) < degree || problem.target.out(value).size() < out ||
            problem.target.in(value).size() < in || !problem.nodeLabels.accepts(kind, value))
          continue;
        const bool mayLoop = problem.target.incident(value).size() > problem.targetNeighbours.degree(value);
        if (!loops.empty() || (problem.induced && mayLoop)) {
          bundles.gatherLoops(problem.target.topology(), value);
          if (!problem.edgeLabels.fits(loops, bundles.to(value, false), problem.induced)) continue;
        }
        fitting.add(value);
      }
      const MapDomain values(fitting);
      for (const int node : nodes)
        if (!edit.keep(node, values)) return false;
    }
    return true;
  }

  /// A value needs, in each relation, as many nodes as the pattern node has: its degrees in the supplemental graphs.
  bool filterRelationCounts() {
    const std::vector<Relation>& relations = problem.relations();
    std::vector<std::pair<int, int>> needs;
    for (int node = 0; node < problem.nodeCount() && !stopped(); node++) {
      std::map<int, int> counts;
      for (const Link& link : problem.links(node))
        if (link.bond.relation() != 0) counts[link.bond.relation()]++;
      needs.clear();
      for (const auto& [weak, ignored] : counts) {
        needs.emplace_back(weak, 0);
        for (const auto& [strong, count] : counts)
          if (implies(relations[strong], relations[weak]) &&
              (!problem.induced || relations[strong].adjacent() == relations[weak].adjacent()))
            needs.back().second += count;
      }
      const auto lacking = [&](int value) {
        if (value % 4096 == 4095 && stopped()) needs.clear();
        return std::any_of(needs.begin(), needs.end(), [&](const std::pair<int, int>& need) {
          return problem.reach(value).allowed(need.first).size() < need.second;
        });
      };
      if (!removeIf(f, edit, node, doomed, lacking)) return false;
    }
    return true;
  }

  /// LAD on all bonds, which includes the comparison of degree sequences, and C1 by matching. It runs to its fixpoint
  /// unless a slice of work removes hardly anything.
  bool filterNeighbourhoods() {
    std::set<std::tuple<int, int, int>> agenda;
    std::vector<char> listed(problem.nodeCount(), 1);
    for (int node = 0; node < problem.nodeCount(); node++) agenda.emplace(0, f.size(node), node);
    std::int64_t work = 0, sliceEnd = ladSlice, tested = 0, removed = 0;
    bool worthwhile = !done();
    while (worthwhile && !agenda.empty()) {
      const auto [pass, size, node] = agenda.extract(agenda.begin()).value();
      listed[node] = 0;
      Group group = problem.links(node);
      std::stable_sort(group.begin(), group.end(), [&](const Link& one, const Link& other) {
        return std::pair(!one.bond.adjacent(), f.size(one.node)) <
               std::pair(!other.bond.adjacent(), f.size(other.node));
      });
      const auto lacking = [&](int value) {
        if (work >= sliceEnd) {
          worthwhile = std::exchange(removed, 0) * 20 >= std::exchange(tested, 0) && work < ladTotal && !stopped();
          sliceEnd = work + ladSlice;
        }
        if (!worthwhile) return false;
        tested++;
        const bool supported = hasDistinctImages(group, f, problem.reach(value), work);
        removed += supported ? 0 : 1;
        return !supported;
      };
      if (!removeIf(f, edit, node, doomed, lacking)) return false;
      for (const Link& link : group)
        if (!doomed.empty() && std::exchange(listed[link.node], 1) == 0)
          agenda.emplace(pass + 1, f.size(link.node), link.node);
    }
    return done() || removeUnmatchedValues(f, edit);
  }

  bool look(std::int64_t budget) {
    if (done()) return true;
    LookAheadSettings settings;
    settings.budget = budget + 4 * std::int64_t{problem.nodeCount()} * std::min(problem.nodeCount(), 1000);
    settings.counting = !options.staged;
    settings.propagated = false;
    lookAhead(problem, f, settings, outlook);
    if (outlook.end == Outlook::End::Exhausted && outlook.count == 0) return false;
    easy = outlook.end != Outlook::End::Open;
    if (outlook.end == Outlook::End::Solved)
      for (const Outlook::Step& step : outlook.steps) problem.witness.emplace_back(step.node, step.image);
    if (outlook.steps.empty() || outlook.steps[0].count != 0) return true;
    return edit.remove(outlook.steps[0].node, MapDomain(outlook.settled.data(), outlook.steps[0].settledEnd));
  }

  /// Nodes of one colour have the same label, loops and domain.
  void colourNodes() {
    std::map<std::tuple<int, std::vector<int>, std::vector<int>>, int> numbers;
    for (int node = 0; node < problem.nodeCount(); node++) {
      std::vector<int> domain;
      if (f.size(node) < f.valueCount()) domain.assign(f.domain(node).begin(), f.domain(node).end());
      const int next = static_cast<int>(numbers.size());
      colours.push_back(
          numbers.emplace(std::tuple(problem.nodeLabels.kind(node), loopKinds(node), std::move(domain)), next)
              .first->second);
    }
  }

  /// Leaves, and three or more nodes with the same neighbours, can wait until last and are then counted by a product.
  /// An order among them would prevent that.
  std::vector<char> waitingNodes() const {
    const Adjacency& pattern = problem.patternNeighbours;
    std::vector<char> waits(problem.nodeCount(), 0);
    for (int node = 0; node < problem.nodeCount() && !problem.induced; node++) {
      const auto alike = [&](int other) {
        return std::equal(pattern.begin(node), pattern.end(node), pattern.begin(other), pattern.end(other));
      };
      if (std::any_of(pattern.begin(node), pattern.end(node), [&](int other) { return waits[other] != 0; })) continue;
      const int first = pattern.degree(node) == 0 ? node : *pattern.begin(node);
      waits[node] = static_cast<char>(pattern.degree(node) <= 1 ||
                                      (pattern.degree(node) <= pattern.degree(first) &&
                                       std::count_if(pattern.begin(first), pattern.end(first), alike) >= 3));
    }
    return waits;
  }

  void breakSymmetries() {
    const bool all = options.symmetry == MatchSymmetry::Break;
    ColouredGraph graph{colours, {}};
    std::vector<int> base;
    const std::vector<char> waits = waitingNodes();
    for (int node = 0; node < problem.nodeCount(); node++) {
      graph.arcs.emplace_back();
      for (const Link& link : problem.links(node))
        if (link.bond.adjacent()) graph.arcs.back().emplace_back(link.node, link.bond.relation());
      if (all || waits[node] == 0) base.push_back(node);
    }
    std::stable_sort(base.begin(), base.end(),
                     [&](int one, int other) { return graph.arcs[one].size() > graph.arcs[other].size(); });
    const auto stop = [&](std::int64_t work) { return (!all && work > symmetryWork) || stopped(); };
    for (const Orbit& orbit : stabiliserChain(graph, base, stop)) {
      problem.addOrder(orbit.node, orbit.others);
      if (!all) problem.symmetryFactor = saturatingProduct(problem.symmetryFactor, orbit.others.size() + 1);
    }
  }

  MatchProblem& problem;
  MapView f;
  const MatchOptions& options;
  MapEdit edit;
  /// Whether a look-ahead has come to an end.
  bool easy = false;
  Outlook outlook;
  Bundles bundles;
  std::vector<int> colours, doomed;
};

}  // namespace

ExecStatus prepareMatch(Space& home, MatchProblem& problem, MapView f, const MatchOptions& options) {
  return Preparation(home, problem, f, options).run();
}

}  // namespace Gecode::Graphs
