#include <gecode/graph/basic.hh>
#include <gecode/graph/bio/rules.hh>
#include <gecode/graph/bio/select.hh>
#include <gecode/graph/branch.hh>
#include <gecode/graph/connectivity.hh>
#include <gecode/graph/tree.hh>
#include <gecode/graph/view.hh>
#include <gecode/search.hh>
#include <ostream>

#include "bio/query/extract/closure.hh"
#include "bio/query/extract/reduce.hh"
#include "core/algorithm/disjoint-sets.hh"
#include "core/algorithm/sort-unique.hh"

namespace Gecode {

using Graphs::ExtractProblem;

namespace {

/// A wanted reversible reaction is in one way or the other. No bound sees that, so its direction is decided first.
void requireWanted(Space& home, const GraphVar& x, const ExtractProblem& problem) {
  std::vector<int> undirected;
  for (const int node : problem.wanted) {
    const std::vector<int> nodes = problem.alternatives(node);
    if (nodes.size() == 2) {
      nodeCount(home, x, IntSet({nodes[0], nodes[1]}), IntVar(home, 1, 1));
      undirected.push_back(node);
    } else {
      hasNode(home, x, nodes.empty() ? node : nodes.front());
    }
  }
  if (undirected.empty()) return;
  branchNodes(home, x, GRAPH_ELEM_NONE(), GRAPH_VAL_IN(), [undirected](const Space&, GraphVar, int node) {
    return std::binary_search(undirected.begin(), undirected.end(), node);
  });
}

void postShape(Space& home, const GraphVar& x, const IntVar& cost, const ExtractProblem& problem) {
  if (problem.from) {
    const int twin = problem.network.twin(*problem.from);
    const IntVar root(home, IntSet({*problem.from, twin < 0 ? *problem.from : twin}));
    arborescence(home, x, root, problem.weights, cost);
    branchArborescence(home, x, root, problem.weights, cost);
  } else if (problem.closure != ExtractQuery::Closure::None && !problem.weights.anyNegative()) {
    Graphs::minimiseClosed(home, x, cost, problem);
  } else {
    connected(home, x, problem.weights, cost);
    branchConnected(home, x, problem.weights, cost);
  }
}

}  // namespace

ExtractModel::ExtractModel(const Network& network, const ExtractQuery& query)
    : ExtractModel(std::make_shared<const ExtractProblem>(network, query)) {}

ExtractModel::ExtractModel(std::shared_ptr<const ExtractProblem> prepared)
    : problem(std::move(prepared)), x(*this, network().graph()), weight(*this, Int::Limits::min, Int::Limits::max) {
  (void)GraphView(x).keepNodes(*this, problem->usable);
  requireWanted(*this, x, *problem);
  if (network().isReactionNetwork()) oneDirection(*this, x, network());
  if (problem->closure == ExtractQuery::Closure::Participants) allSubsProds(*this, x, network());
  if (problem->closure == ExtractQuery::Closure::Controls) allSubsProdsControls(*this, x, network());
  postShape(*this, x, weight, *problem);
}

ExtractModel::ExtractModel(ExtractModel& other) : Space(other), problem(other.problem) {
  x.update(*this, other.x);
  weight.update(*this, other.weight);
}

Space* ExtractModel::copy() { return new ExtractModel(*this); }

void ExtractModel::constrain(const Space& best) {
  rel(*this, weight, IRT_LE, static_cast<const ExtractModel&>(best).weight.val());
}

void ExtractModel::print(std::ostream& out) const { out << "cost " << weight << ": " << x << '\n'; }

const Network& ExtractModel::network() const { return problem->network; }
const GraphWeights& ExtractModel::weights() const { return problem->weights; }
double ExtractModel::scale() const { return problem->scale; }

Subnetwork ExtractModel::solution() const {
  const Subgraph value = x.glb();
  return {weight.val() / scale(), std::vector<int>(value.nodes().begin(), value.nodes().end()),
          std::vector<int>(value.edges().begin(), value.edges().end())};
}

namespace Graphs {
namespace {

/// What the reductions have left, as a Steiner tree that is lighter than `ceiling`.
class ReducedModel : public Space {
 public:
  ReducedModel(const SteinerGraph& reduced, long long ceiling) {
    ReferenceGraph::EdgeList edges;
    std::vector<int> nodeWeights, edgeWeights, terminals;
    // A weight that is capped here is too dear anyway.
    const auto capped = [&](long long weight) { return static_cast<int>(std::min(weight, ceiling)); };
    for (const SteinerGraph::Link& link : reduced.links) {
      edges.emplace_back(link.tail, link.head);
      edgeWeights.push_back(capped(link.weight));
    }
    for (int node = 0; node < reduced.nodeCount(); node++) {
      nodeWeights.push_back(capped(reduced.nodes[node].weight));
      if (reduced.nodes[node].required) terminals.push_back(node);
    }
    const GraphWeights weights(std::move(nodeWeights), std::move(edgeWeights));
    x = GraphVar(*this, ReferenceGraph::undirected(reduced.nodeCount(), std::move(edges)));
    cost = IntVar(*this, -1, static_cast<int>(ceiling - 1));
    steinerTree(*this, x, toIntSet(terminals), weights, cost);
    branchTree(*this, x, weights, cost);
  }
  ReducedModel(ReducedModel& other) : Space(other) {
    x.update(*this, other.x);
    cost.update(*this, other.cost);
  }
  Space* copy() override { return new ReducedModel(*this); }
  void constrain(const Space& best) override {
    rel(*this, cost, IRT_LE, static_cast<const ReducedModel&>(best).cost.val());
  }

