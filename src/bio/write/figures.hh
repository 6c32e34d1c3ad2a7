#pragma once

#include <algorithm>
#include <gecode/graph/bio/answer.hh>
#include <numeric>
#include <unordered_set>

/// \file
/// What the exports and the pictures both ask of a figure. They are in two libraries, so it is all inline.

namespace Gecode::Graphs {

/// The edge that joins the same node to the other direction of a reversible reaction, or -1.
inline int mirrorEdge(const Network& network, int edge) {
  const ReferenceGraph& graph = network.graph();
  const EdgeRole role = network.role(edge);
  if (role == EdgeRole::Plain || role == EdgeRole::Controller) return -1;
  const int reaction = role == EdgeRole::Product ? graph.source(edge) : graph.target(edge);
  const int twin = network.twin(reaction);
  if (twin < 0) return -1;
  for (const Neighbour& next : role == EdgeRole::Substrate ? graph.out(twin) : graph.in(twin)) {
    if (next.node == graph.opposite(edge, reaction)) return next.edge;
  }
  return -1;
}

inline void checkNumbers(const std::vector<int>& numbers, std::size_t limit) {
  for (const int number : numbers) {
    if (number < 0 || static_cast<std::size_t>(number) >= limit) {
      throw InputError("the figure refers to number " + std::to_string(number) + " of only " + std::to_string(limit));
    }
  }
}

/// The figure, checked, with the nodes that its edges and links imply.
inline Figure completed(Figure figure) {
  const bool paired = figure.kind == Figure::Kind::Match || figure.kind == Figure::Kind::Alignment;
  if (figure.panels.size() != (paired ? 2U : 1U)) throw InputError("the figure has the wrong number of panels");
  if (!paired && !figure.links.empty()) throw InputError("the figure has links but only one panel");
  for (const auto& [from, to] : figure.conserved) checkNumbers({from, to}, figure.links.size());
  for (Figure::Panel& panel : figure.panels) {
    const ReferenceGraph& graph = panel.network.graph();
    checkNumbers(panel.edges, graph.edgeCount());
    std::vector<int> implied;
    for (const int edge : panel.edges) implied.insert(implied.end(), {graph.source(edge), graph.target(edge)});
    for (const Figure::Link& link : figure.links) {
      const std::vector<int>& side = &panel == &figure.panels[0] ? link.first : link.second;
      implied.insert(implied.end(), side.begin(), side.end());
    }
    for (const auto* nodes : {&panel.nodes, &panel.marked, &implied}) checkNumbers(*nodes, graph.nodeCount());
    std::unordered_set<int> present(panel.nodes.begin(), panel.nodes.end());
    std::copy_if(implied.begin(), implied.end(), std::back_inserter(panel.nodes),
                 [&](int node) { return present.insert(node).second; });
  }
  const Figure::Panel& first = figure.panels[0];
  if (figure.kind == Figure::Kind::Path && first.nodes.size() != first.edges.size() + 1) {
    throw InputError("the figure of a path needs one node more than edges");
  }
  return figure;
}

inline Figure wholeFigure(const Network& network) {
  Figure::Panel whole{network, std::vector<int>(network.nodeCount()), std::vector<int>(network.edgeCount()), {}};
  std::iota(whole.nodes.begin(), whole.nodes.end(), 0);
  std::iota(whole.edges.begin(), whole.edges.end(), 0);
  Figure result;
  result.title = network.title();
  result.panels.push_back(std::move(whole));
  return result;
}

inline std::string nothingToShow(const std::string& path) {
  return path + " is not written, as there is no solution to show";
}

}  // namespace Gecode::Graphs
