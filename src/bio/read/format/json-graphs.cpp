/// \file
/// Which JSON format a file has, and the graphs among them: cyjs, CX2, node-link, and the program's own answers.

#include <set>

#include "bio/network/text.hh"
#include "bio/read/format/formats.hh"
#include "bio/read/json.hh"
#include "bio/read/relation.hh"

namespace Gecode::Graphs {

namespace {

using nlohmann::json;

/// Any value as an attribute; a list is joined as "a; b".
std::string attributeText(const json& value) {
  if (value.is_boolean()) return value.get<bool>() ? "true" : "false";
  if (!value.is_array()) return jsonText(value);
  std::vector<std::string> items;
  for (const json& item : value) items.push_back(attributeText(item));
  return joined(items, "; ");
}

/// Nodes and edges as objects of their attributes, which is what the three formats come down to.
struct JsonGraph {
  /// Each has "id", and an edge "source" and "target". A node's place stands in for its id.
  std::vector<json> nodes, edges;
  /// What the file says of the whole graph. Without it an edge is an arc unless its interaction is symmetric.
  std::optional<bool> directed;
  std::string title;
  /// Whether the ids are a program's own numbers, for which names that differ are better.
  bool idsAreInternal = false;
};

class JsonGraphReader {
 public:
  JsonGraphReader(Source& source, const JsonGraph& graph) : source(source), graph(graph) {}

  NetworkBuilder read(const ReadOptions& options) {
    const bool hasArcs = graph.edges.empty() ? graph.directed.value_or(false)
                                             : std::any_of(graph.edges.begin(), graph.edges.end(),
                                                           [&](const json& edge) { return isArc(edge); });
    NetworkBuilder builder(options.directed.value_or(hasArcs), graph.title.empty() ? source.fileName() : graph.title);
    addNodes(builder);
    bool anyBothWays = false;
    for (const json& edge : graph.edges) {
      const int from = endOf(edge, "source", "from"), to = endOf(edge, "target", "to");
      addEdge(builder, from, to, edge);
      if (!hasArcs || options.directed || isArc(edge) || from == to) continue;
      addEdge(builder, to, from, edge);
      anyBothWays = true;
    }
    if (anyBothWays) source.remarks.emplace_back(symmetricRemark);
    return builder;
  }

 private:
  bool isArc(const json& edge) const {
    if (const std::optional<bool> own = truthIn(attributeText(member(edge, "directed")))) return *own;
    return graph.directed ? *graph.directed : !relationNamed(jsonText(member(edge, "interaction"))).isSymmetric();
  }

  static bool isBookkeeping(std::string_view key) {
    return isAmong(key, {"id", "SUID", "selected", "shared_name", "shared_interaction", "node_id"});
  }

  /// The key of an attribute that every node has a value of its own for, or null.
  const char* keyOfIds() const {
    for (const char* key : {"node_id", "name"}) {
      IdList values;
      for (const json& node : graph.nodes)
        if (const std::string value = jsonText(member(node, key)); !value.empty()) values.intern(value);
      if (static_cast<std::size_t>(values.size()) == graph.nodes.size()) return key;
    }
    return nullptr;
  }

  void addNodes(NetworkBuilder& builder) {
    const bool hasIds = graph.nodes.empty() || !member(graph.nodes[0], "id").is_null();
    const char* const idKey = graph.idsAreInternal || !hasIds ? keyOfIds() : nullptr;
    for (const json& item : graph.nodes) {
      source.poll.throwIfStopped();
      const std::string id = hasIds ? attributeText(member(item, "id")) : std::to_string(ids.size());
      if (id.empty() || !item.is_object()) source.fail(0, "a node has no id");
      if (ids.find(id) >= 0) source.fail(0, "the id " + inQuotes(id) + " is used twice");
      ids.intern(id);
      const int node =
          builder.addNode(idKey ? jsonText(member(item, idKey)) : id, NodeType::Node, jsonText(member(item, "label")));
      for (const auto& [key, value] : item.items())
        if (!isBookkeeping(key)) describeNode(builder, node, key, attributeText(value));
    }
  }

  int endOf(const json& edge, const char* key, const char* otherKey) const {
    const std::string id = attributeText(member(edge, member(edge, key).is_null() ? otherKey : key));
    int node = ids.find(id);
    // D3 and networkx 1 give a node's place in the list.
    if (node < 0 && !graph.idsAreInternal && member(edge, key).is_number_unsigned() && member(edge, key) < ids.size() &&
        !toInteger(ids[0]))
      node = member(edge, key).get<int>();
    if (node < 0)
      source.fail(
          0, std::string("an edge's ") + key + (id.empty() ? " is missing" : " " + inQuotes(id) + " is not a node"));
    return node;
  }

  void addEdge(NetworkBuilder& builder, int from, int to, const json& item) const {
    source.poll.throwIfStopped();
    const int edge = builder.addEdge(from, to);
    // Exports call an edge without a label "edge".
    if (const std::string type = jsonText(member(item, "interaction")); type != "edge")
      describeEdge(builder, edge, Attribute::label, type);
    for (const auto& [key, value] : item.items())
      if (!isBookkeeping(key) && !isAmong(key, {"source", "target", "from", "to"}))
        describeEdge(builder, edge, key, attributeText(value));
  }