  GraphVar x;
  IntVar cost;
};

}  // namespace

/// One query's search, with the best sub-network so far.
class Extraction {
 public:
  Extraction(std::shared_ptr<const ExtractProblem> problem, SearchRun& run) : problem(std::move(problem)), run(run) {}

  /// Whether the answer is settled.
  bool searchWhole(const std::function<void(ExtractModel&)>& sideConstraints) {
    ExtractModel model(problem);
    if (sideConstraints) sideConstraints(model);
    if (best) rel(model, model.cost(), IRT_LE, static_cast<int>(bestWeight));
    if (!run.settings().explorer && model.status() != SS_FAILED) reportBound(model.cost().min());
    const auto visit = [this](Space& space) {
      const auto& solved = static_cast<const ExtractModel&>(space);
      keep(solved.solution(), solved.cost().val());
      return true;
    };
    return run.eachPiece(model, [&](Space& piece) {
      if (best) rel(piece, static_cast<ExtractModel&>(piece).cost(), IRT_LE, static_cast<int>(bestWeight));
      return run.branchAndBound(piece, visit, options());
    });
  }

  /// Whether some cheapest answer is a tree whose leaves are known nodes.
  bool isSteinerProblem() const {
    return !problem->from && problem->closure == ExtractQuery::Closure::None && !problem->weights.anyNegative() &&
           std::all_of(problem->wanted.begin(), problem->wanted.end(),
                       [this](int node) { return problem->alternatives(node).size() == 1; });
  }

  /// Whether the answer is settled. This search lets a reaction run both ways, and gives up if the best tree does.
  bool searchReduced() {
    ShrinkingGraph graph(problem->network.graph().topology(), problem->usable, problem->weights, problem->wanted);
    SteinerReducer reducer(graph);
    reducer.run([this] { return run.stopped(); });
    long long lightest = reducer.best().weight;
    if (lightest == infiniteWeight) return true;
    keepTree(reducer.best().edges, lightest);
    reportBound(std::min(reducer.lowerBound(), lightest));
    if (reducer.settled() || graph.fixed() >= lightest) return best && bestWeight == lightest;
    // Shards must all cut the same tree, so none may start on one that it might have to give up.
    if (run.stopped() || (run.settings().shard.count > 1 && problem->mayRunBothWays())) return false;
    SteinerGraph reduced;
    graph.copyTo(reduced);
    ReducedModel model(reduced, lightest - graph.fixed());
    const auto visit = [&](Space& space) {
      const auto& solved = static_cast<const ReducedModel&>(space);
      std::vector<int> edges;
      for (const int link : solved.x.glb().edges()) edges.push_back(reduced.links[link].edge);
      lightest = graph.fixed() + solved.cost.val();
      keepTree(graph.expand(std::move(edges)), lightest);
      return true;
    };
    const auto searchPiece = [&](Space& piece) {
      rel(piece, static_cast<ReducedModel&>(piece).cost, IRT_LE, static_cast<int>(lightest - graph.fixed()));
      return run.branchAndBound(piece, visit, options());
    };
    return run.eachPiece(model, searchPiece) && best && bestWeight == lightest;
  }

