#include <gecode/graph/basic.hh>
#include <gecode/graph/bio/path.hh>
#include <gecode/graph/view.hh>
#include <ostream>

#include "bio/query/path/length.hh"

namespace Gecode {

namespace {

/// The nodes of the graph that a choice stands for. It has none only if no path may have them by definition.
std::vector<int> nodesOf(const PathNetwork& network, const NodeChoice& choice) {
  std::vector<int> nodes = network.graphNodes(choice.nodes);
  const auto isControl = [&](int node) { return network.network().isA(node, NodeType::Control); };
  if (choice.nodes.empty()) throw InputError("a path was asked to have a node of an empty set");
  if (nodes.empty() && std::all_of(choice.nodes.begin(), choice.nodes.end(), isControl))
    throw InputError(choice.text +
                     " is a control, which a path has only if it may lead through controls (--through-controls)");
  return nodes;
}

int withinLimits(long long number) {
  return static_cast<int>(std::clamp<long long>(number, Int::Limits::min, Int::Limits::max));
}

IntVar endVariable(Space& home, const PathNetwork& network, const NodeChoice& choice) {
  const auto isEntity = [&](int node) { return network.network().isA(node, NodeType::Entity); };
  std::vector<int> nodes = nodesOf(network, choice);
  if (network.costName() == "chemical") {
    nodes.erase(
        std::remove_if(nodes.begin(), nodes.end(), [&](int node) { return !isEntity(network.networkNode(node)); }),
        nodes.end());
    if (nodes.empty())
      throw InputError("with the chemical cost a path starts and ends at compounds, and " + choice.text + " is none");
  }
  return {home, IntSet(nodes.data(), static_cast<int>(nodes.size()))};
}

}  // namespace

PathModel::PathModel(const PathNetwork& network, const PathQuery& query, SearchRun* run)
    : searched(*this, network),
      x(*this, network.graph()),
      first(endVariable(*this, network, query.from)),
      last(endVariable(*this, network, query.to)),
      weight(*this, Int::Limits::min, Int::Limits::max) {
  PathOptions options;
  if (query.maxLength) options.maxLength = withinLimits(*query.maxLength);
  options.weights = network.weights();
  options.cost = weight;
  options.atMostOne = network.alternatives();
  for (const NodeChoice& choice : query.via) options.atLeastOne.push_back(nodesOf(network, choice));
  options.deferFiltering = true;
  if (run != nullptr) options.hurry = [run] { return run->stopped(); };
  if (run != nullptr && query.goal == PathQuery::Goal::Best && query.best == 1 && run->settings().shard.count == 1)
    options.proved = [run, scale = network.scale()](int least) { run->reportBound(least / scale); };

  Graphs::GraphEdit edit(x);
  for (const int node : network.graphNodes(query.avoid)) edit.excludeNode(node);
  if (me_failed(edit.commit(*this))) fail();
  for (const PathQuery::Quota& quota : query.atMost) {
    std::vector<int> counted(network.graph().nodeCount(), 0);
    for (const int node : network.graphNodes(quota.among.nodes)) counted[node] = 1;
    options.budgets.push_back({GraphWeights(std::move(counted), std::vector<int>()), withinLimits(quota.count)});
  }
  int shortest = std::clamp(query.minLength.value_or(0), 0, network.graph().nodeCount());
  if (shortest > 0 && !failed()) {
    shortest = Graphs::leastLength(x, first, last, shortest);
    const int longest = std::min(query.maxLength.value_or(Int::Limits::max), network.graph().nodeCount() - 1);
    if (shortest > longest)
      fail();
    else
      nodeCount(*this, x, IntVar(*this, shortest + 1, longest + 1));
  }
  rel(*this, weight, IRT_GQ, withinLimits(Graphs::leastWeight(x.lub(), network.weights(), shortest)));
  branch(*this, path(*this, x, first, last, options));
}

PathModel::PathModel(PathModel& other) : Space(other), searched(*this, other.searched) {
  x.update(*this, other.x);
  first.update(*this, other.first);
  last.update(*this, other.last);
  weight.update(*this, other.weight);
}

Space* PathModel::copy() { return new PathModel(*this); }

void PathModel::constrain(const Space& best) {
  rel(*this, weight, IRT_LE, static_cast<const PathModel&>(best).weight.val());
}

NetworkPath PathModel::solution() const {
  NetworkPath found{weight.val() / searched->scale(), {searched->networkNode(first.val())}, {}};
  for (int node = first.val(), edge = -1; node != last.val();) {
    const Graphs::Neighbours ways = x.topology().out(node);
    const Graphs::Neighbour next = *std::find_if(
        ways.begin(), ways.end(), [&](Graphs::Neighbour way) { return way.edge != edge && x.edgeRequired(way.edge); });
    node = next.node;
    edge = next.edge;
    found.nodes.push_back(searched->networkNode(node));
    found.edges.push_back(searched->networkEdge(edge));
  }
  return found;
}

void PathModel::print(std::ostream& out) const {
  if (x.assigned() && first.assigned() && last.assigned()) {
    const NetworkPath found = solution();
    for (const int node : found.nodes) out << searched->network().id(node) << ' ';
    out << "at cost " << found.cost << '\n';
  } else {
    out << x.requiredNodeCount() << " nodes required, " << x.possibleNodeCount() << " possible; cost at least "
        << weight.min() / searched->scale() << '\n';
  }
}

}  // namespace Gecode
