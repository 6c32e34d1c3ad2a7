#include <atomic>
#include <cmath>
#include <gecode/graph/branch.hh>
#include <gecode/graph/brancher.hh>
#include <gecode/graph/exception.hh>
#include <optional>

#include "core/var/elements.hh"

namespace Gecode {

namespace {

using namespace Graphs;
using Criterion = GraphElementBranch::Criterion;

/// Decaying failure counts of nodes. Threads may lose each other's updates, which only blurs a heuristic.
class FailureCounts {
 public:
  FailureCounts(int nodes, double decay) : counts(nodes), decay(decay) {}

  double of(int node) const { return counts[node].load(std::memory_order_relaxed); }

  /// Later failures weigh more, which orders nodes as decaying all counts would.
  void blame(std::pair<int, int> ends) {
    constexpr double rescaleAt = 1e100;
    double weight = increment.load(std::memory_order_relaxed);
    if (weight > rescaleAt) {
      for (std::size_t node = 0; node < counts.size(); node++) set(node, of(node) / weight);
      weight = 1;
    }
    set(ends.first, of(ends.first) + weight);
    if (ends.second != ends.first) set(ends.second, of(ends.second) + weight);
    increment.store(weight / std::max(decay, 1 / rescaleAt), std::memory_order_relaxed);
  }

 private:
  void set(std::size_t node, double count) { counts[node].store(count, std::memory_order_relaxed); }

  std::vector<std::atomic<double>> counts;
  std::atomic<double> increment{1};
  double decay;
};

/// What all clones of one brancher share.
struct Strategy {
  struct Step {
    GraphElementBranch select;
    std::unique_ptr<FailureCounts> failures;
  };

  Elements elements;
  std::vector<Step> steps;
  GraphValBranch value;
  GraphBranchFilter filter;
};

class Selecting : public GraphBrancher {
 public:
  Selecting(Home home, GraphView x, std::shared_ptr<const Strategy> strategy)
      : GraphBrancher(home, x), strategy(std::move(strategy)) {
    home.notice(*this, AP_DISPOSE);
  }
  Selecting(Space& home, Selecting& other) : GraphBrancher(home, other), strategy(other.strategy) {}
  Actor* copy(Space& home) override { return new (home) Selecting(home, *this); }

  bool status(const Space& home) const override {
    onTrial.reset();
    return firstCandidate(home) >= 0;
  }
  ExecStatus commit(Space& home, const Choice& choice, unsigned int alternative) override {
    const int index = decisionOf(choice).index;
    onTrial = strategy->elements.areNodes() ? std::pair(index, index) : x.topology().edgeList()[index];
    return GraphBrancher::commit(home, choice, alternative);
  }
  size_t dispose(Space& home) override {
    for (const Strategy::Step& step : strategy->steps)
      if (step.failures && onTrial) step.failures->blame(*onTrial);
    home.ignore(*this, AP_DISPOSE);
    strategy.~shared_ptr();
    (void)GraphBrancher::dispose(home);
    return sizeof(*this);
  }

 private:
  GraphDecision decide(Space& home) override {
    const int index = strategy->steps.empty() ? firstCandidate(home) : bestCandidate(home);
    const GraphValBranch& value = strategy->value;
    const bool includeFirst = value.first == GraphValBranch::First::Random ? Rnd(value.random)(2) == 1
                                                                           : value.first == GraphValBranch::First::In;
    return strategy->elements.areNodes() ? GraphDecision::onNode(index, includeFirst)
                                         : GraphDecision::onEdge(index, includeFirst);
  }

  /// Calls `visit` on the undecided elements that pass the filter, while it returns true.
  template <class Visit>
  void forEachCandidate(const Space& home, Visit visit) const {
    const BitSpan required = strategy->elements.required(x), possible = strategy->elements.possible(x);
    for (int at = 0; at < possible.wordCount(); at++)
      for (Word open = possible.words()[at] & ~required.words()[at]; open != 0; open &= open - 1) {
        const int index = at * wordBits + lowestBit(open);
        if ((!strategy->filter || strategy->filter(home, x, index)) && !visit(index)) return;
      }
  }

  int firstCandidate(const Space& home) const {
    int first = -1;
    forEachCandidate(home, [&](int index) {
      first = index;
      return false;
    });
    return first;
  }

  int bestCandidate(const Space& home) const {
    // Not scratch memory: a user's function may itself run a search.
    std::vector<int> ties;
    forEachCandidate(home, [&](int index) {
      ties.push_back(index);
      return true;
    });
    if (ties.empty()) throw IllegalArgument("branch", "The filter changed its answer within one search node");
    for (const Strategy::Step& step : strategy->steps)
      if (ties.size() > 1) keepBest(home, step, ties);
    return ties.front();
  }

