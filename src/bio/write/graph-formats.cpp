// An excerpt as GraphML, DOT and SIF.
#include <algorithm>
#include <pugixml.hpp>

#include "bio/network/text.hh"
#include "view/picture/dot.hh"
#include "bio/write/excerpt.hh"

namespace Gecode::Graphs::Draw {
namespace {

using Properties = std::map<std::string, std::string>;

/// An excerpt in the terms that the graph formats share.
struct PlainGraph {
  struct Node {
    std::string id, name, style;
    Properties properties;
  };
  struct Edge {
    std::string source, target, style;
    Properties properties;
  };

  bool directed = false;
  std::vector<Node> nodes;
  std::vector<Edge> edges;
};

std::string interaction(const Network& network, int edge) {
  switch (network.role(edge)) {
    case EdgeRole::Substrate: return "substrate";
    case EdgeRole::Product: return "product";
    case EdgeRole::Controller: return "controller";
    case EdgeRole::Controlled: return typeName(network.type(network.graph().source(edge)));
    case EdgeRole::Plain: break;
  }
  const std::string_view label = network.edgeAttribute(edge, Attribute::label);
  return std::string(label.empty() ? "edge" : label);
}

/// With several networks an id begins with the number of its own, since they may share ids.
std::string idOf(const Excerpt& excerpt, const Excerpt::Place& place) {
  const Network& network = excerpt.parts[place.first].network;
  return (excerpt.parts.size() > 1 ? std::to_string(place.first + 1) + ":" : "") +
         std::string(network.id(place.second));
}

void flattenNodes(const Excerpt& excerpt, std::size_t at, PlainGraph& graph) {
  const Network& network = excerpt.parts[at].network;
  const std::vector<std::string> keys = network.nodeAttributeKeys();
  for (const auto& [node, member] : excerpt.parts[at].nodes) {
    Properties properties;
    for (const std::string& key : keys) {
      const std::vector<std::string_view> values = network.attributes(node, key);
      if (!values.empty()) properties[key] = joined(values, "; ");
    }
    properties["name"] = network.name(node);
    if (network.type(node) != NodeType::Node) properties["type"] = typeName(network.type(node));
    if (network.twin(node) >= 0) properties["reversible"] = "true";
    if (member.marked) properties["asked_for"] = "true";
    if (!member.roles.empty()) properties["pattern_node"] = joined(member.roles, "; ");
    if (excerpt.figures > 1) properties["solutions"] = std::to_string(member.uses);
    if (excerpt.parts.size() > 1) properties["network"] = network.title();
    graph.nodes.push_back({idOf(excerpt, {at, node}), std::string(network.name(node)),
                           nodeStyle(network.type(node), member.marked ? Emphasis::Marked : Emphasis::Solution),
                           std::move(properties)});
  }
}

void flattenEdges(const Excerpt& excerpt, std::size_t at, PlainGraph& graph) {
  const Excerpt::Part& part = excerpt.parts[at];
  const Network& network = part.network;
  const std::vector<std::string> keys = network.edgeAttributeKeys();
  for (const auto& [edge, uses] : part.edges) {
    const auto mirror = part.edges.find(mirrorEdge(network, edge));
    if (mirror != part.edges.end() && mirror->first < edge) continue;
    Properties properties{{"interaction", interaction(network, edge)}};
    for (const std::string& key : keys) {
      if (!network.edgeAttribute(edge, key).empty()) properties[key] = network.edgeAttribute(edge, key);
    }
    if (excerpt.figures > 1) {
      properties["solutions"] = std::to_string(uses + (mirror == part.edges.end() ? 0 : mirror->second));
    }
    graph.edges.push_back({idOf(excerpt, {at, network.graph().source(edge)}),
                           idOf(excerpt, {at, network.graph().target(edge)}),
                           edgeStyle(network, edge, Emphasis::Solution), std::move(properties)});
  }
}

PlainGraph flatten(const Excerpt& excerpt) {
  PlainGraph graph;
  for (std::size_t at = 0; at < excerpt.parts.size(); at++) {
    graph.directed |= excerpt.parts[at].network.graph().isDirected();
    flattenNodes(excerpt, at, graph);
    flattenEdges(excerpt, at, graph);
  }
  const auto addPairs = [&](const auto& pairs, const char* kind, const std::string& style) {
    for (const auto& [from, to] : pairs) {
      graph.edges.push_back({idOf(excerpt, from), idOf(excerpt, to), style, {{"interaction", kind}}});
    }
  };
  addPairs(excerpt.aligned, "aligned", "style=dashed, dir=none, constraint=false");
  addPairs(excerpt.conserved, "conserved", std::string("penwidth=2, color=\"") + Colour::vermilion + "\"");
  return graph;
}

/// Declares the properties of the nodes, or of the edges, and returns their GraphML keys. Only those that are numbers
/// by their meaning are declared as such, so that a name like 007 stays text.
template <class Items>
Properties declareKeys(pugi::xml_node root, const char* domain, const Items& items) {
  Properties types;
  for (const auto& item : items) {
    for (const auto& [name, value] : item.properties) {
      const bool amount = name == Attribute::weight || name == Attribute::stoichiometry || name == "solutions";
      std::string& type = types.emplace(name, amount ? "double" : "string").first->second;
      if (amount && !toFiniteNumber(value)) type = "string";
    }
  }
  Properties keys;
  for (const auto& [name, type] : types) {
    const std::string id = domain + std::to_string(keys.size());
    keys[name] = id;
    pugi::xml_node key = root.append_child("key");
    key.append_attribute("id") = id.c_str();
    key.append_attribute("for") = domain;
    key.append_attribute("attr.name") = validText(name).c_str();
    key.append_attribute("attr.type") = type.c_str();
  }
  return keys;
}

void appendData(pugi::xml_node element, const Properties& properties, const Properties& keys) {
  for (const auto& [name, value] : properties) {
    pugi::xml_node data = element.append_child("data");
    data.append_attribute("key") = keys.at(name).c_str();
    data.text() = validText(value).c_str();
  }
}

/// The properties as DOT attributes. The file's own must not steer Graphviz, so all but the known get a prefix.
std::string dotAttributes(const Properties& properties) {
  static const std::set<std::string_view> harmless{
      "name",        "type",    "reversible", "asked_for", "pattern_node", "solutions", "network",       "interaction",
      "compartment", "formula", "ec",         "xref",      "pathway",      "terminal",  "stoichiometry", "weight"};
  std::string text;
  for (const auto& [name, value] : properties) {
    text += ", " + (harmless.count(name) != 0 ? name : dotString("data_" + name)) + "=" + dotString(value);
  }
  return text;
}

/// A DOT label that shows as typed: in a label, Graphviz also resolves entities.
std::string dotLabel(const std::string& name) {
  std::string text;
  for (const char c : name) text += c == '&' ? "&amp;" : std::string(1, c);
  return dotString(text);
}

std::string sifWord(std::string word) {
  std::replace_if(
      word.begin(), word.end(), [](char c) { return c == '\t' || c == '\n' || c == '\r'; }, ' ');
  return word;
}

}  // namespace

std::string xmlText(const pugi::xml_document& document) {
  std::ostringstream text;
  text.exceptions(std::ios::badbit);
  text << "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
  document.save(text, "  ", pugi::format_default | pugi::format_no_declaration);
  return text.str();
}

std::string graphMlOf(const Excerpt& excerpt) {
  PlainGraph graph = flatten(excerpt);
  // Cytoscape keeps an element's id only as its name, which the name then replaces.
  for (PlainGraph::Node& node : graph.nodes) node.properties["id"] = node.id;
  pugi::xml_document document;
  pugi::xml_node root = document.append_child("graphml");
  root.append_attribute("xmlns") = "http://graphml.graphdrawing.org/xmlns";
  const Properties nodeKeys = declareKeys(root, "node", graph.nodes), edgeKeys = declareKeys(root, "edge", graph.edges);
  pugi::xml_node body = root.append_child("graph");
  body.append_attribute("id") = "answer";
  body.append_attribute("edgedefault") = graph.directed ? "directed" : "undirected";
  for (const PlainGraph::Node& node : graph.nodes) {
    pugi::xml_node element = body.append_child("node");
    element.append_attribute("id") = validText(node.id).c_str();
    appendData(element, node.properties, nodeKeys);
  }
  for (const PlainGraph::Edge& edge : graph.edges) {
    pugi::xml_node element = body.append_child("edge");
    element.append_attribute("source") = validText(edge.source).c_str();
    element.append_attribute("target") = validText(edge.target).c_str();
    appendData(element, edge.properties, edgeKeys);
  }
  return xmlText(document);
}

std::string dotOf(const Excerpt& excerpt) {
  const PlainGraph graph = flatten(excerpt);
  std::string text = (graph.directed ? "digraph answer {\n" : "graph answer {\n") + commonStyle();
  for (const PlainGraph::Node& node : graph.nodes) {
    text += dotString(node.id) + " [label=" + dotLabel(node.name) + dotAttributes(node.properties) + ", " + node.style +
            "];\n";
  }
  for (const PlainGraph::Edge& edge : graph.edges) {
    text += dotString(edge.source) + (graph.directed ? " -> " : " -- ") + dotString(edge.target) + " [" + edge.style +
            dotAttributes(edge.properties) + "];\n";
  }
  return text + "}\n";
}

std::string sifOf(const Excerpt& excerpt) {
  const PlainGraph graph = flatten(excerpt);
  std::string text;
  std::set<std::string_view> listed;
  for (const PlainGraph::Edge& edge : graph.edges) {
    text +=
        sifWord(edge.source) + '\t' + sifWord(edge.properties.at("interaction")) + '\t' + sifWord(edge.target) + '\n';
    listed.insert({edge.source, edge.target});
  }
  // Without any tab in the file, a space would split an id.
  for (const PlainGraph::Node& node : graph.nodes) {
    if (listed.count(node.id) == 0) text += sifWord(node.id) + (graph.edges.empty() ? "\t\n" : "\n");
  }
  return text;
}

}  // namespace Gecode::Graphs::Draw
