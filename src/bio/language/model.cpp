#include "bio/language/model.hh"

#include <gecode/graph/relation.hh>
#include <gecode/graph/view.hh>
#include <ostream>

#include "bio/language/scanner.hh"
#include "bio/language/words.hh"
#include "bio/network/text.hh"

namespace Gecode {

namespace Graphs::Language {
namespace {

using Value = QuerySolution::Value;

/// Puts the nodes and edges in order if they are one path or cycle. An undirected path begins at one of `starts`.
void putInOrder(const ReferenceGraph& graph, Value& value, const std::vector<int>& starts) {
  if (value.edges.empty() || value.edges.size() > value.nodes.size() || value.edges.size() + 1 < value.nodes.size())
    return;
  const auto has = [&](int edge) { return std::binary_search(value.edges.begin(), value.edges.end(), edge); };
  const auto isStart = [&](int node) {
    const Neighbours entries = graph.in(node);
    return std::binary_search(value.nodes.begin(), value.nodes.end(), node) &&
           std::count_if(entries.begin(), entries.end(), [&](Neighbour from) { return has(from.edge); }) ==
               (graph.isDirected() ? 0 : 1);
  };
  std::vector<int> candidates = starts;
  candidates.insert(candidates.end(), value.nodes.begin(), value.nodes.end());
  const auto start = std::find_if(candidates.begin(), candidates.end(), isStart);
  Value walk{{start == candidates.end() ? value.nodes[0] : *start}, {}};
  while (walk.edges.size() < value.edges.size()) {
    const Neighbours ways = graph.out(walk.nodes.back());
    const Neighbour* const next = std::find_if(ways.begin(), ways.end(), [&](Neighbour way) {
      return has(way.edge) && (walk.edges.empty() || way.edge != walk.edges.back());
    });
    if (next == ways.end()) return;
    walk.edges.push_back(next->edge);
    walk.nodes.push_back(next->node);
  }
  if (walk.nodes.size() > value.nodes.size() && walk.nodes.back() == walk.nodes.front()) walk.nodes.pop_back();
  std::vector<int> visited = walk.nodes;
  std::sort(visited.begin(), visited.end());
  if (visited == value.nodes) value = std::move(walk);
}

int indexOfVariable(const std::vector<std::string>& names, std::string_view name, const char* kind) {
  const auto found = std::find(names.begin(), names.end(), name);
  if (found != names.end()) return static_cast<int>(found - names.begin());
  throw InputError(std::string("the query has no ") + kind + " variable " + inQuotes(name) + suggestion(name, names));
}

Found foundIn(const Plan& plan, const GraphVarArray& graphs, const IntVarArray& nodes, const IntVarArray& terms) {
  QuerySolution values;
  std::vector<int> others;
  for (const GraphVar& x : graphs) values.graphs.push_back({membersOf(x.glb().nodes()), membersOf(x.glb().edges())});
  for (const IntVar& node : nodes) values.nodes.push_back(node.val());
  for (const IntVar& term : terms) others.push_back(term.val());
  return foundFrom(plan, std::move(values), others);
}

std::shared_ptr<const Plan> publicPlan(const std::shared_ptr<const Program>& program) {
  const auto plan = std::make_shared<Plan>(program);
  if (!program->objective) return plan;
  plan->objective = std::make_shared<const Objective>(*program);
  plan->scaled = plan->objective->costs().forAll();
  return plan;
}

}  // namespace

Found foundFrom(const Plan& plan, QuerySolution values, const std::vector<int>& others) {
  Found found{std::move(values)};
  QuerySolution& solution = found.solution;
  if (plan.objective) {
    found.cost = plan.objective->costOf(solution, others);
    solution.objective = plan.objective->valueOf(found.cost);
  }
  for (std::size_t graph = 0; graph < solution.graphs.size(); graph++) {
    std::vector<int> starts;
    if (const auto paths = plan.program->pathStarts.find(static_cast<int>(graph));
        paths != plan.program->pathStarts.end())
      for (const NodeRef start : paths->second)
        starts.push_back(start.isVariable() ? solution.nodes[start.variable] : start.node);
    putInOrder(plan.program->network.graph(), solution.graphs[graph], starts);
  }
  return found;
}

std::string shownKey(const Program& program, const QuerySolution& solution) {
  std::string key;
  const auto add = [&](std::vector<int> numbers) {
    std::sort(numbers.begin(), numbers.end());
    numbers.push_back(-1);
    key.append(reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(int));
  };
  for (const int node : program.shownNodes) add({solution.nodes[node]});
  for (const int graph : program.shownGraphs) {
    add(solution.graphs[graph].nodes);
    add(solution.graphs[graph].edges);
  }
  return key;
}

Found PlannedModel::found() const { return foundIn(*plan, graphs, nodes, terms); }

void PlannedModel::constrain(const Space& best) {
  if (!skipsAlike) return QueryModel::constrain(best);
  const auto& last = static_cast<const PlannedModel&>(best);
  exclude(last.solution(), plan->objective ? std::optional(last.weight.val()) : std::nullopt);
}

void PlannedModel::exclude(const QuerySolution& alike, std::optional<int> below) {
  if (failed()) return;
  BoolVarArgs reasons;
  const auto reason = [&] { return (reasons << BoolVar(*this, 0, 1))[reasons.size() - 1]; };
  for (const int node : plan->program->shownNodes)
    rel(*this, nodes[node], IRT_NQ, alike.nodes[node], reason(), IPL_DOM);
  for (const int graph : plan->program->shownGraphs) {
    const GraphVar value(*this, network().graph());
    GraphEdit edit(value);
    for (const int node : alike.graphs[graph].nodes) edit.includeNode(node);
    for (const int edge : alike.graphs[graph].edges) edit.includeEdge(edge);
    edit.keepNodes(value.glb().nodes());
    edit.keepEdges(value.glb().edges());
    (void)edit.commit(*this);
    rel(*this, graphs[graph], GRT_NQ, value, reason());
  }
  if (below) rel(*this, weight, IRT_LE, *below, reason());
  rel(*this, BOT_OR, reasons, 1);
}

}  // namespace Graphs::Language

using Graphs::Language::Compiler;

QueryModel::QueryModel(const std::shared_ptr<const Graphs::Language::Plan>& given)
    : plan(*this, given),
      graphs(*this, static_cast<int>(graphNames().size()), network().graph()),
      nodes(*this, static_cast<int>(plan->program->nodes.size()), 0, std::max(network().nodeCount() - 1, 0)),
      weight(*this, 0, 0) {}

QueryModel::QueryModel(const NetworkQuery& query, const std::function<void(QueryModel&)>& sideConstraints,
                       bool branches)
    : QueryModel(Graphs::Language::publicPlan(query.program)) {
  Compiler compiler(*this, plan->objective ? Compiler::Search::Best : Compiler::Search::All, true);
  compiler.postConstraints();
  if (sideConstraints) sideConstraints(*this);
  if (branches) compiler.postSearch();
}

QueryModel::QueryModel(QueryModel& other) : Space(other), plan(*this, other.plan) {
  graphs.update(*this, other.graphs);
  nodes.update(*this, other.nodes);
  weight.update(*this, other.weight);
  terms.update(*this, other.terms);
}

Space* QueryModel::copy() { return new QueryModel(*this); }

void QueryModel::constrain(const Space& best) {
  rel(*this, weight, IRT_LE, static_cast<const QueryModel&>(best).weight.val());
}

void QueryModel::print(std::ostream& out) const {
  for (int graph = 0; graph < graphs.size(); graph++) {
    const GraphVar& x = graphs[graph];
    out << graphNames()[graph] << ": ";
    if (x.assigned())
      out << x << '\n';
    else
      out << x.requiredNodeCount() << " nodes required, " << x.possibleNodeCount() << " possible\n";
  }
  for (int node = 0; node < nodes.size(); node++)
    out << plan->program->nodes[node] << ": "
        << (nodes[node].assigned() ? std::string(network().id(nodes[node].val()))
                                   : Graphs::counted(nodes[node].size(), "node"))
        << '\n';
  if (plan->objective)
    out << (weight.assigned()          ? "objective "
            : plan->program->maximizes ? "objective at most "
                                       : "objective at least ")
        << plan->objective->valueOf(plan->scaled.costOf(weight.min())) << '\n';
}

const Network& QueryModel::network() const { return plan->program->network; }
const std::vector<std::string>& QueryModel::graphNames() const { return plan->program->graphs; }

GraphVar QueryModel::graph(std::string_view name) const {
  return graphs[Graphs::Language::indexOfVariable(graphNames(), name, "graph")];
}
IntVar QueryModel::node(std::string_view name) const {
  return nodes[Graphs::Language::indexOfVariable(plan->program->nodes, name, "node")];
}

QuerySolution QueryModel::solution() const { return Graphs::Language::foundIn(*plan, graphs, nodes, terms).solution; }

}  // namespace Gecode
