#pragma once

#include <gecode/graph/hyperpath.hh>
#include <vector>

#include "core/algorithm/distance-queue.hh"

namespace Gecode::Graphs {

/// The arguments of one hyperpath constraint.
struct Hypergraph {
  /// Checks the guide, and throws as hyperpath() does.
  explicit Hypergraph(const HyperpathGuide& guide);

  ReferenceGraph graph;
  /// No source is a hyperarc, and `tails` has only the edges into those.
  Bitset sources, hyperarcs, tails;
  GraphWeights weights;
  int maxDepth;
};

/// Lists of numbers, one for each key, in one array.
class NumberLists {
 public:
  struct List {
    const int *first, *last;
    const int* begin() const { return first; }
    const int* end() const { return last; }
    int size() const { return static_cast<int>(last - first); }
  };

  /// From pairs of a key and a number.
  void assign(int keys, const std::vector<std::pair<int, int>>& pairs);
  List operator[](int key) const { return {numbers.data() + starts[key], numbers.data() + starts[key + 1]}; }

 private:
  std::vector<int> starts, numbers;
};

/// One way to derive a node: as a source, as a hyperarc, or along an edge.
struct Step {
  int head;
  /// The edge, or -1.
  int edge;
  /// The positive weights of what it takes and the lower bound lacks.
  long long cost;
  /// Whether it adds to the depth.
  bool isHyperarc;
};

/// The steps within an upper bound. They are a planning task without deletions, whose goal is the lower bound's nodes.
class Steps {
 public:
  void assign(const Hypergraph& hypergraph, const Subgraph& lower, const Subgraph& upper);

  int count() const { return static_cast<int>(steps.size()); }
  const Step& operator[](int step) const { return steps[step]; }
  /// Those of the graph, `start` and `goal`.
  int nodeCount() const { return goal + 1; }

  /// The input of the steps that have no other, and the head of the last step, whose inputs are the required nodes.
  int start = 0, goal = 0;
  /// The nodes that each step needs, without the sources that cost nothing.
  NumberLists inputs;
  /// The steps that need, and that derive, each node.
  NumberLists users, makers;

 private:
  std::vector<Step> steps;
  std::vector<std::pair<int, int>> pairs;
};

/// One step for each node that can be derived.
class Derivation {
 public:
  /// Derives each node at its least depth, up to `maxDepth`, by the steps that `enabled` accepts.
  template <class Enabled>
  void findShallowest(const Steps& steps, int maxDepth, Enabled enabled);
  /// Derives each node by the step whose cost and inputs add up to least (Bonet and Geffner 2001).
  void findCheapest(const Steps& steps, const std::vector<long long>& costs);

  bool has(int node) const { return stepOf[node] != none; }
  /// The steps that the goal rests on, from the goal backwards. It must be derived.
  std::vector<int> planOf(const Steps& steps) const;

 private:
  static constexpr int none = -1;
  void reset(const Steps& steps);

  std::vector<int> stepOf, missing, level, deeper;
  std::vector<long long> distance, inputSum;
  DistanceQueue queue;
};

template <class Enabled>
void Derivation::findShallowest(const Steps& steps, int maxDepth, Enabled enabled) {
  reset(steps);
  level.assign(1, steps.start);
  for (int depth = 0; !level.empty(); depth++) {
    deeper.clear();
    for (std::size_t at = 0; at < level.size(); at++)
      for (const int step : steps.users[level[at]]) {
        const int head = steps[step].head;
        if (--missing[step] > 0 || has(head) || !enabled(step) || (steps[step].isHyperarc && depth == maxDepth))
          continue;
        stepOf[head] = step;
        (steps[step].isHyperarc ? deeper : level).push_back(head);
      }
    level.swap(deeper);
  }
}

}  // namespace Gecode::Graphs