  Source& source;
  const JsonGraph& graph;
  IdList ids;
};

/// Null if `object` is none or lacks the key.
json takeMember(json& object, const char* key) {
  const auto found = object.find(key);
  return found == object.end() ? json() : std::move(*found);
}

JsonGraph nodeLinkGraph(json& document) {
  JsonGraph graph;
  for (json& node : takeMember(document, "nodes")) graph.nodes.push_back(std::move(node));
  for (const char* key : {"links", "edges"})
    for (json& edge : takeMember(document, key)) graph.edges.push_back(std::move(edge));
  graph.directed = truthIn(attributeText(member(document, "directed"))).value_or(false);
  graph.title = jsonText(member(member(document, "graph"), "name"));
  return graph;
}

/// The elements are in the lists `nodes` and `edges`, or in one list.
JsonGraph cyjsGraph(json& document) {
  JsonGraph graph;
  json elements = takeMember(document, "elements");
  const auto addAll = [&](json list, const char* group) {
    for (json& element : list) {
      json data = takeMember(element, "data");
      const bool isEdge =
          group ? group == std::string_view("edges") : data.contains("source") && data.contains("target");
      graph.idsAreInternal |= !isEdge && data.contains("SUID");
      (isEdge ? graph.edges : graph.nodes).push_back(std::move(data));
    }
  };
  for (const char* group : {"nodes", "edges"}) addAll(takeMember(elements, group), group);
  if (elements.is_array()) addAll(std::move(elements), nullptr);
  graph.directed =
      truthIn(attributeText(member(document.contains("directed") ? document : member(document, "data"), "directed")));
  graph.title = jsonText(member(member(document, "data"), "name"));
  return graph;
}

/// A CX2 element's attributes under their full names, with the defaults that their declarations give.
json cx2Attributes(Source& source, json& element, const json& declarations) {
  json values = takeMember(element, "v");
  if (!values.is_object()) values = json::object();
  source.imply(declarations.size());
  for (const auto& [name, declaration] : declarations.items()) {
    const std::string alias = jsonText(member(declaration, "a"));
    source.imply((name.size() + alias.size()) / 16);
    if (!alias.empty() && alias != name && values.contains(alias)) {
      values[name] = std::move(values[alias]);
      values.erase(alias);
    } else if (!values.contains(name) && declaration.contains("v")) {
      std::string value = attributeText(declaration["v"]);
      source.imply(value.size() / 16);
      values[name] = std::move(value);
    }
  }
  for (const auto& [key, standard] : {std::pair("id", "id"), {"s", "source"}, {"t", "target"}})
    if (element.contains(key)) values[standard] = std::move(element[key]);
  return values;
}

JsonGraph cx2Graph(Source& source, json& aspects) {
  JsonGraph graph;
  graph.idsAreInternal = true;
  json declared;
  for (json& aspect : aspects) {
    for (json& declarations : takeMember(aspect, "attributeDeclarations")) declared = std::move(declarations);
    for (const json& attributes : member(aspect, "networkAttributes")) {
      graph.title = jsonText(member(attributes, "name"));
      graph.directed = truthIn(attributeText(member(attributes, "directed")));
    }
    for (const json& status : member(aspect, "status"))
      if (member(status, "success") == false)
        source.fail(0, "its writer reports a failure: " + jsonText(member(status, "error")));
    for (json& node : takeMember(aspect, "nodes"))
      graph.nodes.push_back(cx2Attributes(source, node, member(declared, "nodes")));
    for (json& edge : takeMember(aspect, "edges"))
      graph.edges.push_back(cx2Attributes(source, edge, member(declared, "edges")));
  }
  return graph;
}

/// The union of the paths or sub-networks in an answer that the program wrote.
NetworkBuilder readAnswer(Source& source, const json& solutions, const ReadOptions& options) {
  source.kind = "the solutions of an answer";
  const bool arePaths = !solutions.empty() && member(solutions[0], "edges").is_null();
  NetworkBuilder builder(options.directed.value_or(arePaths), source.fileName());
  std::set<std::pair<int, int>> edges;
  const auto join = [&](const json& ids, bool inOrder) {
    int previous = -1;
    for (const json& id : ids) {
      if (!id.is_string()) source.fail(0, "a solution has a node whose id is not a string");
      const int node = builder.node(jsonText(id));
      if (inOrder && previous >= 0 && edges.emplace(previous, node).second) builder.addEdge(previous, node);
      previous = node;
    }
  };
  for (const json& solution : solutions) {
    join(member(solution, "nodes"), arePaths);
    for (const json& ends : member(solution, "edges")) join(ends, true);
  }
  if (builder.nodeCount() == 0) source.fail(0, "this is an answer without a path or a sub-network in it");
  return builder;
}

}  // namespace

NetworkBuilder readJson(Source& source, const ReadOptions& options) {
  json document = parseJson(source);
  const auto readGraph = [&](const char* kind, const JsonGraph& graph) {
    source.kind = kind;
    return JsonGraphReader(source, graph).read(options);
  };
  const auto hasAspect = [&](const char* name) {
    return document.is_array() &&
           std::any_of(document.begin(), document.end(), [&](const json& aspect) { return aspect.contains(name); });
  };
  const auto hasLinks = [](const json& graph) {
    return member(graph, "nodes").is_array() && (graph.contains("links") || graph.contains("edges"));
  };
  if (member(document, "solutions").is_array()) return readAnswer(source, member(document, "solutions"), options);
  if (document.contains("metabolites") || document.contains("reactions"))
    return readCobraModel(source, document, options);
  if (document.contains("elements")) return readGraph("Cytoscape's cyjs", cyjsGraph(document));
  if (hasAspect("CXVersion")) return readGraph("CX2", cx2Graph(source, document));
  if (hasAspect("numberVerification") || hasAspect("metaData"))
    source.fail(0,
                "this is CX version 1, which is not read; download it from NDEx, or export it from Cytoscape, as CX2");
  if (hasLinks(document)) return readGraph("node-link JSON", nodeLinkGraph(document));
  source.fail(0, "this JSON file is not a COBRA model, cyjs, CX2 or a node-link graph");
}

}  // namespace Gecode::Graphs
