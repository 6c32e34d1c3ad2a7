// An excerpt as GraphML, DOT and SIF.
#include <algorithm>
#include <pugixml.hpp>
#include <sstream>

#include "bio/network/text.hh"
#include "bio/write/plain-graph.hh"
#include "bio/write/style.hh"

namespace Gecode::Graphs {
namespace {

using Draw::validText;

/// Declares the properties of the nodes, or of the edges, and returns their GraphML keys.
template <class Items>
Properties declareKeys(pugi::xml_node root, const char* domain, const Items& items) {
  Properties keys;
  for (const auto& [name, isNumber] : numericProperties(items)) {
    const std::string id = domain + std::to_string(keys.size());
    keys[name] = id;
    pugi::xml_node key = root.append_child("key");
    key.append_attribute("id") = id.c_str();
    key.append_attribute("for") = domain;
    key.append_attribute("attr.name") = validText(name).c_str();
    key.append_attribute("attr.type") = isNumber ? "double" : "string";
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

/// A DOT string that holds the text.
std::string dotString(std::string_view text) {
  // Graphviz's scanner takes no longer strings, but joins them.
  constexpr std::size_t pieceLength = 8000;
  std::string result = "\"";
  std::size_t pieceStart = 0;
  for (const char c : validText(text)) {
    if (result.size() - pieceStart > pieceLength && !continuesLetter(c)) pieceStart = result.append("\" + \"").size();
    if (c == '"' || c == '\\') result += '\\';
    result += c;
  }
  return result + '"';
}

/// The properties as DOT attributes. The file's own must not steer Graphviz, so all but the known get a prefix.
std::string dotAttributes(const Properties& properties) {
  static const std::set<std::string_view> harmless{
      "name",        "type",    "reversible", "asked_for", "pattern_node", "solutions", "network",      "interaction",
      "compartment", "formula", "ec",         "xref",      "pathway",      "terminal",  "stoichiometry"};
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
  std::string text = (graph.directed ? "digraph answer {\n" : "graph answer {\n") + Draw::commonStyle();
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

}  // namespace Gecode::Graphs
