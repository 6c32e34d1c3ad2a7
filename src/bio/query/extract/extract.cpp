#include "bio/query/extract/extraction.hh"
#include "core/algorithm/disjoint-sets.hh"

namespace Gecode {

namespace Graphs {
namespace {

/// Names a wanted node that is avoided, or two that nothing joins; empty if the cause lies deeper.
std::string whyNone(const ExtractProblem& problem) {
  const Network& network = problem.network;
  const std::vector<int> idle = problem.idle.all();
  DisjointSets components;
  components.reset(network.nodeCount());
  for (const auto& [one, other] : network.graph().topology().edgeList())
    if (problem.usable.contains(one) && problem.usable.contains(other)) components.unite(one, other);
  for (const int node : problem.usable)
    if (network.twin(node) >= 0) components.unite(node, network.twin(node));
  for (const int node : problem.wanted) {
    const std::string id(network.id(node));
    if (problem.alternatives(node).empty())
      return id + (std::binary_search(idle.begin(), idle.end(), node) ? " is wanted but cannot take part"
                                                                      : " is both wanted and avoided");
    if (components.find(node) != components.find(problem.wanted.front()))
      return "nothing joins " + std::string(network.id(problem.wanted.front())) + " and " + id;
  }
  return "";
}

void addInducedEdges(const ReferenceGraph& graph, Subnetwork& found) {
  Bitset members(graph.nodeCount());
  for (const int node : found.nodes) members.add(node);
  found.edges.clear();
  for (int edge = 0; edge < graph.edgeCount(); edge++)
    if (members.contains(graph.source(edge)) && members.contains(graph.target(edge))) found.edges.push_back(edge);
}

/// Finds the sub-networks in turn, each among the nodes that those before it have left.
CostProof extractEach(const std::shared_ptr<ExtractProblem>& problem,
                      const Extraction::SideConstraints& sideConstraints, SearchRun& run, ExtractAnswer& answer) {
  CostProof all;
  for (int number = 0; number < answer.query.best; number++) {
    Extraction extraction(problem, sideConstraints, run);
    const CostProof proof = extraction.solve();
    all.settled = proof.settled;
    if (number == 0) all.bound = proof.bound;
    all.tolerance = std::max(all.tolerance, proof.tolerance);
    if (!extraction.best) break;
    Subnetwork& found = number == 0 ? answer.best.emplace() : answer.others.emplace_back();
    found = std::move(*extraction.best);
    for (const int node : found.nodes) problem->leaveOut(node);
    if (answer.query.induced) addInducedEdges(problem->network.graph(), found);
    if (!proof.settled) break;
  }
  return all;
}

}  // namespace
}  // namespace Graphs

ExtractAnswer extract(const Network& network, const ExtractQuery& query, const SearchSettings& settings,
                      const std::function<void(ExtractModel&)>& sideConstraints) {
  if (query.best > 1 && settings.shard.count > 1)
    throw InputError("each of the best sub-networks depends on those before it, so they cannot be cut into shards");
  SearchRun run(settings);
  const StopScope scope(run.token());
  const auto problem = std::make_shared<Graphs::ExtractProblem>(network, query);
  if (!sideConstraints) problem->dropMirrorTwins();

  ExtractAnswer answer;
  answer.network = network;
  answer.query = query;
  answer.costName = problem->costName;
  answer.fit = problem->fit;
  answer.warnings = problem->warnings;
  const Graphs::CostProof proof = Graphs::extractEach(problem, sideConstraints, run, answer);
  SearchOutcome& outcome = answer.outcome = run.finish(proof.settled, answer.solutionCount(), SearchStatus::Optimal);
  // If the first is proved, the run's bound is that of a later one.
  if (proof.bound && query.best > 1) outcome.bound.reset();
  proof.addTo(outcome);
  if (outcome.status != SearchStatus::None) return answer;
  outcome.note = Graphs::whyNone(*problem);
  if (sideConstraints || settings.shard.count > 1 || settings.explorer) return answer;
  const std::string idle = explainIdle(network, problem->idle, questionOf(network, query), settings, outcome);
  outcome.note += (idle.empty() || outcome.note.empty() ? "" : "; ") + idle;
  return answer;
}

Question questionOf(const Network& network, const ExtractQuery& query) {
  return [network, query](const std::vector<int>& leftOut, const SearchSettings& settings) {
    SearchRun run(settings);
    ExtractQuery without = query;
    without.running = {};
    without.running.keepBlocked = true;
    for (const int node : leftOut)
      if (query.closure != ExtractQuery::Closure::Controls || network.isA(node, NodeType::Transform))
        without.avoid.push_back(node);
    ExtractModel model(network, without);
    Witness witness;
    const bool exhausted = run.depthFirst(model, [&](Space& solved) {
      witness.nodes = static_cast<const ExtractModel&>(solved).solution().nodes;
      return false;
    });
    witness.outcome = run.finish(exhausted, witness.nodes.empty() ? 0 : 1, SearchStatus::Found);
    return witness;
  };
}

}  // namespace Gecode
