#include <map>
#include <unordered_map>

#include "bio/network/text.hh"
#include "bio/read/format/formats.hh"
#include "bio/read/xml.hh"

namespace Gecode::Graphs {

namespace {

using pugi::xml_node;

/// The text of yEd's first label below `data`.
std::string drawnLabel(xml_node data) {
  std::string label;
  forEachDescendant(data, [&](xml_node node) {
    if (label.empty() && (isNamed(node, "NodeLabel") || isNamed(node, "EdgeLabel"))) label = textOf(node);
  });
  return label;
}

/// The keys of nodes, or those of edges.
struct Keys {
  std::unordered_map<std::string_view, std::string_view> nameOf;
  std::map<std::string_view, std::string> defaults;
};

class GraphmlReader {
 public:
  GraphmlReader(Source& source, const ReadOptions& options)
      : source(source), options(options), xml(source, "graphml") {}

  NetworkBuilder read() {
    for (const xml_node key : childrenNamed(xml.root(), "key")) readKey(key);
    const std::vector<xml_node> graphs = childrenNamed(xml.root(), "graph");
    if (graphs.empty()) xml.fail(xml.root(), "there is no graph element");
    if (graphs.size() > 1) source.warn(xml.lineOf(graphs[1]), "only the first graph is read");
    collect(graphs[0], false);

    const bool hasArcs = edges.empty()
                             ? attributeOf(graphs[0], "edgedefault") == "directed"
                             : std::any_of(edges.begin(), edges.end(), [](const Edge& edge) { return edge.isArc; });
    NetworkBuilder builder(options.directed.value_or(hasArcs), source.fileName());
    if (!hasArcs && !edges.empty() && !options.directed && attributeOf(graphs[0], "edgedefault").empty())
      source.warn(xml.lineOf(graphs[0]), "the graph has no edgedefault and is read as undirected; see --directed");
    for (const xml_node node : nodes) addNode(builder, node);
    for (const Edge& edge : edges) {
      const int from = endOf(builder, edge.element, "source"), to = endOf(builder, edge.element, "target");
      addEdge(builder, from, to, edge.element);
      if (hasArcs && !edge.isArc && !options.directed && from != to) addEdge(builder, to, from, edge.element);
    }
    return builder;
  }

 private:
  struct Edge {
    xml_node element;
    bool isArc;
  };
  using Values = std::vector<std::pair<std::string_view, std::string>>;

  /// Cytoscape declares one id twice, for nodes and for edges.
  void readKey(xml_node key) {
    const std::string_view id = xml.required(key, "id"), scope = attributeOf(key, "for"),
                           name = attributeOf(key, "attr.name");
    for (const auto& [keys, kind] : {std::pair(&nodeKeys, "node"), {&edgeKeys, "edge"}}) {
      if (!isAmong(scope, {kind, "all", ""}) || !keys->nameOf.emplace(id, name.empty() ? id : name).second) continue;
      if (std::string value = textOf(childNamed(key, "default")); !value.empty())
        keys->defaults[keys->nameOf[id]] = std::move(value);
    }
  }

  /// Nested graphs are flattened.
  void collect(xml_node parent, bool arcsByDefault) {
    if (const std::string_view given = attributeOf(parent, "edgedefault"); !given.empty()) {
      if (!isAmong(given, {"directed", "undirected"}))
        xml.fail(parent, "edgedefault is " + inQuotes(given) + ", which is neither directed nor undirected");
      arcsByDefault = given == "directed";
    }
    for (xml_node child = parent.first_child(); child; child = child.next_sibling()) {
      const std::string_view name = localName(child.name());
      if (name == "hyperedge") xml.fail(child, "hyperedges are not read");
      if (name == "locator") xml.fail(child, "a locator refers to a graph in another file, which is not read");
      if (name == "node") nodes.push_back(child);
      if (name == "edge") {
        const std::string directed = lowered(attributeOf(child, "directed"));
        if (!isAmong(directed, {"", "true", "1", "false", "0"}))
          xml.fail(child, "directed is " + inQuotes(directed) + ", which is neither true nor false");
        edges.push_back({child, directed.empty() ? arcsByDefault : isAmong(directed, {"true", "1"})});
      }
      if (child.first_child() && isAmong(name, {"node", "edge", "graph"})) collect(child, arcsByDefault);
    }
  }

  /// The element's data, then the defaults that it does not override. A drawn label has an empty key.
  Values valuesOf(xml_node element, const Keys& keys) {
    Values values;
    for (xml_node data = element.first_child(); data; data = data.next_sibling()) {
      if (!isNamed(data, "data")) continue;
      const std::string_view key = xml.required(data, "key");
      const auto name = keys.nameOf.find(key);
      if (data.first_child().type() == pugi::node_element)
        values.emplace_back("", drawnLabel(data));
      else
        values.emplace_back(name == keys.nameOf.end() ? key : name->second, textOf(data));
    }
    if (keys.defaults.empty()) return values;
    source.imply(keys.defaults.size());
    std::map<std::string_view, std::string> defaults = keys.defaults;
    for (const auto& [key, value] : values) defaults.erase(key);
    values.insert(values.end(), defaults.begin(), defaults.end());
    return values;
  }

  void addNode(NetworkBuilder& builder, xml_node element) {
    const std::string_view id = xml.required(element, "id");
    if (builder.nodeWithId(id) >= 0) xml.fail(element, "the id " + inQuotes(id) + " is used twice");
    const int node = builder.node(id);
    const Values values = valuesOf(element, nodeKeys);
    // These stand in for the name, unless a later call gives one.
    for (const auto& [key, value] : values)
      if (isAmong(lowered(key), {"", "label", "shared name", "canonicalname"})) builder.setName(node, value);
    for (const auto& [key, value] : values)
      if (!key.empty()) describeNode(builder, node, key, value);
  }

  int endOf(const NetworkBuilder& builder, xml_node edge, std::string_view end) const {
    const int node = builder.nodeWithId(xml.required(edge, end));
    if (node < 0)
      xml.fail(edge, "the edge's " + std::string(end) + " " + inQuotes(attributeOf(edge, end)) + " is not a node");
    return node;
  }

  void addEdge(NetworkBuilder& builder, int from, int to, xml_node element) {
    const int edge = builder.addEdge(from, to);
    const Values values = valuesOf(element, edgeKeys);
    for (const auto& [key, value] : values)
      if (key.empty() || key == "interaction") describeEdge(builder, edge, Attribute::label, value);
    for (const auto& [key, value] : values)
      if (!key.empty()) describeEdge(builder, edge, key, value);
  }

  Source& source;
  const ReadOptions& options;
  XmlDocument xml;
  Keys nodeKeys, edgeKeys;
  std::vector<xml_node> nodes;
  std::vector<Edge> edges;
};

}  // namespace

NetworkBuilder readGraphml(Source& source, const ReadOptions& options) { return GraphmlReader(source, options).read(); }

}  // namespace Gecode::Graphs
