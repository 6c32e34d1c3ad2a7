#include "view/picture/picture.hh"

#include <algorithm>
#include <map>
#include <set>

#include "bio/write/figures.hh"
#include "view/picture/data-style.hh"

namespace Gecode::Graphs::Draw {
namespace {

using Panel = Figure::Panel;
/// The DOT names of a panel's nodes, by their forward twins.
using Names = std::map<int, std::string>;

constexpr std::size_t mostNodes = 10000, mostEdges = 50000;
/// Beyond these sizes, layers take Graphviz too long and no longer help the reader.
constexpr std::size_t mostLayeredNodes = 400, mostLayeredEdges = 600, longestPlainChain = 40;

/// Graphviz crashes on some graphs when it ranks, packs or routes. The first of these keeps frames and uses springs;
/// the last only sets nodes side by side.
constexpr const char* plainerLayouts[] = {"layout=fdp, K=0.45, outputorder=edgesfirst",
                                          "layout=sfdp, overlap=scale, outputorder=edgesfirst",
                                          "layout=osage, pack=24, outputorder=edgesfirst"};

/// A picture that is being drawn, and how it shows the user's data.
struct Sheet : DotWriter {
  explicit Sheet(const DataStyle& data) : data(data) {}
  const DataStyle& data;
  /// Further attributes of the nodes and edges of the figure that is being drawn.
  std::map<int, std::string> nodeStyles, edgeStyles;
};

/// An edge has a line for each layer that holds it, and a node the outline of the smallest.
void colourLayers(Sheet& dot, const Figure& figure) {
  constexpr const char* colours[] = {Colour::blue,   Colour::vermilion, "#009e73",  Colour::purple,
                                     Colour::orange, "#56b4e9",         Colour::ink};
  std::map<int, std::string> lines;
  std::map<int, std::size_t> smallest;
  dot.nodeStyles.clear();
  dot.edgeStyles.clear();
  for (std::size_t at = 0; at < figure.layers.size(); at++) {
    const Figure::Layer& layer = figure.layers[at];
    const std::string colour = colours[at % std::size(colours)];
    dot.explain("■", colour, layer.name);
    for (const int edge : layer.edges) lines[edge] += (lines[edge].empty() ? "" : ":") + colour;
    for (const int node : layer.nodes) {
      std::size_t& size = smallest.try_emplace(node, layer.nodes.size()).first->second;
      if (layer.nodes.size() > size) continue;
      size = layer.nodes.size();
      dot.nodeStyles[node] = ", penwidth=1.6, color=\"" + colour + '"';
    }
  }
  for (const auto& [edge, list] : lines) dot.edgeStyles[edge] = ", penwidth=1.6, color=\"" + list + '"';
}

/// Adds the panel's nodes; `notes` are further lines of their labels.
Names drawNodes(Sheet& dot, const Panel& panel, const Names& notes = {}) {
  const Network& network = panel.network;
  std::set<int> marked;
  for (const int node : panel.marked) marked.insert(network.forwardTwin(node));
  Names names;
  for (const int member : panel.nodes) {
    const int node = network.forwardTwin(member);
    if (names.count(node) != 0) continue;
    const bool asked = marked.count(node) != 0;
    if (asked) dot.explain(dot.data.coloursNodes() ? "□" : "■", Colour::orange, "asked for");
    // A control's id is mostly made up by the reader, and says less than its type.
    const bool anonymous = network.isA(node, NodeType::Control) && network.name(node) == network.id(node);
    const std::string label = anonymous ? typeName(network.type(node)) : nameAndId(network, node);
    const auto note = notes.find(node);
    names[node] = dot.node(label + dot.data.nodeNote(network, node) + (note == notes.end() ? "" : note->second),
                           nodeStyle(network.type(node), asked ? Emphasis::Marked : Emphasis::Solution) +
                               dot.data.nodeAttributes(network, node) + (asked ? "" : dot.nodeStyles[member]));
  }
  return names;
}

void drawEdges(Sheet& dot, const Network& network, const std::vector<int>& edges, const Names& names, Emphasis emphasis,
               const std::set<int>& detours = {}) {
  const std::set<int> drawn(edges.begin(), edges.end());
  for (const int edge : edges) {
    const int mirror = mirrorEdge(network, edge);
    const bool bothWays = drawn.count(mirror) != 0;
    if (bothWays && mirror < edge) continue;
    std::string style = edgeStyle(network, edge, emphasis);
    // The surroundings give way, so that the solution keeps its shape.
    style += emphasis == Emphasis::Solution ? ", weight=4" : detours.count(edge) != 0 ? ", constraint=false" : "";
    if (bothWays && network.role(edge) != EdgeRole::Controlled) style += ", dir=both, arrowtail=empty";
    if (emphasis != Emphasis::Surroundings) style += dot.data.edgeAttributes(network, edge) + dot.edgeStyles[edge];
    dot.edge(names.at(network.forwardTwin(network.graph().source(edge))),
             names.at(network.forwardTwin(network.graph().target(edge))), style);
  }
}

/// A label that lists the reaction's substrates or products other than the one on the main chain.
std::string sideCompounds(const Network& network, Neighbours side, EdgeRole role, int onChain) {
  constexpr int mostListed = 6;
  std::string label;
  int count = 0;
  for (const Neighbour& next : side) {
    if (network.role(next.edge) != role || next.node == onChain || ++count > mostListed) continue;
    const std::string_view amount = network.edgeAttribute(next.edge, Attribute::stoichiometry);
    const std::string factor = amount.empty() || amount == "1" ? "" : std::string(amount) + " ";
    label += (count > 1 ? "<br/>+ " : "") + labelText(factor + std::string(network.name(next.node)), 30);
  }
  if (count > mostListed) label += "<br/>+ " + std::to_string(count - mostListed) + " more";
  return label;
}

/// What the reaction at this place of a path takes enters from the left, and what it gives leaves to the right.
void drawSideCompounds(Sheet& dot, const Panel& path, std::size_t place, const std::string& reaction) {
  const Network& network = path.network;
  const int node = path.nodes[place];
  const int before = place > 0 ? path.nodes[place - 1] : -1;
  const int after = place + 1 < path.nodes.size() ? path.nodes[place + 1] : -1;
  const std::string taken = sideCompounds(network, network.graph().in(node), EdgeRole::Substrate, before);
  const std::string given = sideCompounds(network, network.graph().out(node), EdgeRole::Product, after);
  const std::string grey = std::string("\"") + Colour::grey + "\"";
  const std::string text = "shape=plaintext, margin=0.03, fontsize=8, fontcolor=" + grey;
  const std::string arrow = "arrowsize=0.5, penwidth=0.7, color=" + grey;
  std::vector<std::string> row{reaction};
  if (!taken.empty()) dot.edge(row.emplace_back(dot.node(taken, text)), reaction, arrow);
  if (!given.empty()) dot.edge(reaction, row.emplace_back(dot.node(given, text)), arrow);
  dot.sameRank(row);
}

void drawPath(Sheet& dot, const Panel& path) {
  const Network& network = path.network;
  const Names names = drawNodes(dot, path);
  const auto nameAt = [&](std::size_t place) { return names.at(network.forwardTwin(path.nodes[place])); };
  for (std::size_t place = 0; place < path.nodes.size(); place++) {
    if (network.isA(path.nodes[place], NodeType::Transform)) drawSideCompounds(dot, path, place, nameAt(place));
    if (place == path.edges.size()) break;
    const int edge = path.edges[place];
    std::string style = edgeStyle(network, edge, Emphasis::Solution) + ", weight=1000";
    // One arrow runs from compound to compound, through the reaction.
    if (network.role(edge) == EdgeRole::Substrate) style += ", arrowhead=none";
    dot.edge(nameAt(place), nameAt(place + 1), style + dot.data.edgeAttributes(network, edge));
  }
}

/// Adds, in grey, some neighbours of each node of the panel and the other edges at its nodes.
void drawSurroundings(Sheet& dot, const Panel& panel, Names names) {
  constexpr std::size_t budget = 24, mostEach = 4, mostFaintEdges = 80;
  const Network& network = panel.network;
  const std::size_t each = std::min(mostEach, budget / std::max<std::size_t>(panel.nodes.size(), 1));
  const std::set<int> used(panel.edges.begin(), panel.edges.end());
  std::set<int> edges, detours;
  for (const int node : panel.nodes) {
    std::size_t added = 0;
    for (const Neighbour& next : network.graph().incident(node)) {
      const int neighbour = network.forwardTwin(next.node);
      if (used.count(next.edge) != 0 || edges.size() == mostFaintEdges) continue;
      if (names.count(neighbour) == 0) {
        if (added++ >= std::max<std::size_t>(each, 1)) continue;
        names[neighbour] =
            dot.node(labelText(network.name(neighbour)), nodeStyle(network.type(neighbour), Emphasis::Surroundings));
      } else if (edges.count(next.edge) == 0) {
        detours.insert(next.edge);
      }
      edges.insert(next.edge);
    }
  }
  if (!edges.empty()) dot.explain("□", Colour::grey, "some of its surroundings");
  drawEdges(dot, network, {edges.begin(), edges.end()}, names, Emphasis::Surroundings, detours);
}

void drawMatch(Sheet& dot, const Figure& match, bool withPattern, const std::string& title) {
  const Panel &pattern = match.panels[0], &target = match.panels[1];
  dot.explain(dot.data.coloursNodes() ? "□" : "■", Colour::blue, "the match");
  if (withPattern) {
    dot.beginGroup("Pattern");
    drawEdges(dot, pattern.network, pattern.edges, drawNodes(dot, pattern), Emphasis::Solution);
    dot.endGroup();
  }
  Names notes;
  for (const Figure::Link& link : match.links) {
    for (const int image : link.second) {
      for (const int node : link.first) {
        notes[target.network.forwardTwin(image)] += std::string("<br/><font point-size=\"10\" color=\"") +
                                                    Colour::blue + "\">= " + labelText(pattern.network.name(node)) +
                                                    "</font>";
      }
    }
  }
  dot.beginGroup(title);
  const Names names = drawNodes(dot, target, notes);
  drawEdges(dot, target.network, target.edges, names, Emphasis::Solution);
  drawSurroundings(dot, target, names);
  dot.endGroup();
}

/// Whether the figure reads well from top to bottom, as Graphviz's `dot` lays it out.
bool suitsLayers(const Figure& figure) {
  const Panel& panel = figure.panels.back();
  if (figure.kind == Figure::Kind::Path) {
    return panel.nodes.size() <= (panel.network.isReactionNetwork() ? mostLayeredNodes : longestPlainChain);
  }
  return panel.network.graph().isDirected() && panel.nodes.size() <= mostLayeredNodes &&
         panel.edges.size() <= mostLayeredEdges;
}

/// The attributes of the graph that choose its layout.
std::string layoutFor(const std::vector<Figure>& figures, bool layered) {
  std::size_t nodes = 0, edges = 0;
  for (const Figure& figure : figures) {
    nodes += figure.panels.back().nodes.size();
    edges += figure.panels.back().edges.size();
  }
  if (nodes > mostNodes || edges > mostEdges) {
    throw InputError(std::to_string(nodes) + " nodes and " + std::to_string(edges) +
                     " edges are too many for a picture: save as .graphml and open that in Cytoscape");
  }
  // Several figures go in rows of four, in their order.
  const bool framed = figures.size() > 1 || figures.front().kind == Figure::Kind::Match;
  const std::string packing = framed ? ", pack=16, packmode=array_ut4" : "";
  if (layered && figures.front().kind == Figure::Kind::Path) return "layout=dot, ranksep=0.2, nodesep=0.3" + packing;
  if (layered) return "layout=dot, ranksep=0.36, nodesep=0.25, nslimit=50" + packing;
  if (nodes > mostLayeredNodes) return "layout=sfdp, overlap=prism, outputorder=edgesfirst";
  // Of the two spring models neato draws better, but only fdp leaves room for the title of a frame.
  return (framed ? "layout=fdp, K=0.45, splines=true" + packing : "layout=neato") +
         ", overlap=prism, sep=\"+8\", outputorder=edgesfirst";
}

}  // namespace

Picture pictureOf(const std::vector<Figure>& figures, const PictureOptions& options, bool screen) {
  // A bitmap is scaled down to at most this many inches, which keeps its memory within bounds.
  const std::string resolution = screen ? ", dpi=110, size=\"70,200\"" : "";
  const bool several = figures.size() > 1;
  const Figure& first = figures.front();
  const DataStyle data(figures, options);
  Sheet dot(data);
  if (first.kind == Figure::Kind::Alignment) {
    double left = 0;
    for (const Figure& figure : figures) left = drawAlignment(dot, figure, left);
    Picture picture{{dot.finish(several ? "" : first.title, "layout=nop2, outputorder=edgesfirst" + resolution)}, {}};
    if (!options.colourBy.empty() || !options.edgeLabel.empty())
      picture.warnings = {"the picture of an alignment shows no attributes"};
    return picture;
  }

  const bool layered = std::all_of(figures.begin(), figures.end(), suitsLayers);
  const std::string layout = layoutFor(figures, layered);
  for (const Figure& figure : figures) {
    const Panel& panel = figure.panels.front();
    colourLayers(dot, figure);
    if (figure.kind == Figure::Kind::Match) {
      const bool newPattern = &figure == &first || panel.network.graph() != (&figure - 1)->panels[0].network.graph();
      drawMatch(dot, figure, newPattern, several ? figure.title : figure.panels[1].network.title());
      continue;
    }
    if (several) dot.beginGroup(figure.title);
    if (figure.kind == Figure::Kind::Path && layered) {
      drawPath(dot, panel);
    } else {
      drawEdges(dot, panel.network, panel.edges, drawNodes(dot, panel), Emphasis::Solution);
    }
    if (several) dot.endGroup();
  }
  data.explain(dot);
  Picture picture{{}, data.warnings()};
  const std::string title = several ? first.panels.back().network.title() : first.title;
  picture.sources.push_back(dot.finish(title, layout + resolution));
  for (const char* plainer : plainerLayouts) picture.sources.push_back(dot.finish(title, plainer + resolution));
  return picture;
}

}  // namespace Gecode::Graphs::Draw
