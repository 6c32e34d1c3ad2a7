// The linear facts of a hyperpath.
#include <gecode/graph/stop.hh>
#include <random>

#include "core/hyperpath/landmarks.hh"
#include "core/hyperpath/tuning.hh"

namespace Gecode::Graphs {

namespace {

using HyperpathTuning::landmarksPerRound;
using HyperpathTuning::leastViolation;

/// What a growing set of steps derives.
class Closure {
 public:
  explicit Closure(const Steps& steps) : steps(steps), derived(steps.nodeCount()), missing(steps.count()) {
    // A step that is not enabled misses one more.
    for (int step = 0; step < steps.count(); step++) missing[step] = steps.inputs[step].size() + 1;
    for (const int step : steps.users[steps.start]) missing[step]--;
  }

  /// Enables the step, unless the goal could then be derived.
  bool enable(int step) {
    trail.clear();
    const auto supply = [&](int user) {
      if (--missing[user] > 0 || derived.contains(steps[user].head)) return;
      derived.add(steps[user].head);
      trail.push_back(steps[user].head);
    };
    supply(step);
    std::size_t done = 0;
    for (; done < trail.size() && !derived.contains(steps.goal); done++)
      for (const int user : steps.users[trail[done]]) supply(user);
    if (!derived.contains(steps.goal)) return true;
    for (std::size_t at = 0; at < done; at++)
      for (const int user : steps.users[trail[at]]) missing[user]++;
    for (const int node : trail) derived.remove(node);
    missing[step]++;
    return false;
  }

 private:
  const Steps& steps;
  Bitset derived;
  std::vector<int> missing, trail;
};

/// Finds minimal landmarks (Haslum, Slaney and Thiébaux 2012): it enables steps, those of the LP's point first, as long
/// as the goal stays out of reach. The others are the landmark.
class LandmarkSeparator {
 public:
  LandmarkSeparator(const Hypergraph& hypergraph, const GraphColumns& columns, const Subgraph& lower,
                    const Subgraph& upper) {
    steps.assign(hypergraph, lower, upper);
    for (int step = 0; step + 1 < steps.count(); step++) {
      const int edge = steps[step].edge;
      // A hyperarc stands for all its heads, and so is in a landmark once rather than once for each.
      const bool free =
          edge >= 0 ? hypergraph.hyperarcs.contains(columns.graph.source(edge)) && hypergraph.weights.edge(edge) <= 0
                    : hypergraph.sources.contains(steps[step].head) && steps[step].cost == 0;
      (free ? always : counted).push_back(step);
      columnOf.push_back(edge >= 0 ? columns.edge(edge) : columns.node(steps[step].head));
    }
    always.push_back(steps.count() - 1);
  }

  void operator()(const std::vector<double>& point, std::vector<LinearRow>& cuts) const {
    Closure base(steps);
    for (const int step : always)
      if (!base.enable(step)) return;
    std::vector<int> used, unused;
    for (const int step : counted) (point[columnOf[step]] > leastViolation ? used : unused).push_back(step);
    std::minstd_rand random(used.size());
    // Unused steps of earlier landmarks are enabled before the others, which makes the next one differ.
    std::vector<double> priority(steps.count());
    for (int round = 0; round < landmarksPerRound && !stopRequested(); round++) {
      for (const int step : used)
        priority[step] = point[columnOf[step]] * (1 + (round > 0 ? random() % 256 / 256.0 : 0));
      const auto first = [&](int a, int b) { return priority[a] > priority[b]; };
      std::stable_sort(used.begin(), used.end(), first);
      Closure closure = base;
      LinearTerms terms;
      double sum = 0;
      for (const int step : used)
        if (!closure.enable(step)) {
          terms.push_back({columnOf[step]});
          sum += point[columnOf[step]];
        }
      if (sum > 1 - leastViolation) continue;
      for (std::size_t at = 1; at < unused.size(); at++) std::swap(unused[at], unused[random() % (at + 1)]);
      std::stable_sort(unused.begin(), unused.end(), first);
      for (const int step : unused)
        if (!closure.enable(step)) {
          terms.push_back({columnOf[step]});
          priority[step]++;
        }
      cuts.push_back(LinearRow::atLeast(std::move(terms), 1));
    }
  }

 private:
  Steps steps;
  std::vector<int> always, counted;
  std::vector<Column> columnOf;
};

/// A hyperarc needs each tail, and any other node but a source one entering edge.
void separateNeeds(const Hypergraph& hypergraph, const GraphColumns& columns, const std::vector<double>& point,
                   std::vector<LinearRow>& cuts) {
  for (int node = 0; node < columns.graph.nodeCount(); node++) {
    const Column own = columns.node(node);
    if (point[own] < leastViolation || hypergraph.sources.contains(node)) continue;
    LinearTerms entering{{own, -1}};
    double supply = 0;
    for (const Neighbour from : columns.graph.in(node)) {
      const Column edge = columns.edge(from.edge);
      entering.push_back({edge});
      supply += point[edge];
      if (hypergraph.tails.contains(from.edge) && point[edge] < point[own] - leastViolation)
        cuts.push_back(LinearRow::atLeast({{edge}, {own, -1}}, 0));
    }
    if (!hypergraph.hyperarcs.contains(node) && supply < point[own] - leastViolation)
      cuts.push_back(LinearRow::atLeast(std::move(entering), 0));
  }
}

}  // namespace

void writeHyperpath(const std::shared_ptr<const Hypergraph>& hypergraph, const GraphColumns& columns,
                    LinearProgram& program) {
  const Topology& graph = columns.graph.topology();
  Bitset required(graph.nodeCount()), nodes(graph.nodeCount()), none(graph.edgeCount()), edges(graph.edgeCount());
  for (int node = 0; node < graph.nodeCount(); node++) {
    if (program.least(columns.node(node)) == 1) required.add(node);
    if (program.most(columns.node(node)) == 1) nodes.add(node);
  }
  for (int edge = 0; edge < graph.edgeCount(); edge++)
    if (program.most(columns.edge(edge)) == 1) edges.add(edge);
  program.addSeparator(LandmarkSeparator(*hypergraph, columns, {graph, required, none}, {graph, nodes, edges}));
  program.addSeparator([hypergraph, columns](const std::vector<double>& point, std::vector<LinearRow>& cuts) {
    separateNeeds(*hypergraph, columns, point, cuts);
  });
}

}  // namespace Gecode::Graphs
