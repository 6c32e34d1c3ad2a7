#pragma once

#include "core/path/walk.hh"

namespace Gecode::Graphs::Path {

/// A path variable's domain as a directed graph in which each chain has shrunk to a vertex. Its first vertices are the
/// stops: the source, the sink, each way through a chain, and the members of lists. The others are undecided nodes. A
/// *leg* leads from one stop to another and passes no third. The stops fall into *clusters*, a chain or a list each, of
/// which a path visits every one.
class LegGraph {
 public:
  struct Arc {
    int tail, head;
    /// The same in every space: twice the edge's number, and one more against its direction. Names from there on are
    /// for the arcs between a node and an end that is not assigned.
    int name;
  };
  struct Cluster {
    /// One of its nodes.
    int node;
    /// A chain is visited exactly once, a list at least once.
    bool isChain;
  };

  /// False if there is no leg to find, or there are too many stops. Degrees must be at their fixpoint.
  bool build(const Views& path, const Conditions& conditions);

  int stopCount() const { return static_cast<int>(stopClusters.size()); }
  int vertexCount() const { return static_cast<int>(vertices.size()); }
  const std::vector<Cluster>& clusters() const { return clusterList; }
  /// The cluster of a stop or node, or -1.
  int clusterOfStop(int stop) const { return stopClusters[stop]; }
  int clusterOfNode(int node) const { return nodeClusters[node]; }
  /// The undecided node that a vertex is, or -1.
  int nodeOf(int vertex) const { return vertices[vertex].chain < 0 ? vertices[vertex].entry : -1; }
  /// Whether a path could have a leg from one stop to the other.
  bool mayFollow(int from, int to) const;

  /// Sorted by their tails.
  const std::vector<Arc>& arcs() const { return arcList; }
  int firstArcFrom(int vertex) const { return firstOut[vertex]; }
  template <class Visit>
  void forEachArcInto(int vertex, Visit visit) const {
    for (int at = firstIn[vertex]; at < firstIn[vertex + 1]; at++) visit(entering[at]);
  }
  /// The arc of this name, and the edge of an arc; or -1.
  int arcNamed(int name) const { return namedArcs[name]; }
  int edgeOf(int arc) const { return arcList[arc].name < 2 * x.topology().edgeCount() ? arcList[arc].name / 2 : -1; }

  /// For each arc, the weight of its edge and its head, so that a path weighs as much as its arcs. Without weights, it
  /// counts edges.
  std::vector<double> weigh(const std::optional<GraphWeights>& weights) const;
  /// The walk that takes these arcs from the source on.
  Walk follow(const std::vector<int>& route) const;

 private:
  struct Vertex {
    /// Its first and last node, and its chain; -1 where it has none.
    int entry, exit, chain;
  };
  void addVertex(Vertex vertex);
  void addStop(Vertex vertex, int cluster);
  void addChains();
  void addLists(const Conditions& conditions);
  void addArcs(const Views& path);

  GraphView x;
  Chains chains;
  std::vector<Vertex> vertices;
  std::vector<Cluster> clusterList;
  std::vector<int> stopClusters, nodeClusters, vertexEntered;
  std::vector<Arc> arcList;
  std::vector<int> firstOut, firstIn, entering, namedArcs;
};

}  // namespace Gecode::Graphs::Path
