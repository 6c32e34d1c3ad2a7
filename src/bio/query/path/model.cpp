#include <gecode/graph/basic.hh>
#include <gecode/graph/trace.hh>
#include <gecode/graph/view.hh>
#include <ostream>

#include "bio/query/path/graph.hh"
#include "bio/query/path/length.hh"

namespace Gecode {

namespace {

using Graphs::PathGraph;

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

IntSet setOf(const std::vector<int>& nodes) { return IntSet(nodes.data(), static_cast<int>(nodes.size())); }

/// Of the nodes, those that a path with this sign can reach.
IntVar endVariable(Space& home, const PathNetwork& network, const NodeChoice& choice, std::vector<int> nodes,
                   std::optional<PathSign> sign) {
  const PathGraph& data = PathGraph::of(network);
  const auto unfit = [&](int node) {
    return (data.costName == "chemical" && !data.network.isA(network.networkNode(node), NodeType::Entity)) ||
           (sign && data.hasSigns() && data.signAt(node) != sign);
  };
  nodes.erase(std::remove_if(nodes.begin(), nodes.end(), unfit), nodes.end());
  if (nodes.empty())
    throw InputError("with the chemical cost a path starts and ends at compounds, and " + choice.text + " is none");
  return {home, setOf(nodes)};
}

std::vector<int> targetsOf(const PathNetwork& network, const PathQuery& query) {
  if (!query.cycle) return nodesOf(network, query.to);
  std::vector<int> closing;
  for (int node = PathGraph::of(network).firstClosing; node < network.graph().nodeCount(); node++)
    closing.push_back(node);
  return closing;
}

/// Whether an end is one of these nodes.
BoolVar isAmong(Space& home, const IntVar& end, const std::vector<int>& nodes) {
  const BoolVar among(home, 0, 1);
  dom(home, end, setOf(nodes), among);
  return among;
}

std::vector<int> backwardValues(const PathNetwork& network, const IntVar& end) {
  std::vector<int> nodes;
  for (IntVarValues node(end); node(); ++node)
    if (const int own = network.networkNode(node.val()); network.network().forwardTwin(own) != own)
      nodes.push_back(node.val());
  return nodes;
}

/// A path that is a reversible reaction alone has no direction, so it counts once.
void keepLoneReactionsForward(PathModel& model, const std::vector<int>& avoided) {
  const PathNetwork& network = model.network();
  std::vector<int> redundant;
  for (const int node : backwardValues(network, model.source()))
    for (const int twin : network.graphNodes({network.network().twin(network.networkNode(node))}))
      if (model.source().in(twin) && model.target().in(twin) &&
          !std::binary_search(avoided.begin(), avoided.end(), twin))
        redundant.push_back(node);
  if (redundant.empty()) return;
  rel(model, model.source(), IRT_NQ, model.target(), imp(isAmong(model, model.source(), redundant)));
}

/// A cycle comes back to the twin at which it began. An undirected one leaves by an earlier edge than it comes back by,
/// so that it is found once and never turns round on one edge.
void closeCycle(PathModel& model) {
  const PathNetwork& network = model.network();
  const PathGraph& data = PathGraph::of(network);
  if (const std::vector<int> backward = backwardValues(network, model.source()); !backward.empty())
    dom(model, model.target(), setOf(backwardValues(network, model.target())),
        isAmong(model, model.source(), backward));
  if (data.graph.isDirected()) return;
  // With signs there are two closing copies, and edges would lead on from one.
  if (data.closed.size() > 1)
    nodeCount(model, model.graph(), IntSet(data.firstClosing, data.graph.nodeCount() - 1), IntVar(model, 1, 1));
  std::vector<int> order(data.graph.edgeCount(), 0);
  for (const int node : data.closed)
    for (const Graphs::Neighbour next : data.graph.out(node)) order[next.edge] = network.networkEdge(next.edge) + 1;
  for (int edge = data.firstClosingEdge; edge < data.graph.edgeCount(); edge++)
    order[edge] = -network.networkEdge(edge) - 1;
  weights(model, model.graph(), {std::vector<int>(), std::move(order)}, IntVar(model, Int::Limits::min, -1));
}

PathOptions::Budget postBudget(PathModel& model, const PathQuery::Budget& budget) {
  const PathGraph& data = PathGraph::of(model.network());
  const Graphs::CostNumbers numbers = Graphs::costNumbers(data.network, budget.attribute);
  const auto costs = std::make_shared<const Graphs::Costs>(data.onGraph(numbers.nodes, numbers.edges));
  const Graphs::ScaledCosts scaled = costs->upTo(budget.limit);
  const int most = scaled.weightOf(budget.limit);
  // Weights that are rounded down, or a limit that is clamped, let a few paths too many pass.
  if (!scaled.exact || most == Int::Limits::min)
    Gecode::wait(model, model.graph(), [costs, limit = budget.limit](Space& home) {
      if (costs->of(static_cast<PathModel&>(home).graph().glb()) > limit) home.fail();
    });
  return {scaled.weights, most};
}

}  // namespace

PathModel::PathModel(const PathNetwork& network, const PathQuery& query, VariablesOnly)
    : searched(*this, PathGraph::forQuery(network, query)),
      x(*this, searched->graph()),
      first(endVariable(*this, *searched, query.from, nodesOf(*searched, query.from), PathSign::Up)),
      last(endVariable(*this, *searched, query.cycle ? query.from : query.to, targetsOf(*searched, query), query.sign)),
      weight(*this, Int::Limits::min, Int::Limits::max),
      objective(weight),
      scale(network.scale()) {
  if (query.sign && !PathGraph::of(network).hasSigns())
    throw InputError("a path with a sign needs a PathNetwork that has signs");
}

PathModel::PathModel(const PathNetwork& network, const PathQuery& query, SearchRun* run, bool branching)
    : PathModel(network, query, VariablesOnly()) {
  PathOptions options;
  options.deferFiltering = branching;
  if (run != nullptr) options.hurry = [run] { return run->stopped(); };
  if (run != nullptr && query.goal == PathQuery::Goal::Best && query.best == 1 && run->settings().shard.count == 1)
    options.proved = [run, scale = scale](int least) { run->reportBound(least / scale); };
  const PathGuide guide = post(query, PathGraph::of(*searched).costs->forAll(), std::move(options));
  if (branching) branch(*this, guide);
}

PathGuide PathModel::post(const PathQuery& query, const Graphs::ScaledCosts& scaled, PathOptions options) {
  const PathNetwork& network = *searched;
  if (query.maxLength) options.maxLength = withinLimits(*query.maxLength);
  options.weights = scaled.weights;
  options.cost = objective;
  scale = PathGraph::of(network).shown(scaled.scale());
  rel(*this, objective, IRT_LQ, scaled.most);
  options.atMostOne = network.alternatives();
  for (const NodeChoice& choice : query.via) options.atLeastOne.push_back(nodesOf(network, choice));

  std::vector<int> avoided = Graphs::idleOf(network, query).all();
  avoided.insert(avoided.end(), query.avoid.begin(), query.avoid.end());
  avoided = network.graphNodes(avoided);
  Graphs::GraphEdit edit(x);
  for (const int node : avoided) edit.excludeNode(node);
  if (me_failed(edit.commit(*this))) fail();
  if (!failed()) query.cycle ? closeCycle(*this) : keepLoneReactionsForward(*this, avoided);

  for (const PathQuery::Quota& quota : query.atMost) {
    std::vector<int> counted(network.graph().nodeCount(), 0);
    for (const int node : network.graphNodes(quota.among.nodes)) counted[node] = 1;
    options.budgets.push_back({GraphWeights(std::move(counted), std::vector<int>()), withinLimits(quota.count)});
  }
  for (const PathQuery::Budget& budget : query.budgets) options.budgets.push_back(postBudget(*this, budget));
  int shortest = std::clamp(query.minLength.value_or(0), 0, network.graph().nodeCount());
  if (shortest > 0 && !failed()) {
    shortest = Graphs::leastLength(x, first, last, shortest);
    const int longest = std::min(query.maxLength.value_or(Int::Limits::max), network.graph().nodeCount() - 1);
    if (shortest > longest)
      fail();
    else
      nodeCount(*this, x, IntVar(*this, shortest + 1, longest + 1));
  }
  const long long least = Graphs::leastWeight(x.lub(), scaled.weights, shortest);
  if (least > scaled.most) fail();
  rel(*this, objective, IRT_GQ, withinLimits(least));
  return path(*this, x, first, last, options);
}

PathModel::PathModel(PathModel& other) : Space(other), searched(*this, other.searched), scale(other.scale) {
  x.update(*this, other.x);
  first.update(*this, other.first);
  last.update(*this, other.last);
  weight.update(*this, other.weight);
  objective.update(*this, other.objective);
}

Space* PathModel::copy() { return new PathModel(*this); }

void PathModel::constrain(const Space& best) {
  rel(*this, objective, IRT_LE, static_cast<const PathModel&>(best).objective.val());
}

NetworkPath PathModel::solution() const {
  const PathGraph& data = PathGraph::of(*searched);
  NetworkPath found{data.shown(data.costs->of(x.glb())), {searched->networkNode(first.val())}, {}};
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
    out << x.requiredNodeCount() << " nodes required, " << x.possibleNodeCount() << " possible; cost at "
        << (scale < 0 ? "most " : "least ") << objective.min() / scale << '\n';
  }
}

}  // namespace Gecode
