#include "instances.hh"

#include <cstdlib>
#include <gecode/graph/brancher.hh>
#include <gecode/search.hh>
#include <numeric>
#include <stdexcept>

namespace Testing {

using namespace Gecode;
using EdgeList = ReferenceGraph::EdgeList;

namespace {

std::vector<int> numbersFrom(int first, int count) {
  std::vector<int> numbers(count);
  std::iota(numbers.begin(), numbers.end(), first);
  return numbers;
}

std::string listed(const std::vector<int>& numbers) {
  std::string text;
  for (const int number : numbers) text += (text.empty() ? "" : ", ") + std::to_string(number);
  return "{" + text + "}";
}

/// One graph for each subset of `pool`.
void addSubsets(std::vector<ReferenceGraph>& graphs, int nodes, const EdgeList& pool, bool directed) {
  for (unsigned subset = 0; subset < 1U << pool.size(); subset++) {
    EdgeList edges;
    for (std::size_t i = 0; i < pool.size(); i++)
      if ((subset >> i & 1) != 0) edges.push_back(pool[i]);
    graphs.push_back(graphOf(directed, nodes, edges));
  }
}

/// Up to two nodes with loops, and three nodes without.
void addTinyGraphs(std::vector<ReferenceGraph>& graphs, bool directed) {
  addSubsets(graphs, 0, {}, directed);
  addSubsets(graphs, 1, {{0, 0}, {0, 0}}, directed);
  addSubsets(graphs, 2, {{0, 1}, {1, 0}, {0, 0}, {1, 1}}, directed);
  graphs.push_back(graphOf(directed, 2, {{0, 1}, {0, 1}}));
  addSubsets(graphs, 3, completeGraph(3, directed).topology().edgeList(), directed);
}

/// Mostly connected and mostly simple, since structure is what propagators reason on.
ReferenceGraph smallRandomGraph(bool directed, unsigned long long state) {
  const int nodes = nextNumber(state, 4, 7), wanted = nodes + nextNumber(state, -1, directed ? 5 : 4);
  EdgeList edges;
  for (int node = 1; node < nodes; node++)
    if (nextNumber(state, 0, 9) != 0) edges.emplace_back(nextNumber(state, std::max(0, node - 3), node - 1), node);
  for (auto& [from, to] : edges)
    if (nextNumber(state, 0, 3) == 0) std::swap(from, to);
  while (static_cast<int>(edges.size()) < wanted) {
    const int from = nextNumber(state, 0, nodes - 1), to = nextNumber(state, 0, nodes - 1);
    const bool plain = from != to && std::count(edges.begin(), edges.end(), std::pair(from, to)) == 0;
    if (plain || nextNumber(state, 0, 2) == 0) edges.emplace_back(from, to);
  }
  const int shift = nextNumber(state, 0, nodes - 1);
  for (auto& [from, to] : edges) from = (from + shift) % nodes, to = (to + shift) % nodes;
  for (int i = 1; i < wanted; i++) std::swap(edges[i], edges[nextNumber(state, 0, i)]);
  return graphOf(directed, nodes, edges);
}

/// Puts `padding` nodes and edges before those of the graph.
Instance padded(const ReferenceGraph& graph, int padding, unsigned seed) {
  EdgeList edges;
  for (int i = 0; i < padding; i++) edges.emplace_back(i, (7 * i + 1) % (padding + graph.nodeCount()));
  for (const auto& [from, to] : graph.topology().edgeList()) edges.emplace_back(from + padding, to + padding);
  return {graphOf(graph.isDirected(), graph.nodeCount() + padding, edges), numbersFrom(padding, graph.nodeCount()),
          numbersFrom(padding, graph.edgeCount()), seed};
}

class RandomBrancher : public GraphBrancher {
 public:
  RandomBrancher(Home home, GraphView x, unsigned seed) : GraphBrancher(home, x), seed(seed) {}
  RandomBrancher(Space& home, RandomBrancher& other) : GraphBrancher(home, other), seed(other.seed) {}
  Actor* copy(Space& home) override { return new (home) RandomBrancher(home, *this); }
  size_t dispose(Space&) override { return sizeof(*this); }

