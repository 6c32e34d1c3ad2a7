#pragma once

#include <vector>

#include "core/algorithm/shortest-paths.hh"
#include "core/path/propagators.hh"

namespace Gecode::Graphs::Path {

/// A maximal path of the lower bound. It may be a single node.
struct Chain {
  int first, last;
  /// Its edges, in order, as a range of Chains::edges().
  int edgesBegin, edgesEnd;
};

/// The lower bound of a path variable as a set of chains. An object reuses its memory.
class Chains {
 public:
  /// False if the lower bound has a fork or a cycle, or if an assigned end lies inside a chain. The chains of assigned
  /// ends are turned to run from the source and to the target.
  bool find(const Views& path);

  const std::vector<Chain>& all() const { return chains; }
  int count() const { return static_cast<int>(chains.size()); }
  const std::vector<int>& edges() const { return edgeList; }
  /// The chain of the source, or of the target; -1 unless that end is assigned and required.
  int ofSource() const { return sourceChain; }
  int ofTarget() const { return targetChain; }

  /// The length of a chain's nodes and edges.
  long long lengthOf(const Topology& graph, int index, Lengths lengths) const;
  /// Visits a chain's edges in order, from the end `entry`.
  template <class Visit>
  void forEachEdge(int index, int entry, Visit visit) const {
    const Chain& chain = chains[index];
    for (int at = chain.edgesBegin; at < chain.edgesEnd; at++)
      visit(edgeList[entry == chain.first ? at : chain.edgesBegin + chain.edgesEnd - 1 - at]);
  }

 private:
  struct Link {
    /// The required edges at a node, or -1; when directed, the entering one and the leaving one.
    int edge[2];
    bool visited;
  };
  bool link(const Subgraph& required);
  void follow(const Topology& graph, int first);

  std::vector<Link> links;
  std::vector<Chain> chains;
  std::vector<int> edgeList;
  int sourceChain = -1, targetChain = -1;
};

}  // namespace Gecode::Graphs::Path
