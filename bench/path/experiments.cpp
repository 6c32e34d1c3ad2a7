// The five experiments of Dooms, Deville and Dupont's CP(BioNet) paper, beside models in plain Gecode. The graphs are
// undirected pieces of a metabolic network, and a query asks for any path.
//   bench-path-experiments MODEL QUERIES LIMIT_MS
#include <cstdio>
#include <gecode/graph/bio.hh>
#include <gecode/minimodel.hh>
#include <gecode/search.hh>
#include <numeric>
#include <random>
#include <set>
#include <utility>

#include "timing.hh"

using namespace Gecode;

namespace {

using Random = std::mt19937;
int below(Random& random, std::size_t limit) { return static_cast<int>(random() % limit); }

struct Query {
  ReferenceGraph graph;
  int source, target;
  std::vector<int> via;
};

/// A connected piece of the network without its currency metabolites, grown at random with a liking for cycles.
ReferenceGraph piece(const Network& network, int size, Random& random) {
  constexpr int outside = -1, barred = -2, leastSeedDegree = 12;
  std::vector<int> number(network.nodeCount(), outside), members;
  for (const int node : currencyMetabolites(network)) number[node] = barred;
  for (const int node : biomassReactions(network)) number[node] = barred;
  for (int node = 0; node < network.nodeCount(); node++)
    if (network.isBackward(node) || !(network.isA(node, NodeType::Compound) || network.isA(node, NodeType::Reaction)))
      number[node] = barred;
  std::vector<int> frontier;
  while (frontier.empty())
    if (const int seed = below(random, number.size());
        number[seed] == outside && network.graph().incident(seed).size() >= leastSeedDegree)
      frontier = {seed};
  std::set<std::pair<int, int>> edges;
  const auto gain = [&](int node) {
    const Graphs::Neighbours ways = network.graph().incident(node);
    const auto inside =
        std::count_if(ways.begin(), ways.end(), [&](Graphs::Neighbour way) { return number[way.node] >= 0; });
    return std::min<std::ptrdiff_t>(inside, 2);
  };
  while (static_cast<int>(members.size()) < size && !frontier.empty()) {
    constexpr int draws = 40;
    int node = frontier[below(random, frontier.size())];
    for (int draw = 1; draw < draws; draw++) {
      const int rival = frontier[below(random, frontier.size())];
      if (gain(rival) > gain(node)) node = rival;
    }
    frontier.erase(std::remove(frontier.begin(), frontier.end(), node), frontier.end());
    number[node] = static_cast<int>(members.size());
    members.push_back(node);
    for (const Graphs::Neighbour next : network.graph().incident(node))
      if (number[next.node] >= 0)
        edges.emplace(number[next.node], number[node]);
      else if (number[next.node] == outside)
        frontier.push_back(next.node);
  }
  if (static_cast<int>(members.size()) < size) return piece(network, size, random);
  return ReferenceGraph::undirected(size, {edges.begin(), edges.end()});
}

std::vector<int> randomPath(const ReferenceGraph& graph, std::size_t nodes, Random& random) {
  std::vector<int> path{below(random, graph.nodeCount())};
  constexpr int mostSteps = 1000000;
  for (int step = 0; path.size() < nodes; step++) {
    if (step == mostSteps) throw std::runtime_error("the piece has no long path");
    const int next = graph.out(path.back())[below(random, graph.out(path.back()).size())].node;
    if (std::find(path.begin(), path.end(), next) == path.end())
      path.push_back(next);
    else if (below(random, 4) == 0)
      path = {below(random, graph.nodeCount())};
  }
  return path;
}

Query makeQuery(int experiment, const ReferenceGraph& graph, const ReferenceGraph& doubled, Random& random) {
  const int size = graph.nodeCount();
  if (experiment == 3) return {doubled, below(random, size), size + below(random, size), {}};
  std::vector<int> nodes(size);
  std::iota(nodes.begin(), nodes.end(), 0);
  std::shuffle(nodes.begin(), nodes.end(), random);
  int mandatory = experiment == 1 ? 0 : experiment == 2 ? 2 : 1 + below(random, 5);
  if (experiment == 5) {
    nodes = randomPath(graph, std::array<std::size_t, 3>{7, 10, 15}[below(random, 3)], random);
    std::swap(nodes[1], nodes.back());
    std::shuffle(nodes.begin() + 2, nodes.end(), random);
    mandatory = 1 + below(random, nodes.size() - 2);
  }
  return {graph, nodes[0], nodes[1], {nodes.begin() + 2, nodes.begin() + 2 + mandatory}};
}

class GraphModel : public Space {
 public:
  explicit GraphModel(const Query& query) : x(*this, query.graph) {
    for (const int node : query.via) hasNode(*this, x, node);
    PathOptions options;
    options.deferFiltering = true;
    branch(*this, path(*this, x, query.source, query.target, options));
  }
  GraphModel(GraphModel& other) : Space(other) { x.update(*this, other.x); }
  Space* copy() override { return new GraphModel(*this); }

