#include <gecode/graph/bio/path.hh>
#include <gecode/graph/bio/select.hh>
#include <ostream>

#include "bio/network/chemical-detour.hh"
#include "bio/network/text.hh"
#include "bio/query/answer-json.hh"
#include "bio/query/path/graph.hh"

namespace Gecode {

namespace {

using Graphs::counted;
using Graphs::numberText;

/// The nodes of the path that the query asked for.
std::vector<int> askedFor(const PathQuery& query, const NetworkPath& path) {
  std::vector<int> marked;
  for (const int node : path.nodes) {
    const auto holds = [&](const NodeChoice& choice) {
      return std::find(choice.nodes.begin(), choice.nodes.end(), node) != choice.nodes.end();
    };
    if (node == path.nodes.front() || node == path.nodes.back() ||
        std::any_of(query.via.begin(), query.via.end(), holds))
      marked.push_back(node);
  }
  return marked;
}

std::string question(const PathQuery& query) {
  std::string text = query.cycle ? "through " + query.from.text : "from " + query.from.text + " to " + query.to.text;
  for (std::size_t i = 0; i < query.via.size(); i++) text += (i == 0 ? " via " : ", ") + query.via[i].text;
  return !query.sign ? text : text + (query.sign == PathSign::Up ? " with sign up" : " with sign down");
}

bool maximizes(const PathAnswer& answer) { return Graphs::PathGraph::of(answer.network).options.maximize; }
std::string nounOf(const PathQuery& query) { return query.cycle ? "cycle" : "path"; }

std::string verdict(const PathAnswer& answer) {
  const SearchOutcome& outcome = answer.outcome;
  const std::string noun = nounOf(answer.query), paths = counted(outcome.count, noun),
                    asked = " " + question(answer.query), best = maximizes(answer) ? "dearest" : "cheapest",
                    proved = !outcome.tolerance ? ", proved optimal"
                                                : ", proved optimal to within " + numberText(*outcome.tolerance);
  switch (outcome.status) {
    case SearchStatus::Optimal:
      if (answer.query.best == 1) return (maximizes(answer) ? "Dearest " : "Cheapest ") + noun + asked + proved;
      if (answer.query.differ > 0) return paths + asked + ", each the " + best + " that differs enough" + proved;
      return outcome.count < static_cast<std::uint64_t>(answer.query.best)
                 ? paths + asked + ", proved to be all"
                 : "The " + std::to_string(outcome.count) + " " + best + " " + noun + "s" + asked + proved;
    case SearchStatus::Complete: return paths + asked + ", proved to be all";
    case SearchStatus::Found:
      return answer.query.goal == PathQuery::Goal::All || answer.query.goal == PathQuery::Goal::Count
                 ? "At least " + paths + asked
                 : paths + asked + ", not proved " + best;
    case SearchStatus::None: return "No " + noun + asked + ", proved";
    case SearchStatus::Unknown: break;
  }
  return "Unknown whether there is a " + noun + asked;
}

void writePath(std::ostream& out, const PathAnswer& answer, const NetworkPath& path) {
  const Network& network = answer.network.network();
  const std::vector<int> marked = askedFor(answer.query, path);
  const auto label = [&](int node) {
    return (network.isA(node, NodeType::Transform) ? "  " : "") + std::string(network.id(node));
  };
  std::size_t width = 0;
  for (const int node : path.nodes) width = std::max(width, label(node).size());
  for (std::size_t step = 0; step < path.nodes.size(); step++) {
    const int node = path.nodes[step];
    std::string remark(network.name(node) == network.id(node) ? "" : network.name(node));
    if (network.isBackward(node)) remark += remark.empty() ? "(backward)" : " (backward)";
    if (step > 0 && network.graph().hasParallel(path.edges[step - 1]))
      remark += (remark.empty() ? "(by edge " : " (by edge ") + std::to_string(path.edges[step - 1]) + ")";
    out << (std::find(marked.begin(), marked.end(), node) != marked.end() ? "* " : "  ") << label(node);
    if (!remark.empty()) out << std::string(width + 2 - label(node).size(), ' ') << remark;
    out << '\n';
  }
}

/// Points out a short cut that is cheap in the graph and means little in the cell.
void writeAdvice(std::ostream& out, const PathAnswer& answer, const NetworkPath& path) {
  const Network& network = answer.network.network();
  if (!network.isReactionNetwork() || answer.network.costName() == "chemical") return;
  const std::vector<int> marked = askedFor(answer.query, path), currency = currencyMetabolites(network),
                         biomass = biomassReactions(network);
  for (const int node : path.nodes) {
    const auto among = [&](const std::vector<int>& nodes) { return std::count(nodes.begin(), nodes.end(), node) > 0; };
    if (among(marked) || !(among(currency) || among(biomass))) continue;
    out << "\nThis leads through " << network.name(node)
        << ", which may be no real route. Try --cost chemical, or --avoid "
        << (among(currency) ? "class:currency" : "class:biomass") << ".\n";
    return;
  }
  for (const auto& [compound, transform, isCosubstrate] : Graphs::findDetours(network, path.edges)) {
    const bool wasAskedFor = std::count(marked.begin(), marked.end(), compound) > 0;
    out << "\n"
        << (wasAskedFor ? "Here " : "This leads through ") << network.name(compound)
        << (wasAskedFor ? " is" : ", which is") << " only a " << (isCosubstrate ? "co-substrate" : "by-product")
        << " of " << network.id(transform) << ", so this may be no real route. Try --cost chemical.\n";
    return;
  }
}

}  // namespace

void PathAnswer::writeText(std::ostream& out) const {
  out << verdict(*this) << (outcome.note.empty() ? "" : ": " + outcome.note) << ".\n";
  if (outcome.bound)
    out << "No " << nounOf(query) << (maximizes(*this) ? " costs more than " : " costs less than ")
        << numberText(*outcome.bound) << ".\n";
  for (const NetworkPath& path : paths) {
    out << "\nCost " << numberText(path.cost) << " (" << network.costName() << "), "
        << counted(path.edges.size(), "edge") << ":\n";
    writePath(out, *this, path);
    if (&path == &paths.front()) writeAdvice(out, *this, path);
  }
}

void PathAnswer::writeJson(std::ostream& out) const {
  Graphs::Json solutions = Graphs::Json::array();
  for (const NetworkPath& path : paths) {
    Graphs::Json nodes = Graphs::Json::array(), backward = Graphs::Json::array();
    for (const int node : path.nodes) {
      nodes.push_back(network.network().id(node));
      if (network.network().isBackward(node)) backward.push_back(nodes.back());
    }
    Graphs::Json solution{{"cost", Graphs::jsonNumber(path.cost)}, {"nodes", std::move(nodes)}};
    if (network.network().isReactionNetwork())
      solution["backward"] = std::move(backward);
    else
      solution["edge_numbers"] = path.edges;
    solutions.push_back(std::move(solution));
  }
  Graphs::writeJsonLine(out, Graphs::answerJson(outcome, std::move(solutions)));
}

std::vector<std::vector<std::string>> PathAnswer::table() const {
  const Network& whole = network.network();
  std::vector<std::vector<std::string>> rows{{"path", "cost", "step", "id", "name", "type", "backward", "edge"}};
  for (std::size_t index = 0; index < paths.size(); index++) {
    const NetworkPath& path = paths[index];
    for (std::size_t step = 0; step < path.nodes.size(); step++) {
      const int node = path.nodes[step];
      rows.push_back({std::to_string(index + 1), numberText(path.cost), std::to_string(step),
                      std::string(whole.id(node)), std::string(whole.name(node)), typeName(whole.type(node)),
                      whole.isBackward(node) ? "yes" : "no", step == 0 ? "" : std::to_string(path.edges[step - 1])});
    }
  }
  return rows;
}

Figure PathAnswer::figure(std::size_t solution) const {
  const NetworkPath& path = paths.at(solution);
  Figure drawn;
  drawn.kind = Figure::Kind::Path;
  drawn.title = (query.cycle ? "Cycle " : "Path ") + question(query) + ", cost " + numberText(path.cost);
  drawn.panels.push_back({network.network(), path.nodes, path.edges, askedFor(query, path)});
  return drawn;
}

}  // namespace Gecode
