// What each inspector sees in a space.
#include <algorithm>
#include <gecode/graph/inspectors.hh>
#include <utility>

#include "view/inspector/scene.hh"

namespace Gecode {
namespace {

using namespace Graphs::Show;
using Style = std::function<void(Panel&)>;

Panel excludedPanel(const ReferenceGraph& graph, const Style& style, const std::string& title) {
  Panel panel(graph, title);
  if (style) style(panel);
  return panel;
}

Scene sceneOf(const GraphVar& x, const Style& look) {
  Panel panel = excludedPanel(x.graph(), look, "");
  for (const int node : x.lub().nodes()) panel.nodes[node] = x.nodeRequired(node) ? State::Required : State::Possible;
  for (const int edge : x.lub().edges()) panel.edges[edge] = x.edgeRequired(edge) ? State::Required : State::Possible;
  // A graph of paths has no edges at genes, which would only float around the drawing.
  for (int node = 0; node < panel.graph.nodeCount(); node++) {
    const bool idle = !x.nodePossible(node) && panel.graph.incident(node).empty();
    panel.relevant.push_back(!idle || panel.shape(node) == Shape::Plain);
  }
  Scene scene;
  scene.caption = "Nodes: " + tally(panel.nodes) + ". Edges: " + tally(panel.edges) + ".";
  scene.panels.push_back(std::move(panel));
  return scene;
}

/// A target edge is required if it is the image of a pattern edge, and possible while an end of it is open.
void judgeEdges(const MapVar& f, Panel& pattern, Panel& target) {
  for (int edge = 0; edge < target.graph.edgeCount(); edge++) {
    const State a = target.nodes[target.graph.source(edge)], b = target.nodes[target.graph.target(edge)];
    if (std::min(a, b) == State::Possible) target.edges[edge] = State::Possible;
  }
  for (int edge = 0; edge < pattern.graph.edgeCount(); edge++) {
    const int from = pattern.graph.source(edge), to = pattern.graph.target(edge);
    const State ends = std::min(pattern.nodes[from], pattern.nodes[to]);
    pattern.edges[edge] = ends == State::Possible ? State::Possible : State::Excluded;
    if (ends != State::Required) continue;
    const bool oriented = pattern.graph.isDirected();
    for (const auto& next : oriented ? target.graph.out(f.image(from)) : target.graph.incident(f.image(from))) {
      if (next.node != f.image(to)) continue;
      pattern.edges[edge] = State::Required;
      if (std::exchange(target.edges[next.edge], State::Required) != State::Required) break;
    }
  }
}

Scene sceneOf(const MapVar& f, const Style& patternLook, const Style& targetLook) {
  constexpr int mostLinked = 100;
  const Graphs::MapContext* const matched = f.varimp()->context();
  Panel pattern = excludedPanel(matched != nullptr ? matched->pattern : ReferenceGraph::undirected(f.nodeCount(), {}),
                                patternLook, "Pattern");
  Panel target = excludedPanel(matched != nullptr ? matched->target : ReferenceGraph::undirected(f.valueCount(), {}),
                               targetLook, "Target");
  Scene scene;
  for (int node = 0; node < f.nodeCount(); node++) {
    const State state = f.fixed(node) ? State::Required : State::Possible;
    for (const int image : f.domain(node)) {
      // A value past the target's nodes stands for no image.
      if (image >= target.graph.nodeCount()) continue;
      raise(pattern.nodes[node], state);
      raise(target.nodes[image], state);
      if (f.size(node) <= mostLinked) scene.links.push_back({node, image, state});
      if (!f.fixed(node)) continue;
      pattern.notes[node] = "→ " + target.label(image);
      target.notes[image] = "← " + pattern.label(node);
    }
    if (!f.fixed(node)) pattern.notes[node] = "(" + std::to_string(f.size(node)) + " images)";
  }
  judgeEdges(f, pattern, target);
  scene.caption = std::to_string(f.fixedCount()) + " of " + std::to_string(f.nodeCount()) +
                  " pattern nodes have their image. Target nodes: " + tally(target.nodes) + ".";
  scene.panels = {std::move(pattern), std::move(target)};
  return scene;
}

}  // namespace

DomainInspector::Describer GraphInspector::describer(const VariableOf<GraphVar>& variable, const Styler& style) {
  return [=](const Space& space) { return sceneOf(variable(space), style); };
}

DomainInspector::Describer MapInspector::describer(const VariableOf<MapVar>& variable, const Styler& pattern,
                                                   const Styler& target) {
  return [=](const Space& space) { return sceneOf(variable(space), pattern, target); };
}

}  // namespace Gecode
