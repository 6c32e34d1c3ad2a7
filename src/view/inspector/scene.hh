#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <gecode/graph/reference.hh>
#include <map>
#include <string>
#include <vector>

namespace Gecode::Graphs::Show {

enum class State : std::uint8_t { Excluded, Possible, Required };

inline void raise(State& state, State least) { state = std::max(state, least); }

/// "2 required, 3 possible, 0 excluded".
inline std::string tally(const std::vector<State>& states) {
  const auto number = [&](State state) { return std::to_string(std::count(states.begin(), states.end(), state)); };
  return number(State::Required) + " required, " + number(State::Possible) + " possible, " + number(State::Excluded) +
         " excluded";
}

/// Plain and entity nodes are circles, transforms squares and controls diamonds.
enum class Shape : std::uint8_t { Plain, Entity, Transform, Control };

/// A graph, and what one search node has decided about it.
struct Panel {
  Panel() = default;
  /// With everything excluded.
  Panel(const ReferenceGraph& graph, std::string title)
      : title(std::move(title)),
        graph(graph),
        nodes(graph.nodeCount(), State::Excluded),
        edges(graph.edgeCount(), State::Excluded) {}

  std::string title;
  ReferenceGraph graph;
  /// Unless these are set, nodes are plain and have the graph's names.
  std::function<Shape(int node)> shapeOf;
  std::function<std::string(int node, bool full)> nameOf;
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
  Shape shape(int node) const { return shapeOf ? shapeOf(node) : Shape::Plain; }
  /// A short name for the drawing, and the full one.
  std::string label(int node) const { return nameOf ? nameOf(node, false) : graph.nodeName(node); }
  std::string fullName(int node) const { return nameOf ? nameOf(node, true) : graph.nodeName(node); }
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
