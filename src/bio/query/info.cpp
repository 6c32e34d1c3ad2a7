#include <algorithm>
#include <gecode/graph/bio/info.hh>
#include <gecode/graph/bio/select.hh>
#include <ostream>

#include "bio/network/text.hh"
#include "bio/query/answer-json.hh"
#include "bio/write/figures.hh"

namespace Gecode {
namespace {

void countNodes(const Network& network, NetworkInfo& info) {
  for (int node = 0; node < network.nodeCount(); node++) {
    if (network.isA(node, NodeType::Control)) info.controls++;
    if (network.twin(node) > node) info.reversibleReactions++;
  }
}

void countOddEdges(const ReferenceGraph& graph, NetworkInfo& info) {
  std::vector<int> lastSeenFrom(graph.nodeCount(), -1);
  for (int node = 0; node < graph.nodeCount(); node++) {
    for (const Graphs::Neighbour& next : graph.out(node)) {
      if (!graph.isDirected() && next.node < node) continue;
      if (next.node == node) info.loops++;
      if (std::exchange(lastSeenFrom[next.node], node) == node) info.parallelEdges++;
    }
  }
}

void countComponents(const ReferenceGraph& graph, NetworkInfo& info) {
  std::vector<bool> seen(graph.nodeCount());
  std::vector<int> members;
  for (int root = 0; root < graph.nodeCount(); root++) {
    if (seen[root]) continue;
    seen[root] = true;
    members.assign(1, root);
    for (std::size_t at = 0; at < members.size(); at++) {
      for (const Graphs::Neighbour& next : graph.incident(members[at])) {
        if (!seen[next.node]) members.push_back(next.node);
        seen[next.node] = true;
      }
    }
    info.components++;
    info.largestComponent = std::max(info.largestComponent, static_cast<int>(members.size()));
  }
}

/// Every fact, under the name that it has in JSON.
Graphs::Json facts(const NetworkInfo& info) {
  const Network& network = info.network;
  Graphs::Json json;
  json["title"] = network.title();
  json["read_as"] = network.interpretation();
  json["nodes"] = network.nodeCount();
  json["edges"] = network.edgeCount();
  json["directed"] = network.graph().isDirected();
  if (network.isReactionNetwork() || network.speciesCount() > 0) {
    json["species"] = network.speciesCount();
    json["reactions"] = network.reactionCount();
    json["reversible_reactions"] = info.reversibleReactions;
    json["controls"] = info.controls;
  }
  json["components"] = info.components;
  json["largest_component"] = info.largestComponent;
  json["loops"] = info.loops;
  json["parallel_edges"] = info.parallelEdges;
  json["node_attributes"] = network.nodeAttributeKeys();
  json["edge_attributes"] = network.edgeAttributeKeys();
  return json;
}

std::string plainText(const Graphs::Json& fact) {
  if (fact.is_string()) return fact.get<std::string>();
  if (fact.is_boolean()) return fact.get<bool>() ? "yes" : "no";
  if (fact.is_number()) return std::to_string(fact.get<int>());
  return Graphs::joined(fact.get<std::vector<std::string>>());
}

}  // namespace

NetworkInfo describeNetwork(const Network& network) {
  const SearchRun run({});
  NetworkInfo info;
  info.network = network;
  countNodes(network, info);
  countOddEdges(network.graph(), info);
  countComponents(network.graph(), info);
  if (std::string doubt = currencyDoubt(network); !doubt.empty()) info.warnings.push_back(std::move(doubt));
  info.outcome.status = SearchStatus::Complete;
  info.outcome.seconds = run.seconds();
  return info;
}

void NetworkInfo::writeText(std::ostream& out) const {
  constexpr std::size_t nameWidth = 22;
  const auto rows = table();
  for (auto row = rows.begin() + 1; row != rows.end(); ++row) {
    std::string name = row->front();
    std::replace(name.begin(), name.end(), '_', ' ');
    name.resize(nameWidth, ' ');
    if (!row->back().empty()) out << name << row->back() << '\n';
  }
}

void NetworkInfo::writeJson(std::ostream& out) const {
  Graphs::Json json = Graphs::answerJson(outcome, {});
  json.update(facts(*this));
  Graphs::writeJsonLine(out, json);
}

std::vector<std::vector<std::string>> NetworkInfo::table() const {
  std::vector<std::vector<std::string>> rows{{"property", "value"}};
  const Graphs::Json all = facts(*this);
  for (const auto& [name, fact] : all.items()) rows.push_back({name, plainText(fact)});
  return rows;
}

Figure NetworkInfo::figure(std::size_t) const { return Graphs::wholeFigure(network); }

}  // namespace Gecode