 private:
  GraphDecision decide(Space&) override {
    unsigned long long state = seed * 1000ULL + x.undecidedCount();
    int skipped = nextNumber(state, 0, x.undecidedCount() - 1);
    const bool includeFirst = nextNumber(state, 0, 1) == 1;
    for (const int node : x.lub().nodes())
      if (!x.nodeRequired(node) && skipped-- == 0) return GraphDecision::onNode(node, includeFirst);
    for (const int edge : x.lub().edges())
      if (!x.edgeRequired(edge) && skipped-- == 0) return GraphDecision::onEdge(edge, includeFirst);
    throw std::logic_error("undecidedCount() disagrees with the bounds");
  }

  unsigned seed;
};

GraphSpace& changeEach(GraphSpace& space, ModEvent (GraphView::*change)(Space&, int), const std::vector<int>& indices) {
  GraphView view(space.x);
  for (const int index : indices)
    if (!space.failed() && me_failed((view.*change)(space, index))) space.fail();
  return space;
}

/// After propagation, the members of the live set `bound`, or the others.
std::vector<int> selectPropagated(GraphSpace& space, Graphs::BitSpan bound, bool members) {
  if (!space.consistent()) throw std::runtime_error("propagation failed");
  std::vector<int> selected;
  for (int i = 0; i < bound.size(); i++)
    if (bound.contains(i) == members) selected.push_back(i);
  return selected;
}

}  // namespace

std::vector<int> membersOf(const IntSet& set) {
  std::vector<int> members;
  for (IntSetValues value(set); value(); ++value) members.push_back(value.val());
  return members;
}

std::vector<Instance> instancesFor(const Coverage& coverage) {
  std::vector<ReferenceGraph> graphs;
  if (coverage.undirected) addTinyGraphs(graphs, false);
  if (coverage.directed) addTinyGraphs(graphs, true);
  const char* effort = std::getenv("GECODE_GRAPH_TEST_EFFORT");
  const int randomGraphs = coverage.randomGraphs * (effort != nullptr ? std::stoi(effort) : 1);
  for (int i = 0; i < randomGraphs; i++)
    graphs.push_back(smallRandomGraph(coverage.directed && (!coverage.undirected || i % 2 == 1), i));

  std::vector<Instance> instances;
  for (unsigned seed = 0; seed < graphs.size(); seed++) {
    const ReferenceGraph& graph = graphs[seed];
    if (graph.nodeCount() >= coverage.leastNodes && graph.edgeCount() >= coverage.leastEdges)
      instances.push_back(padded(graph, graph.nodeCount() > 3 && seed % 7 == 0 ? 62 : 0, seed));
  }
  return instances;
}

Instance::Instance(ReferenceGraph graph, std::vector<int> nodes, std::vector<int> edges, unsigned seed)
    : reference(std::move(graph)), liveNodes(std::move(nodes)), liveEdges(std::move(edges)), seed(seed), state(seed) {}

IntSet Instance::nodes() const { return setOf(liveNodes); }
IntSet Instance::edges() const { return setOf(liveEdges); }

int Instance::draw(int low, int high) {
  if (low > high) throw std::logic_error("nothing to draw from: raise Coverage::leastNodes or leastEdges");
  return nextNumber(state, low, high);
}

int Instance::number(int low, int high) {
  const int value = draw(low, high);
  drawn += " " + std::to_string(value);
  return value;
}

int Instance::node() { return liveNodes.empty() ? draw(1, 0) : number(liveNodes.front(), liveNodes.back()); }
int Instance::edge() { return liveEdges.empty() ? draw(1, 0) : number(liveEdges.front(), liveEdges.back()); }

IntSet Instance::someOf(const std::vector<int>& all) {
  std::vector<int> some;
  for (const int member : all)
    if (draw(0, 1) == 1) some.push_back(member);
  drawn += " " + listed(some);
  return setOf(some);
}

IntSet Instance::someNodes() { return someOf(liveNodes); }
IntSet Instance::someEdges() { return someOf(liveEdges); }

GraphWeights Instance::weights(int low, int high) {
  const int kind = draw(0, 3);
  std::vector<int> nodes(kind == 0 ? 0 : reference.nodeCount()), edges(kind == 1 ? 0 : reference.edgeCount());
  for (std::vector<int>* table : {&nodes, &edges})
    for (int& weight : *table) weight = draw(low, high);
  drawn += " node weights " + listed(nodes) + " edge weights " + listed(edges);
  return {std::move(nodes), std::move(edges)};
}

std::string Instance::description() const {
  std::string text = "seed " + std::to_string(seed) + ": ReferenceGraph::" + (reference.isDirected() ? "" : "un") +
                     "directed(" + std::to_string(reference.nodeCount()) + ", {";
  for (int edge = 0; edge < reference.edgeCount(); edge++)
    text += (edge == 0 ? "" : ", ") + listed({reference.source(edge), reference.target(edge)});
  return text + "})\ndrawn:" + drawn;
}

GraphSpace::GraphSpace(const ReferenceGraph& graph) : x(*this, graph) {}
GraphSpace::GraphSpace(GraphSpace& other) : Space(other) { x.update(*this, other.x); }
Space* GraphSpace::copy() { return new GraphSpace(*this); }

using Indices = const std::vector<int>&;
GraphSpace& GraphSpace::requireNodes(Indices nodes) { return changeEach(*this, &GraphView::includeNode, nodes); }
GraphSpace& GraphSpace::excludeNodes(Indices nodes) { return changeEach(*this, &GraphView::excludeNode, nodes); }
GraphSpace& GraphSpace::requireEdges(Indices edges) { return changeEach(*this, &GraphView::includeEdge, edges); }
GraphSpace& GraphSpace::excludeEdges(Indices edges) { return changeEach(*this, &GraphView::excludeEdge, edges); }

bool GraphSpace::consistent() { return status() != SS_FAILED; }
std::vector<int> GraphSpace::requiredNodes() { return selectPropagated(*this, x.glb().nodes(), true); }
std::vector<int> GraphSpace::excludedNodes() { return selectPropagated(*this, x.lub().nodes(), false); }
std::vector<int> GraphSpace::requiredEdges() { return selectPropagated(*this, x.glb().edges(), true); }
std::vector<int> GraphSpace::excludedEdges() { return selectPropagated(*this, x.lub().edges(), false); }

long GraphSpace::countSolutions() {
  if (!consistent()) return 0;
  const std::unique_ptr<GraphSpace> root(static_cast<GraphSpace*>(clone()));
  branchRandomly(*root, root->x, 1);
  DFS<GraphSpace> engine(root.get());
  long count = 0;
  while (std::unique_ptr<GraphSpace>(engine.next())) count++;
  return count;
}

void branchRandomly(Space& home, GraphVar x, unsigned seed) {
  if (!home.failed()) (void)new (home) RandomBrancher(home, x, seed);
}

Whole::Whole(const ReferenceGraph& graph) : graph(graph), nodes(graph.nodeCount()), edges(graph.edgeCount()) {
  nodes.fill();
  edges.fill();
}

Whole& Whole::butNode(int node) {
  nodes.remove(node);
  for (const Graphs::Neighbour next : graph.incident(node)) edges.remove(next.edge);
  return *this;
}

Whole& Whole::butEdge(int edge) {
  edges.remove(edge);
  return *this;
}

ReferenceGraph graphOf(bool directed, int nodes, EdgeList edges) {
  return directed ? ReferenceGraph::directed(nodes, std::move(edges))
                  : ReferenceGraph::undirected(nodes, std::move(edges));
}

ReferenceGraph completeGraph(int nodes, bool directed) {
  EdgeList edges;
  for (int from = 0; from < nodes; from++)
    for (int to = directed ? 0 : from + 1; to < nodes; to++)
      if (from != to) edges.emplace_back(from, to);
  return graphOf(directed, nodes, edges);
}

ReferenceGraph gridGraph(int rows, int columns) {
  EdgeList edges;
  for (int row = 0, node = 0; row < rows; row++)
    for (int column = 0; column < columns; column++, node++) {
      if (column + 1 < columns) edges.emplace_back(node, node + 1);
      if (row + 1 < rows) edges.emplace_back(node, node + columns);
    }
  return graphOf(false, rows * columns, edges);
}

ReferenceGraph randomGraph(int nodes, int edges, bool directed, unsigned seed) {
  unsigned long long state = seed;
  EdgeList list(edges);
  for (auto& [from, to] : list) from = nextNumber(state, 0, nodes - 1), to = nextNumber(state, 0, nodes - 1);
  return graphOf(directed, nodes, list);
}

}  // namespace Testing
