#pragma once

#include <cstdint>
#include <gecode/graph/bio/network.hh>
#include <map>
#include <string>
#include <vector>

namespace Gecode::Graphs::Show {

enum class State : std::uint8_t { Excluded, Possible, Required };

/// A graph, and what one search node has decided about it.
struct Panel {
  std::string title;
  ReferenceGraph graph;
  /// The source of names and types, and its node for each node of the graph; without one the list is empty.
  Network network;
  std::vector<int> networkNodes;
  /// The nodes that belong in the drawing; all if empty.
  std::vector<bool> relevant;
  std::vector<State> nodes, edges;
  /// Text to show after a node's name.
  std::map<int, std::string> notes;
  /// What differs from another search node; empty unless two are compared.
  std::vector<bool> changedNodes, changedEdges;

  bool isRelevant(int node) const { return relevant.empty() || relevant[node]; }
  bool nodeChanged(int node) const { return !changedNodes.empty() && changedNodes[node]; }
  bool edgeChanged(int edge) const { return !changedEdges.empty() && changedEdges[edge]; }
  NodeType type(int node) const;
  /// A short name for the drawing, and the full one.
  std::string label(int node) const;
  std::string fullName(int node) const;
};

/// What an inspector shows of one search node.
struct Scene {
  /// A node of the first panel that is, or may be, mapped to a node of the second.
  struct Link {
    int first, second;
    State state;
  };

  std::vector<Panel> panels;
  std::vector<Link> links;
  std::string caption;
  bool compared = false;
};

/// Marks in `scene` what differs from `other`, which is of the same model.
void markChanges(Scene& scene, const Scene& other);

/// The nodes to draw, in increasing order: all of a small graph, and of a large one the required and changed part with
/// its surroundings.
std::vector<int> nodesToShow(const Panel& panel);

struct Point {
  double x = 0, y = 0;
};

/// Positions, about one unit apart along an edge. A node keeps the position that it first gets.
class Layout {
 public:
  /// Places those of the nodes that are new, so that distances in the drawing resemble those in their subgraph.
  void place(const ReferenceGraph& graph, const std::vector<int>& nodes);
  const std::map<int, Point>& positions() const { return placed; }

 private:
  std::map<int, Point> placed;
};

}  // namespace Gecode::Graphs::Show
