#include <algorithm>
#include <gecode/graph/bio/extract.hh>
#include <ostream>

#include "bio/network/text.hh"
#include "bio/query/answer-json.hh"

namespace Gecode {

namespace {

using Graphs::counted;
using Graphs::numberText;

/// The nodes of the answer that the query asked for.
std::vector<int> wantedNodes(const ExtractAnswer& answer) {
  std::vector<bool> wanted(answer.network.nodeCount());
  for (const int node : answer.query.nodes) wanted[node] = true;
  if (answer.query.from) wanted[*answer.query.from] = true;
  std::vector<int> nodes;
  for (const int node : answer.best->nodes)
    if (wanted[node] || (answer.network.twin(node) >= 0 && wanted[answer.network.twin(node)])) nodes.push_back(node);
  return nodes;
}

std::string headline(const ExtractAnswer& answer) {
  const SearchOutcome& outcome = answer.outcome;
  const std::string note = outcome.note.empty() ? "" : ": " + outcome.note;
  if (outcome.status == SearchStatus::None) return "There is no such sub-network (proved)" + note;
  if (!answer.best) return "No sub-network was found, but there may be one" + note;
  const std::string size = "cost " + numberText(answer.best->cost) + " (" + answer.costName + "), " +
                           counted(answer.best->nodes.size(), "node") + ", " +
                           counted(answer.best->edges.size(), "edge");
  if (outcome.status == SearchStatus::Optimal) return "Cheapest sub-network (proved): " + size;
  return "Sub-network of " + size + "; not proved cheapest" + note +
         (outcome.bound ? "; none costs less than " + numberText(*outcome.bound) : "");
}

}  // namespace

void ExtractAnswer::writeText(std::ostream& out) const {
  out << headline(*this) << '\n';
  if (!best) return;
  const std::vector<int> wanted = wantedNodes(*this);
  std::size_t width = 0;
  for (const int node : best->nodes) width = std::max(width, network.id(node).size());
  out << "Nodes (* = asked for):\n";
  for (const int node : best->nodes) {
    const std::string_view id = network.id(node), name = network.name(node);
    out << (std::binary_search(wanted.begin(), wanted.end(), node) ? "* " : "  ") << id;
    if (name != id) out << std::string(width + 2 - id.size(), ' ') << name;
    out << (network.isBackward(node) ? " (backward)\n" : "\n");
  }
  if (!best->edges.empty()) out << "Edges:\n";
  const ReferenceGraph& graph = network.graph();
  for (const int edge : best->edges) {
    out << "  " << network.id(graph.source(edge)) << (graph.isDirected() ? " -> " : " - ")
        << network.id(graph.target(edge)) << (graph.hasParallel(edge) ? " #" + std::to_string(edge) : "") << '\n';
  }
}

void ExtractAnswer::writeJson(std::ostream& out) const {
  Graphs::Json solutions = Graphs::Json::array();
  if (best) {
    const ReferenceGraph& graph = network.graph();
    Graphs::Json nodes = Graphs::Json::array(), edges = Graphs::Json::array();
    for (const int node : best->nodes) nodes.push_back(network.id(node));
    for (const int edge : best->edges)
      edges.push_back(Graphs::Json::array({network.id(graph.source(edge)), network.id(graph.target(edge))}));
    Graphs::Json solution{{"cost", Graphs::jsonNumber(best->cost)}, {"nodes", nodes}, {"edges", edges}};
    if (network.isReactionNetwork()) {
      solution["backward"] = Graphs::Json::array();
      for (const int node : best->nodes)
        if (network.isBackward(node)) solution["backward"].push_back(network.id(node));
    } else {
      solution["edge_numbers"] = best->edges;
    }
    solutions.push_back(std::move(solution));
  }
  Graphs::writeJsonLine(out, Graphs::answerJson(outcome, std::move(solutions)));
}

std::vector<std::vector<std::string>> ExtractAnswer::table() const {
  std::vector<std::vector<std::string>> rows{{"source", "source_name", "target", "target_name"}};
  if (!best) return rows;
  const auto add = [&](int node) {
    rows.back().emplace_back(node < 0 ? "" : network.id(node));
    rows.back().emplace_back(node < 0 ? "" : network.name(node));
  };
  const auto addRow = [&](int source, int target) {
    rows.emplace_back();
    add(source);
    add(target);
  };
  for (const int edge : best->edges) addRow(network.graph().source(edge), network.graph().target(edge));
  if (best->edges.empty()) addRow(best->nodes.front(), -1);
  return rows;
}

Figure ExtractAnswer::figure(std::size_t) const {
  const Subnetwork& found = best.value();
  Figure result;
  result.kind = Figure::Kind::Subnetwork;
  result.title = "Sub-network of cost " + numberText(found.cost);
  result.panels.push_back({network, found.nodes, found.edges, wantedNodes(*this)});
  return result;
}

}  // namespace Gecode