  void keepBest(const Space& home, const Strategy::Step& step, std::vector<int>& ties) const {
    const GraphElementBranch& select = step.select;
    const bool onNodes = strategy->elements.areNodes();
    const auto keepBy = [&](auto merit) {
      std::size_t kept = 0;
      double best = 0;
      for (const int index : ties) {
        const double value = select.largest ? merit(index) : -merit(index);
        if (kept == 0 || value > best || std::isnan(best)) best = value, kept = 0;
        if (kept == 0 || value == best) ties[kept++] = index;
      }
      ties.resize(kept);
    };
    const auto keepByEnds = [&](auto merit) {
      keepBy([&](int i) { return onNodes ? merit(i) : merit(x.topology().source(i)) + merit(x.topology().target(i)); });
    };
    switch (select.criterion) {
      case Criterion::None: break;
      case Criterion::Random: ties = {ties[Rnd(select.random)(static_cast<unsigned>(ties.size()))]}; break;
      case Criterion::Degree: {
        const std::vector<int> degrees = possibleDegrees();
        keepByEnds([&](int node) { return degrees[node]; });
        break;
      }
      case Criterion::Failures: keepByEnds([&](int node) { return step.failures->of(node); }); break;
      case Criterion::Weight:
        keepBy([&](int i) { return onNodes ? select.weights->node(i) : select.weights->edge(i); });
        break;
      case Criterion::Merit: keepBy([&](int i) { return select.merit(home, x, i); }); break;
    }
  }

  std::vector<int> possibleDegrees() const {
    std::vector<int> degrees(x.topology().nodeCount());
    for (const int edge : x.lub().edges()) {
      degrees[x.topology().source(edge)]++;
      degrees[x.topology().target(edge)]++;
    }
    return degrees;
  }

  std::shared_ptr<const Strategy> strategy;
  /// The ends of the last decision, until status() shows that it survived propagation. Gecode tells a brancher of no
  /// failure, but a space that is deleted before that has failed.
  mutable std::optional<std::pair<int, int>> onTrial;
};

void checkRandom(const Rnd& random, const char* location) {
  if (!random) throw UninitializedRnd(location);
}

void postSelecting(Home home, const GraphVar& x, Elements elements, const TieBreak<GraphElementBranch>& order,
                   const GraphValBranch& value, const GraphBranchFilter& filter, const char* location) {
  const auto strategy = std::make_shared<Strategy>(Strategy{elements, {}, value, filter});
  if (value.first == GraphValBranch::First::Random) checkRandom(value.random, location);
  for (const GraphElementBranch* select : {&order.a, &order.b, &order.c, &order.d}) {
    if (select->criterion == Criterion::None) break;
    strategy->steps.push_back({*select, nullptr});
    if (select->criterion == Criterion::Random) checkRandom(select->random, location);
    if (select->criterion == Criterion::Merit && !select->merit) throw InvalidFunction(location);
    if (select->criterion == Criterion::Weight) {
      if (!select->weights) throw IllegalArgument(location, "The selector has no weights");
      select->weights->check(x.graph(), location);
    }
    if (select->criterion == Criterion::Failures) {
      if (!(select->decay > 0 && select->decay <= 1)) throw IllegalDecay(location);
      strategy->steps.back().failures = std::make_unique<FailureCounts>(x.topology().nodeCount(), select->decay);
    }
  }
  if (!home.failed()) (void)new (home) Selecting(home, x, strategy);
}

GraphElementBranch byWeight(bool largest, const GraphWeights& weights) {
  return {Criterion::Weight, largest, {}, 1, std::make_shared<GraphWeights>(weights), {}};
}

}  // namespace

GraphElementBranch GRAPH_ELEM_NONE() { return {}; }
GraphElementBranch GRAPH_ELEM_RND(Rnd random) { return {Criterion::Random, false, random, 1, {}, {}}; }
GraphElementBranch GRAPH_ELEM_DEGREE_MIN() { return {Criterion::Degree, false, {}, 1, {}, {}}; }
GraphElementBranch GRAPH_ELEM_DEGREE_MAX() { return {Criterion::Degree, true, {}, 1, {}, {}}; }
GraphElementBranch GRAPH_ELEM_AFC_MIN(double decay) { return {Criterion::Failures, false, {}, decay, {}, {}}; }
GraphElementBranch GRAPH_ELEM_AFC_MAX(double decay) { return {Criterion::Failures, true, {}, decay, {}, {}}; }
GraphElementBranch GRAPH_ELEM_WEIGHT_MIN(const GraphWeights& weights) { return byWeight(false, weights); }
GraphElementBranch GRAPH_ELEM_WEIGHT_MAX(const GraphWeights& weights) { return byWeight(true, weights); }
GraphElementBranch GRAPH_ELEM_MERIT_MIN(GraphBranchMerit merit) {
  return {Criterion::Merit, false, {}, 1, {}, std::move(merit)};
}
GraphElementBranch GRAPH_ELEM_MERIT_MAX(GraphBranchMerit merit) {
  return {Criterion::Merit, true, {}, 1, {}, std::move(merit)};
}

GraphValBranch GRAPH_VAL_IN() { return {GraphValBranch::First::In, {}}; }
GraphValBranch GRAPH_VAL_OUT() { return {GraphValBranch::First::Out, {}}; }
GraphValBranch GRAPH_VAL_RND(Rnd random) { return {GraphValBranch::First::Random, random}; }

void branchNodes(Home home, GraphVar x, const TieBreak<GraphElementBranch>& select, const GraphValBranch& value,
                 const GraphBranchFilter& filter) {
  postSelecting(home, x, Elements::nodes(), select, value, filter, "branchNodes");
}

void branchEdges(Home home, GraphVar x, const TieBreak<GraphElementBranch>& select, const GraphValBranch& value,
                 const GraphBranchFilter& filter) {
  postSelecting(home, x, Elements::edges(), select, value, filter, "branchEdges");
}

}  // namespace Gecode
