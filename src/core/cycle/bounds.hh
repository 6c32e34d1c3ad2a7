#pragma once

#include <gecode/graph/weights.hh>

#include "core/algorithm/assignment.hh"
#include "core/algorithm/spanning-tree.hh"

namespace Gecode::Graphs {

/// The optimum of a relaxation of the lightest cycle between two bounds. Weights are multiplied by `scale`.
struct RelaxedCycle {
  static constexpr long long scale = 256;

  /// An edge, or the absence of a node.
  struct Part {
    int index;
    bool isAbsence, taken;
    /// How much more than `bound`, at least, a cycle weighs that differs in this part.
    long long regret;
  };

  /// infiniteWeight if there is no cycle, and then `parts` means nothing.
  long long bound = 0;
  std::vector<Part> parts;
};

/// Held and Karp's bound, which ignores direction. Without one of its required nodes a cycle is a spanning tree, if
/// each absent node hangs from a second required node by an edge that counts twice toward its own degree. Multipliers
/// on the nodes push the degrees toward two. An object reuses its memory.
class OneTreeBound {
 public:
  /// `lower` has at least two nodes. `multipliers`, one for each node, go from the start of the ascent to its best;
  /// `warm` says that they are good already. The ascent ends once the bound is above `ceiling`. If the stop token ends
  /// it, there are no parts.
  const RelaxedCycle& find(const Subgraph& lower, const Subgraph& upper, const GraphWeights& weights,
                           long long* multipliers, bool warm, long long ceiling);

 private:
  long long evaluate(const Subgraph& lower, const Subgraph& upper, const GraphWeights& weights,
                     const long long* multipliers);
  long long measureExcess(const Subgraph& upper);
  long long magnitude() const;
  void listParts();

  SpanningTree tree;
  /// The edges at the node that the tree leaves out, of which the first two are taken.
  std::vector<SpanningTree::Edge> closing;
  std::vector<int> excess;
  std::vector<double> heading;
  std::vector<long long> trial;
  RelaxedCycle result;
};

/// The bound of disjoint cycles that cover the required nodes. An undirected edge may be used both ways. The result
/// means nothing once the stop token has stopped.
class AssignmentBound {
 public:
  const RelaxedCycle& find(const Subgraph& lower, const Subgraph& upper, const GraphWeights& weights);

 private:
  Assignment assignment;
  std::vector<int> partOfEdge;
  RelaxedCycle result;
};

}  // namespace Gecode::Graphs