 private:
  GraphVar x;
};

/// Each node has a successor: itself if it is off the path, and the source if it is the target. The search extends the
/// path towards the nearest mandatory node that it lacks. Positions along the path rule out cycles; the light form has
/// none, and instead closes the path off when it reaches the target.
class SuccessorModel : public Space {
 public:
  SuccessorModel(const Query& query, bool withPositions) : next(*this, query.graph.nodeCount()) {
    const int size = next.size();
    for (int node = 0; node < size; node++) {
      IntArgs options;
      if (node != query.source && std::find(query.via.begin(), query.via.end(), node) == query.via.end())
        options << node;
      for (const Graphs::Neighbour way : query.graph.out(node))
        if (way.node != query.source) options << way.node;
      if (node == query.target) options = {query.source};
      next[node] = IntVar(*this, 0, size - 1);
      dom(*this, next[node], IntSet(options));
    }
    distinct(*this, next, IPL_DOM);
    if (withPositions) postPositions(query);
    postSearch(query);
  }
  SuccessorModel(SuccessorModel& other) : Space(other) { next.update(*this, other.next); }
  Space* copy() override { return new SuccessorModel(*this); }

 private:
  void postPositions(const Query& query) {
    const IntVarArgs position(*this, next.size(), 0, next.size());
    rel(*this, position[query.source] == 0);
    for (int node = 0; node < next.size(); node++)
      for (const Graphs::Neighbour way : query.graph.out(node))
        if (node != query.target) rel(*this, (next[node] == way.node) >> (position[way.node] == position[node] + 1));
  }

  static std::vector<int> stepsTo(const ReferenceGraph& graph, int goal) {
    std::vector<int> steps(graph.nodeCount(), graph.nodeCount()), queue{goal};
    steps[goal] = 0;
    for (std::size_t at = 0; at < queue.size(); at++)
      for (const Graphs::Neighbour way : graph.out(queue[at]))
        if (steps[way.node] == graph.nodeCount()) {
          steps[way.node] = steps[queue[at]] + 1;
          queue.push_back(way.node);
        }
    return steps;
  }

  /// The last node of the path so far; `on` marks its nodes.
  int tip(const Query& query, std::vector<bool>& on) const {
    int node = query.source;
    for (on.assign(next.size(), false); node != query.target && next[node].assigned(); node = next[node].val())
      on[node] = true;
    on[node] = true;
    return node;
  }

  void postSearch(const Query& query) {
    const auto steps = std::make_shared<std::vector<std::vector<int>>>();
    for (const int goal : query.via) steps->push_back(stepsTo(query.graph, goal));
    steps->push_back(stepsTo(query.graph, query.target));
    if (steps->back()[query.source] == query.graph.nodeCount()) fail();
    extend(*this, query, steps);
  }