  std::optional<Subnetwork> best;

 private:
  /// A clone costs far less than a bound, so nothing is recomputed.
  Search::Options options() const {
    Search::Options options = run.options();
    options.c_d = 1;
    return options;
  }

  void reportBound(long long weight) {
    bound = std::max(bound, best ? std::min(weight, bestWeight) : weight);
    run.reportBound(static_cast<double>(bound) / problem->scale);
  }

  void keep(Subnetwork found, long long weight) {
    run.reportBest(found.cost);
    best = std::move(found);
    bestWeight = weight;
  }

  void keepTree(std::vector<int> edges, long long weight) {
    const ReferenceGraph& graph = problem->network.graph();
    std::vector<int> nodes = problem->wanted;
    for (const int edge : edges) nodes.insert(nodes.end(), {graph.source(edge), graph.target(edge)});
    std::sort(edges.begin(), edges.end());
    sortUnique(nodes);
    if (!problem->runsBothWays(nodes))
      keep({static_cast<double>(weight) / problem->scale, std::move(nodes), std::move(edges)}, weight);
  }

  std::shared_ptr<const ExtractProblem> problem;
  SearchRun& run;
  long long bestWeight = 0, bound = -infiniteWeight;
};

namespace {

/// Names a wanted node that is avoided, or two that nothing joins; empty if the cause lies deeper.
std::string whyNone(const ExtractProblem& problem) {
  const Network& network = problem.network;
  DisjointSets components;
  components.reset(network.nodeCount());
  for (const auto& [one, other] : network.graph().topology().edgeList())
    if (problem.usable.contains(one) && problem.usable.contains(other)) components.unite(one, other);
  for (const int node : problem.usable)
    if (network.twin(node) >= 0) components.unite(node, network.twin(node));
  for (const int node : problem.wanted) {
    const std::string id(network.id(node));
    if (problem.alternatives(node).empty()) return id + " is both wanted and avoided";
    if (components.find(node) != components.find(problem.wanted.front()))
      return "nothing joins " + std::string(network.id(problem.wanted.front())) + " and " + id;
  }
  return "";
}

}  // namespace
}  // namespace Graphs

ExtractAnswer extract(const Network& network, const ExtractQuery& query, const SearchSettings& settings,
                      const std::function<void(ExtractModel&)>& sideConstraints) {
  SearchRun run(settings);
  const auto problem = std::make_shared<ExtractProblem>(network, query);
  const bool mayReduce = !sideConstraints && !settings.explorer;
  if (mayReduce) problem->dropMirrorTwins();

  Graphs::Extraction extraction(problem, run);
  bool settled = mayReduce && extraction.isSteinerProblem() && extraction.searchReduced();
  if (!settled && !run.stopped()) settled = extraction.searchWhole(sideConstraints);

  ExtractAnswer answer;
  answer.network = network;
  answer.query = query;
  answer.costName = problem->costName;
  answer.warnings = problem->warnings;
  answer.best = std::move(extraction.best);
  answer.outcome = run.finish(settled, answer.solutionCount(), SearchStatus::Optimal);
  if (answer.outcome.status == SearchStatus::None) answer.outcome.note = Graphs::whyNone(*problem);
  return answer;
}

}  // namespace Gecode
