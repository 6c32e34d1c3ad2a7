#include "bio/write/plain-graph.hh"

#include "bio/write/figures.hh"
#include "bio/write/style.hh"

namespace Gecode::Graphs {
namespace {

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
  StopPoll poll(1024);
  for (const auto& [node, member] : excerpt.parts[at].nodes) {
    poll.throwIfStopped();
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
    graph.nodes.push_back(
        {idOf(excerpt, {at, node}), std::string(network.name(node)),
         Draw::nodeStyle(network.type(node), member.marked ? Draw::Emphasis::Marked : Draw::Emphasis::Solution),
         std::move(properties)});
  }
}

void flattenEdges(const Excerpt& excerpt, std::size_t at, PlainGraph& graph) {
  const Excerpt::Part& part = excerpt.parts[at];
  const Network& network = part.network;
  const std::vector<std::string> keys = network.edgeAttributeKeys();
  StopPoll poll(1024);
  for (const auto& [edge, uses] : part.edges) {
    poll.throwIfStopped();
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
                           Draw::edgeStyle(network, edge, Draw::Emphasis::Solution), std::move(properties)});
  }
}

}  // namespace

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
  addPairs(excerpt.conserved, "conserved", std::string("penwidth=2, color=\"") + Draw::Colour::vermilion + "\"");
  return graph;
}

}  // namespace Gecode::Graphs
