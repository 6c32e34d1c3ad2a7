// An excerpt in Cytoscape's two JSON formats.
#include <nlohmann/json.hpp>
#include <unordered_map>

#include "bio/write/plain-graph.hh"

namespace Gecode::Graphs {
namespace {

using nlohmann::json;
using NumericKeys = std::map<std::string, bool>;

json typed(const Properties& properties, const NumericKeys& numeric) {
  json values = json::object();
  for (const auto& [key, value] : properties)
    values[key] = numeric.at(key) ? json(toNumber(value).value_or(0)) : json(value);
  return values;
}

/// Each item on a line of its own. Only one at a time is held as JSON.
template <class Items, class Convert>
std::string jsonList(const Items& items, Convert convert) {
  std::string text = "[";
  for (std::size_t at = 0; at < items.size(); at++)
    text += (at > 0 ? ",\n" : "\n") + json(convert(items[at], at)).dump(-1, ' ', false, json::error_handler_t::replace);
  return text + "]";
}

std::string titleOf(const Excerpt& excerpt) {
  return json(excerpt.parts.back().network.title()).dump(-1, ' ', false, json::error_handler_t::replace);
}

/// Both formats take every edge for an arc, so the network says if they are not.
std::string networkData(const Excerpt& excerpt, const PlainGraph& graph) {
  return "{\"name\":" + titleOf(excerpt) + ",\"directed\":" + (graph.directed ? "true}" : "false}");
}

json declarations(const NumericKeys& numeric) {
  json types = json::object();
  for (const auto& [key, isNumber] : numeric) types[key]["d"] = isNumber ? "double" : "string";
  return types;
}

/// Gives another name to a property that the format reserves.
template <class Items>
void avoidKeys(Items& items, std::initializer_list<const char*> reserved) {
  for (auto& item : items)
    for (const char* key : reserved)
      if (const auto entry = item.properties.extract(key)) item.properties[std::string("data_") + key] = entry.mapped();
}

}  // namespace

std::string cx2Of(const Excerpt& excerpt) {
  PlainGraph graph = flatten(excerpt);
  avoidKeys(graph.nodes, {"id"});
  avoidKeys(graph.edges, {"id"});
  std::unordered_map<std::string_view, std::size_t> numberOf;
  for (PlainGraph::Node& node : graph.nodes) {
    numberOf.emplace(node.id, numberOf.size());
    node.properties["node_id"] = node.id;
  }
  NumericKeys nodeKeys = numericProperties(graph.nodes);
  nodeKeys["node_id"] = false;
  const NumericKeys edgeKeys = numericProperties(graph.edges);
  const json declared = {{"networkAttributes", {{"name", {{"d", "string"}}}, {"directed", {{"d", "boolean"}}}}},
                         {"nodes", declarations(nodeKeys)},
                         {"edges", declarations(edgeKeys)}};
  const std::vector<std::pair<const char*, std::size_t>> aspects{{"attributeDeclarations", 1},
                                                                 {"networkAttributes", 1},
                                                                 {"nodes", graph.nodes.size()},
                                                                 {"edges", graph.edges.size()}};
  const auto aspect = [](const auto& counted, std::size_t) {
    return json{{"name", counted.first}, {"elementCount", counted.second}};
  };
  const auto node = [&](const PlainGraph::Node& item, std::size_t number) {
    return json{{"id", number}, {"v", typed(item.properties, nodeKeys)}};
  };
  const auto edge = [&](const PlainGraph::Edge& item, std::size_t number) {
    return json{{"id", number},
                {"s", numberOf.at(item.source)},
                {"t", numberOf.at(item.target)},
                {"v", typed(item.properties, edgeKeys)}};
  };
  return "[{\"CXVersion\":\"2.0\",\"hasFragments\":false},\n{\"metaData\":" + jsonList(aspects, aspect) +
         "},\n{\"attributeDeclarations\":[" + declared.dump(-1, ' ', false, json::error_handler_t::replace) +
         "]},\n{\"networkAttributes\":[" + networkData(excerpt, graph) +
         "]},\n{\"nodes\":" + jsonList(graph.nodes, node) + "},\n{\"edges\":" + jsonList(graph.edges, edge) +
         "},\n{\"status\":[{\"error\":\"\",\"success\":true}]}]\n";
}

std::string cyjsOf(const Excerpt& excerpt) {
  PlainGraph graph = flatten(excerpt);
  avoidKeys(graph.nodes, {"id", "parent"});
  avoidKeys(graph.edges, {"id", "source", "target"});
  const NumericKeys nodeKeys = numericProperties(graph.nodes), edgeKeys = numericProperties(graph.edges);
  // Without positions Cytoscape would put all nodes on one spot.
  constexpr std::size_t spacing = 120;
  const auto perRow = static_cast<std::size_t>(std::sqrt(graph.nodes.size())) + 1;
  const auto node = [&](const PlainGraph::Node& item, std::size_t number) {
    json data = typed(item.properties, nodeKeys);
    data["id"] = item.id;
    return json{{"data", data}, {"position", {{"x", number % perRow * spacing}, {"y", number / perRow * spacing}}}};
  };
  const auto edge = [&](const PlainGraph::Edge& item, std::size_t) {
    json data = typed(item.properties, edgeKeys);
    data["source"] = item.source;
    data["target"] = item.target;
    return json{{"data", data}};
  };
  return "{\"format_version\":\"1.0\",\"data\":" + networkData(excerpt, graph) +
         ",\"elements\":{\"nodes\":" + jsonList(graph.nodes, node) + ",\n\"edges\":" + jsonList(graph.edges, edge) +
         "}}\n";
}

}  // namespace Gecode::Graphs
