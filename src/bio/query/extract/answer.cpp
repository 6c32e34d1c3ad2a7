#include <algorithm>
#include <gecode/graph/bio/extract.hh>
#include <sstream>

#include "bio/network/text.hh"
#include "bio/query/answer-json.hh"

namespace Gecode {

namespace {

using Graphs::counted;
using Graphs::numberText;

/// The nodes of a sub-network that the query asked for.
std::vector<int> wantedNodes(const ExtractAnswer& answer, const Subnetwork& found) {
  std::vector<bool> wanted(answer.network.nodeCount());
  for (const int node : answer.query.nodes) wanted[node] = true;
  if (answer.query.from) wanted[*answer.query.from] = true;
  std::vector<int> nodes;
  for (const int node : found.nodes)
    if (wanted[node] || (answer.network.twin(node) >= 0 && wanted[answer.network.twin(node)])) nodes.push_back(node);
  return nodes;
}

std::string significantDigits(double number, int digits) {
  std::ostringstream text;
  text.precision(digits);
  text << number;
  return text.str();
}

std::string scoreText(double cost) { return significantDigits(0 - cost, 10); }

std::string worthOf(const ExtractAnswer& answer, const Subnetwork& found) {
  return answer.query.hasScores() ? "score " + scoreText(found.cost) : "cost " + numberText(found.cost);
}

std::string sizeOf(const Subnetwork& found) {
  return counted(found.nodes.size(), "node") + ", " + counted(found.edges.size(), "edge");
}

std::string headline(const ExtractAnswer& answer) {
  const SearchOutcome& outcome = answer.outcome;
  const std::string note = outcome.note.empty() ? "" : ": " + outcome.note;
  if (outcome.status == SearchStatus::None) return "There is no such sub-network (proved)" + note;
  if (!answer.best) return "No sub-network was found, but there may be one" + note;
  const bool scores = answer.query.hasScores();
  const std::string size = worthOf(answer, *answer.best) + " (" + answer.costName + "), " + sizeOf(*answer.best);
  if (outcome.status == SearchStatus::Optimal)
    return (scores ? "Best module (proved" : "Cheapest sub-network (proved") +
           (outcome.tolerance ? " to within " + significantDigits(*outcome.tolerance, 2) : "") + "): " + size;
  if (scores)
    return "Module of " + size + "; not proved best" + note +
           (outcome.bound ? "; none scores more than " + scoreText(*outcome.bound) : "");
  return "Sub-network of " + size + "; not proved cheapest" + note +
         (outcome.bound ? "; none costs less than " + numberText(*outcome.bound) : "");
}

void writeMembers(const ExtractAnswer& answer, const Subnetwork& found, std::ostream& out) {
  const Network& network = answer.network;
  const std::vector<int> wanted = wantedNodes(answer, found);
  std::size_t width = 0;
  for (const int node : found.nodes) width = std::max(width, network.id(node).size());
  out << (wanted.empty() ? "Nodes:\n" : "Nodes (* = asked for):\n");
  for (const int node : found.nodes) {
    const std::string_view id = network.id(node), name = network.name(node);
    out << (std::binary_search(wanted.begin(), wanted.end(), node) ? "* " : "  ") << id;
    if (name != id) out << std::string(width + 2 - id.size(), ' ') << name;
    out << (network.isBackward(node) ? " (backward)\n" : "\n");
  }
  if (!found.edges.empty()) out << "Edges:\n";
  const ReferenceGraph& graph = network.graph();
  for (const int edge : found.edges) {
    out << "  " << network.id(graph.source(edge)) << (graph.isDirected() ? " -> " : " - ")
        << network.id(graph.target(edge)) << (graph.hasParallel(edge) ? " #" + std::to_string(edge) : "") << '\n';
  }
}

Graphs::Json subnetworkJson(const ExtractAnswer& answer, const Subnetwork& found) {
  const Network& network = answer.network;
  const ReferenceGraph& graph = network.graph();
  Graphs::Json nodes = Graphs::Json::array(), edges = Graphs::Json::array(), backward = Graphs::Json::array();
  for (const int node : found.nodes) {
    nodes.push_back(network.id(node));
    if (network.isBackward(node)) backward.push_back(network.id(node));
  }
  for (const int edge : found.edges)
    edges.push_back(Graphs::Json::array({network.id(graph.source(edge)), network.id(graph.target(edge))}));
  // An object that grows copies its values, so the long lists go in last.
  Graphs::Json solution{{"cost", Graphs::jsonNumber(found.cost)}};
  if (answer.query.hasScores()) solution["score"] = Graphs::jsonNumber(0 - found.cost);
  const char* const lastKey = network.isReactionNetwork() ? "backward" : "edge_numbers";
  for (const char* key : {"nodes", "edges", lastKey}) solution[key] = nullptr;
  solution["nodes"] = std::move(nodes);
  solution["edges"] = std::move(edges);
  solution[lastKey] = network.isReactionNetwork() ? std::move(backward) : Graphs::Json(found.edges);
  return solution;
}

}  // namespace

void ExtractAnswer::writeText(std::ostream& out) const {
  out << headline(*this) << '\n';
  if (fit)
    out << "Beta-uniform fit of " << counted(fit->count, "p-value") << ": lambda " << significantDigits(fit->lambda, 3)
        << ", a " << significantDigits(fit->shape, 3) << "; at the false discovery rate " << numberText(fit->fdr)
        << ", " << fit->significant << " are below the threshold " << significantDigits(fit->threshold, 3) << '\n';
  for (std::size_t number = 0; number < solutionCount(); number++) {
    if (number > 0)
      out << "\nNumber " << number + 1 << ", among the other nodes: " << worthOf(*this, solution(number)) << ", "
          << sizeOf(solution(number)) << '\n';
    writeMembers(*this, solution(number), out);
  }
}

void ExtractAnswer::writeJson(std::ostream& out) const {
  Graphs::Json solutions = Graphs::Json::array();
  for (std::size_t number = 0; number < solutionCount(); number++)
    solutions.push_back(subnetworkJson(*this, solution(number)));
  Graphs::Json whole = Graphs::answerJson(outcome, Graphs::Json::array());
  if (fit)
    whole["fit"] = {{"lambda", fit->lambda},
                    {"a", fit->shape},
                    {"log_likelihood", fit->logLikelihood},
                    {"fdr", fit->fdr},
                    {"threshold", fit->threshold},
                    {"p_values", fit->count},
                    {"significant", fit->significant}};
  whole["solutions"] = std::move(solutions);
  Graphs::writeJsonLine(out, whole);
}

std::vector<std::vector<std::string>> ExtractAnswer::table() const {
  std::vector<std::vector<std::string>> rows{{"source", "source_name", "target", "target_name"}};
  if (query.best > 1) rows.back().emplace_back("number");
  for (std::size_t number = 0; number < solutionCount(); number++) {
    const auto addRow = [&](int source, int target) {
      rows.emplace_back();
      for (const int node : {source, target}) {
        rows.back().emplace_back(node < 0 ? "" : network.id(node));
        rows.back().emplace_back(node < 0 ? "" : network.name(node));
      }
      if (query.best > 1) rows.back().push_back(std::to_string(number + 1));
    };
    const Subnetwork& found = solution(number);
    for (const int edge : found.edges) addRow(network.graph().source(edge), network.graph().target(edge));
    if (found.edges.empty()) addRow(found.nodes.front(), -1);
  }
  return rows;
}

Figure ExtractAnswer::figure(std::size_t number) const {
  const Subnetwork& found = solution(number);
  Figure result;
  result.kind = Figure::Kind::Subnetwork;
  result.title = (query.hasScores() ? "Module of " : "Sub-network of ") + worthOf(*this, found);
  result.panels.push_back({network, found.nodes, found.edges, wantedNodes(*this, found)});
  return result;
}

}  // namespace Gecode
