#include <algorithm>
#include <cmath>
#include <gecode/graph/bio/motifs.hh>
#include <map>

#include "bio/query/motifs/significance.hh"
#include "core/algorithm/sort-unique.hh"

namespace Gecode {

namespace {

using EdgeList = ReferenceGraph::EdgeList;

ReferenceGraph graphLike(const ReferenceGraph& model, int nodes, EdgeList edges) {
  return (model.isDirected() ? ReferenceGraph::directed : ReferenceGraph::undirected)(nodes, std::move(edges));
}

/// Without loops and repeated edges, and with the edges of both twins at the forward one.
ReferenceGraph simpleGraphOf(const Network& network) {
  const ReferenceGraph& graph = network.graph();
  EdgeList edges;
  std::vector<int> heads;
  Graphs::StopPoll poll;
  for (int node = 0; node < graph.nodeCount(); node++) {
    if (network.forwardTwin(node) != node) continue;
    poll.throwIfStopped(1 + graph.out(node).size());
    heads.clear();
    for (const int tail : {node, network.twin(node)})
      if (tail >= 0)
        for (const Graphs::Neighbour neighbour : graph.out(tail)) heads.push_back(network.forwardTwin(neighbour.node));
    Graphs::sortUnique(heads);
    for (const int head : heads)
      if (graph.isDirected() ? head != node : head > node) edges.emplace_back(node, head);
  }
  return graphLike(graph, graph.nodeCount(), std::move(edges));
}

/// Each pair of letters is an edge.
struct WellKnown {
  bool directed;
  std::string_view edges, name;
};
constexpr WellKnown wellKnown[] = {{true, "ab ac bc", "feed-forward loop"},
                                   {true, "ab bc ca", "feedback loop"},
                                   {true, "ab bc", "cascade"},
                                   {true, "ab ac", "fan-out"},
                                   {true, "ac bc", "fan-in"},
                                   {true, "ab ac bc cb", "regulated mutual pair"},
                                   {true, "ab ba ac bc", "regulating mutual pair"},
                                   {true, "ab ba ac ca bc cb", "clique"},
                                   {true, "ac ad bc bd", "bi-fan"},
                                   {true, "ab ac bd cd", "bi-parallel"},
                                   {true, "ab bc cd da", "feedback loop"},
                                   {true, "ab bc cd", "cascade"},
                                   {true, "ab ac ad", "single-input module"},
                                   {true, "ad bd cd", "fan-in"},
                                   {true, "ab ac ad bc bd", "two-output feed-forward loop"},
                                   {true, "ac ad bc bd cd", "two-input feed-forward loop"},
                                   {true, "ab ac ad ae", "single-input module"},
                                   {true, "ab bc cd de", "cascade"},
                                   {true, "ab bc cd de ea", "feedback loop"},
                                   {true, "ac ad ae bc bd be", "three-output bi-fan"},
                                   {true, "ab ac ad ae bc bd be", "three-output feed-forward loop"},
                                   {false, "ab bc", "path"},
                                   {false, "ab bc ca", "triangle"},
                                   {false, "ab bc cd", "path"},
                                   {false, "ab ac ad", "star"},
                                   {false, "ab bc cd da", "square"},
                                   {false, "ab bc ca ad", "tailed triangle"},
                                   {false, "ab bc cd da ac", "diamond"},
                                   {false, "ab ac ad bc bd cd", "clique"},
                                   {false, "ab bc cd de", "path"},
                                   {false, "ab ac ad ae", "star"},
                                   {false, "ab bc cd de ea", "pentagon"},
                                   {false, "ab bc ca ad de ea", "bow tie"},
                                   {false, "ab bc cd de ea ac", "house"},
                                   {false, "ab ac ad ae bc bd be cd ce de", "clique"}};

std::map<EdgeList, std::string> motifNames(const ReferenceGraph& graph, int size) {
  std::map<EdgeList, std::string> names;
  for (const WellKnown& known : wellKnown) {
    if (known.directed != graph.isDirected() ||
        *std::max_element(known.edges.begin(), known.edges.end()) != 'a' + size - 1)
      continue;
    EdgeList edges;
    for (std::size_t at = 0; at < known.edges.size(); at += 3)
      edges.emplace_back(known.edges[at] - 'a', known.edges[at + 1] - 'a');
    names[subgraphCensus(graphLike(graph, size, edges), size).front().edges] = known.name;
  }
  return names;
}

void addSignificance(MotifAnswer& answer, const ReferenceGraph& graph, const RandomNetworks& random, SearchRun& run) {
  Graphs::Counts real;
  std::map<EdgeList, std::size_t> places;
  for (const NetworkMotif& motif : answer.motifs) {
    places[motif.edges] = real.size();
    real.push_back(motif.count);
  }
  const GraphRewirer rewirer(graph);
  const auto countIn = [&](std::uint64_t seed) {
    Graphs::Counts counts(real.size(), 0);
    for (const SubgraphClass& found :
         subgraphCensus(graphLike(graph, graph.nodeCount(), rewirer.draw(seed)), answer.size))
      if (const auto place = places.find(found.edges); place != places.end()) counts[place->second] = found.count;
    return counts;
  };
  const std::vector<Significance> figures = Graphs::compareWithRandom(real, random, run, countIn, answer.outcome);
  for (std::size_t at = 0; at < figures.size(); at++) answer.motifs[at].significance = figures[at];
}

/// Smaller is more striking. A count that no random network has stands beyond every z.
auto rankOf(const NetworkMotif& motif) {
  const Significance figures = motif.significance.value_or(Significance{0, 0, 0, 0, 1});
  const double beyond = std::copysign(HUGE_VAL, static_cast<double>(motif.count) - figures.mean);
  return std::pair(-figures.z.value_or(beyond), ~motif.count);
}

}  // namespace

MotifAnswer findMotifs(const Network& network, const MotifQuery& query, const SearchSettings& settings) {
  if (query.size < 3 || query.size > 5) throw InputError("the size of motifs must be 3, 4 or 5");
  if (settings.shard.count > 1) throw InputError("a census cannot be cut into shards");
  SearchRun run(settings);
  const StopScope scope(run.token());
  MotifAnswer answer;
  answer.network = network;
  answer.size = query.size;
  try {
    // The census itself passes over loops and repeated edges.
    const ReferenceGraph graph =
        query.random.count > 0 || network.isReactionNetwork() ? simpleGraphOf(network) : network.graph();
    std::map<EdgeList, std::string> names = motifNames(graph, query.size);
    for (const SubgraphClass& found : subgraphCensus(graph, query.size))
      answer.motifs.push_back({found, names[found.edges], {}});
    answer.outcome = run.finish(true, answer.motifs.size(), SearchStatus::Complete);
    if (query.random.count > 0 && !answer.motifs.empty()) addSignificance(answer, graph, query.random, run);
  } catch (const Graphs::Stopped&) {
    answer.outcome = run.finish(false, answer.motifs.size(), SearchStatus::Complete);
  }
  std::stable_sort(answer.motifs.begin(), answer.motifs.end(),
                   [](const NetworkMotif& one, const NetworkMotif& other) { return rankOf(one) < rankOf(other); });
  return answer;
}

}  // namespace Gecode