  /// Branches on the successor of the tip, and then calls itself.
  static void extend(Space& home, const Query& query, const std::shared_ptr<std::vector<std::vector<int>>>& steps) {
    auto& model = static_cast<SuccessorModel&>(home);
    std::vector<bool> on;
    const int last = model.tip(query, on);
    std::vector<std::size_t> open;
    for (std::size_t i = 0; i < query.via.size(); i++)
      if (!on[query.via[i]]) open.push_back(i);
    if (last == query.target) {
      if (!open.empty()) home.fail();
      return;
    }
    if (open.empty()) open.push_back(query.via.size());
    branch(home, model.next[last], INT_VAL([open, steps](const Space&, const IntVar& successor, int) {
             std::pair<int, int> best{Int::Limits::max, successor.min()};
             for (IntVarValues value(successor); value(); ++value)
               for (const std::size_t goal : open) best = std::min(best, {(*steps)[goal][value.val()], value.val()});
             return best.second;
           }));
    branch(home, [&query, steps](Space& later) { extend(later, query, steps); });
  }

  IntVarArray next;
};

struct Run {
  double milliseconds;
  SearchStatus status;
};

template <class Model, class... Arguments>
Run solve(double limit, const Arguments&... arguments) {
  SearchSettings settings;
  settings.timeLimit = limit / 1000;
  SearchRun run(settings);
  Model model(arguments...);
  std::uint64_t found = 0;
  const bool exhausted = run.depthFirst(model, [&](Space&) { return ++found == 0; });
  return {std::min(1000 * run.seconds(), limit), run.finish(exhausted, found, SearchStatus::Found).status};
}

void printRow(const ReferenceGraph& graph, int experiment, const std::vector<Run>& ours,
              const std::vector<Run>& plain) {
  std::printf("| %d, %d | %d ", graph.nodeCount(), graph.edgeCount(), experiment);
  std::array<double, 2> totals{};
  for (const std::vector<Run>* runs : {&ours, &plain}) {
    std::vector<double> times;
    for (const Run& run : *runs) times.push_back(run.milliseconds);
    const auto open =
        std::count_if(runs->begin(), runs->end(), [](const Run& run) { return run.status == SearchStatus::Unknown; });
    totals[runs == &ours ? 0 : 1] = std::accumulate(times.begin(), times.end(), 0.0);
    std::printf("| %.3f | %.3f | %.3f | %td ", quantile(times, 0.5), quantile(times, 0.99), quantile(times, 1), open);
  }
  std::printf("| %.0f |\n", totals[1] / totals[0]);
  std::fflush(stdout);
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 4) throw std::invalid_argument("usage: bench-path-experiments MODEL QUERIES LIMIT_MS");
  const Network network = readNetwork(argv[1]);
  const double limit = std::stod(argv[3]);
  std::puts(
      "| Nodes, edges | Experiment | Median ms | 99 % | Worst | Open | Plain: median | 99 % | Worst | Open | Total "
      "time, "
      "plain / ours |");
  std::puts("| --- | --- | --- | --- | --- | --- | --- | --- | --- | --- | --- |");
  for (const int size : {50, 100, 200, 500}) {
    Random random(size);
    const ReferenceGraph graph = piece(network, size, random);
    ReferenceGraph::EdgeList twice = graph.topology().edgeList();
    for (const auto& [one, other] : graph.topology().edgeList()) twice.emplace_back(one + size, other + size);
    const ReferenceGraph doubled = ReferenceGraph::undirected(2 * size, twice);
    for (int experiment = 1; experiment <= 5; experiment++) {
      std::vector<Run> ours, plain;
      for (int count = std::stoi(argv[2]); count > 0; count--) {
        const Query query = makeQuery(experiment, graph, doubled, random);
        ours.push_back(solve<GraphModel>(limit, query));
        // Plain Gecode is credited with the second model's time alone when the first runs out of it.
        plain.push_back(solve<SuccessorModel>(limit, query, false));
        if (plain.back().status == SearchStatus::Unknown) plain.back() = solve<SuccessorModel>(limit, query, true);
        const std::set<SearchStatus> answers{ours.back().status, plain.back().status, SearchStatus::Unknown};
        if (answers.size() > 2) throw std::logic_error("the models disagree");
      }
      printRow(graph, experiment, ours, plain);
    }
  }
}
