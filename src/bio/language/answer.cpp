#include <ostream>

#include "bio/language/syntax.hh"
#include "bio/network/text.hh"
#include "bio/query/answer-json.hh"
#include "core/algorithm/sort-unique.hh"

namespace Gecode {

namespace {

using Graphs::counted;
using Graphs::Json;
using Graphs::numberText;

/// Whether each edge leads from the node at its place to the next, as in a path or a cycle that is in order.
bool isInOrder(const ReferenceGraph& graph, const QuerySolution::Value& value) {
  const std::size_t nodes = value.nodes.size();
  if (value.edges.size() > nodes || value.edges.size() + 1 < nodes) return false;
  for (std::size_t at = 0; at < value.edges.size(); at++) {
    const std::pair step(value.nodes[at], value.nodes[(at + 1) % nodes]);
    const auto [source, target] = graph.topology().edgeList()[value.edges[at]];
    if (step != std::pair(source, target) && (graph.isDirected() || step != std::pair(target, source))) return false;
  }
  return true;
}

/// The ends of each edge; those of an undirected path, in its direction.
ReferenceGraph::EdgeList endsOf(const ReferenceGraph& graph, const QuerySolution::Value& value) {
  const bool ordered = isInOrder(graph, value);
  ReferenceGraph::EdgeList ends;
  for (std::size_t at = 0; at < value.edges.size(); at++) {
    const int source = ordered ? value.nodes[at] : graph.source(value.edges[at]);
    ends.emplace_back(source, graph.opposite(value.edges[at], source));
  }
  return ends;
}

Json graphAsJson(const Network& network, const QuerySolution::Value& value) {
  Json nodes = Json::array(), edges = Json::array(), backward = Json::array();
  for (const int node : value.nodes) {
    nodes.push_back(network.id(node));
    if (network.isBackward(node)) backward.push_back(nodes.back());
  }
  for (const auto& [source, target] : endsOf(network.graph(), value))
    edges.push_back(Json::array({network.id(source), network.id(target)}));
  Json graph{{"nodes", std::move(nodes)}, {"edges", std::move(edges)}};
  if (!backward.empty()) graph["backward"] = std::move(backward);
  if (std::any_of(value.edges.begin(), value.edges.end(), [&](int edge) { return network.graph().hasParallel(edge); }))
    graph["edge_numbers"] = value.edges;
  return graph;
}

std::string verdictOf(const QueryAnswer& answer) {
  const std::string solutions = counted(answer.outcome.count, "solution");
  const bool ranks = answer.task.goal == QueryTask::Goal::Best;
  switch (answer.outcome.status) {
    case SearchStatus::Optimal:
      if (answer.task.best == 1) return "Best solution, proved optimal";
      if (answer.outcome.count == static_cast<std::uint64_t>(answer.task.best))
        return "The " + std::to_string(answer.task.best) + " best solutions, proved optimal";
      [[fallthrough]];
    case SearchStatus::Complete: return solutions + ", proved to be all";
    case SearchStatus::Found:
      return !ranks                        ? "At least " + solutions
             : answer.query.hasObjective() ? solutions + ", not proved best"
                                           : "A solution";
    case SearchStatus::None: return "No solution, proved";
    case SearchStatus::Unknown: break;
  }
  return "Unknown whether there is a solution";
}

std::string remarkOn(const Network& network, int node) {
  std::string remark(network.name(node) == network.id(node) ? "" : network.name(node));
  if (network.isBackward(node)) remark += remark.empty() ? "(backward)" : " (backward)";
  return remark;
}

/// A path or cycle is its nodes in order. Any other graph has the heads of its edges beside each node.
void writeGraph(std::ostream& out, const Network& network, const std::string& name, const QuerySolution::Value& value) {
  const bool ordered = isInOrder(network.graph(), value);
  const char* const shape = !ordered || value.edges.empty()            ? ""
                            : value.edges.size() == value.nodes.size() ? "a cycle of "
                                                                       : "a path of ";
  out << name << ": " << shape << counted(value.nodes.size(), "node") << " and " << counted(value.edges.size(), "edge")
      << '\n';
  std::map<int, std::vector<std::string_view>> heads;
  if (!ordered)
    for (const auto& [source, target] : endsOf(network.graph(), value)) heads[source].push_back(network.id(target));
  std::size_t width = 0;
  for (const int node : value.nodes) width = std::max(width, network.id(node).size());
  for (const int node : value.nodes) {
    std::string remark = remarkOn(network, node);
    if (heads.count(node) > 0)
      remark.append(remark.empty() ? "" : " ")
          .append(network.graph().isDirected() ? "-> " : "-- ")
          .append(Graphs::joined(heads[node]));
    out << "  " << network.id(node);
    if (!remark.empty()) out << std::string(width + 2 - network.id(node).size(), ' ') << remark;
    out << '\n';
  }
}

}  // namespace

void QueryAnswer::writeText(std::ostream& out) const {
  const Graphs::Language::Program& program = *query.program;
  if (!model.empty()) out << "The model:\n  " << Graphs::joined(model, "\n  ") << "\n\n";
  out << verdictOf(*this) << (outcome.note.empty() ? "" : ": " + outcome.note) << ".\n";
  if (outcome.bound)
    out << "No solution has an objective " << (program.maximizes ? "above " : "below ") << numberText(*outcome.bound)
        << ".\n";
  if (outcome.tolerance)
    out << "Weights were rounded, so a solution could be better by " << numberText(*outcome.tolerance) << ".\n";
  // Without graphs, a solution is one line.
  const bool brief = program.shownGraphs.empty();
  for (const QuerySolution& solution : solutions) {
    if (!brief || &solution == &solutions.front()) out << '\n';
    std::vector<std::string> values;
    for (const int variable : program.shownNodes) {
      const int node = solution.nodes[variable];
      values.push_back(program.nodes[variable] + " = " + std::string(program.network.id(node)));
      if (program.network.name(node) != program.network.id(node))
        values.back().append(" (").append(program.network.name(node)) += ')';
    }
    if (solution.objective) values.push_back(program.objectiveText + " = " + numberText(*solution.objective));
    if (!values.empty()) out << Graphs::joined(values) << '\n';
    for (const int graph : program.shownGraphs)
      writeGraph(out, program.network, program.graphs[graph], solution.graphs[graph]);
  }
}

void QueryAnswer::writeJson(std::ostream& out) const {
  const Graphs::Language::Program& program = *query.program;
  Json listed = Json::array();
  for (const QuerySolution& solution : solutions) {
    Json& entry = listed.emplace_back(Json::object());
    if (solution.objective) entry["objective"] = Graphs::jsonNumber(*solution.objective);
    entry["graphs"] = Json::object();
    entry["nodes"] = Json::object();
    for (const int graph : program.shownGraphs)
      entry["graphs"][program.graphs[graph]] = graphAsJson(program.network, solution.graphs[graph]);
    for (const int node : program.shownNodes)
      entry["nodes"][program.nodes[node]] = program.network.id(solution.nodes[node]);
  }
  Json json = Graphs::answerJson(outcome, std::move(listed));
  for (const Statement& statement : clash)
    json["clash"].push_back({{"line", statement.line}, {"text", statement.text}});
  if (!model.empty()) json["model"] = model;
  Graphs::writeJsonLine(out, json);
}

std::vector<std::vector<std::string>> QueryAnswer::table() const {
  const Graphs::Language::Program& program = *query.program;
  const Network& network = program.network;
  std::vector<std::vector<std::string>> rows{
      {"solution", "objective", "variable", "id", "name", "type", "backward", "edge_to"}};
  for (std::size_t index = 0; index < solutions.size(); index++) {
    const QuerySolution& solution = solutions[index];
    const auto addRow = [&](const std::string& variable, int node, int head) {
      rows.push_back({std::to_string(index + 1), solution.objective ? numberText(*solution.objective) : "", variable,
                      std::string(network.id(node)), std::string(network.name(node)), typeName(network.type(node)),
                      network.isBackward(node) ? "yes" : "no", head < 0 ? "" : std::string(network.id(head))});
    };
    for (const int node : program.shownNodes) addRow(program.nodes[node], solution.nodes[node], -1);
    for (const int graph : program.shownGraphs) {
      for (const int node : solution.graphs[graph].nodes) addRow(program.graphs[graph], node, -1);
      for (const auto& [source, target] : endsOf(network.graph(), solution.graphs[graph]))
        addRow(program.graphs[graph], source, target);
    }
  }
  return rows;
}

Figure QueryAnswer::figure(std::size_t index) const {
  const Graphs::Language::Program& program = *query.program;
  const QuerySolution& solution = solutions.at(index);
  Figure drawn;
  Figure::Panel panel{program.network, {}, {}, {}};
  std::vector<std::string> title;
  for (const int graph : program.shownGraphs) {
    const QuerySolution::Value& value = solution.graphs[graph];
    panel.nodes.insert(panel.nodes.end(), value.nodes.begin(), value.nodes.end());
    panel.edges.insert(panel.edges.end(), value.edges.begin(), value.edges.end());
    drawn.layers.push_back({program.graphs[graph], value.nodes, value.edges});
  }
  for (const int node : program.shownNodes) {
    panel.marked.push_back(solution.nodes[node]);
    title.push_back(program.nodes[node] + " = " + std::string(program.network.name(solution.nodes[node])));
  }
  if (solution.objective) title.push_back(program.objectiveText + " = " + numberText(*solution.objective));
  drawn.title = title.empty() ? "Solution " + std::to_string(index + 1) : Graphs::joined(title);

  const bool onePath = drawn.layers.size() == 1 && panel.nodes.size() == panel.edges.size() + 1 &&
                       isInOrder(program.network.graph(), {panel.nodes, panel.edges});
  const auto isOnPath = [&](int node) { return std::count(panel.nodes.begin(), panel.nodes.end(), node) > 0; };
  if (onePath && std::all_of(panel.marked.begin(), panel.marked.end(), isOnPath)) {
    drawn.kind = Figure::Kind::Path;
  } else {
    panel.nodes.insert(panel.nodes.end(), panel.marked.begin(), panel.marked.end());
    Graphs::sortUnique(panel.nodes);
    Graphs::sortUnique(panel.edges);
  }
  if (drawn.layers.size() == 1) drawn.layers.clear();
  drawn.panels.push_back(std::move(panel));
  return drawn;
}

}  // namespace Gecode
