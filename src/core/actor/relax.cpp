#include <cmath>
#include <gecode/graph/relation.hh>
#include <numeric>

#include "core/var/arguments.hh"
#include "core/var/elements.hh"

namespace Gecode {
namespace {

using namespace Graphs;

int drawBelow(Rnd& random, std::size_t bound) { return static_cast<int>(random(static_cast<unsigned>(bound))); }

/// `count` nodes, taken from a shuffled order; for a region, each is followed by a breadth-first search.
Bitset freeNodes(const Subgraph& solution, Rnd random, std::size_t count, GraphRelaxType type) {
  const Topology& graph = solution.topology();
  std::vector<int> seeds(graph.nodeCount());
  std::iota(seeds.begin(), seeds.end(), 0);
  for (std::size_t i = 1; i < seeds.size(); i++) std::swap(seeds[i], seeds[drawBelow(random, i + 1)]);
  if (type == GRAPH_RELAX_REGION)
    std::stable_partition(seeds.begin(), seeds.end(), [&](int node) { return solution.hasNode(node); });

  Bitset chosen(graph.nodeCount());
  std::vector<int> queue;
  const auto choose = [&](int node) {
    if (queue.size() == count || chosen.contains(node)) return;
    chosen.add(node);
    queue.push_back(node);
  };
  std::size_t expanded = 0;
  for (const int seed : seeds) {
    choose(seed);
    for (; type == GRAPH_RELAX_REGION && expanded < queue.size(); expanded++) {
      const Neighbours neighbours = graph.incident(queue[expanded]);
      const int start = neighbours.empty() ? 0 : drawBelow(random, neighbours.size());
      for (int i = 0; i < neighbours.size(); i++) choose(neighbours[(start + i) % neighbours.size()].node);
    }
  }
  return chosen;
}

}  // namespace

void relax(Home home, GraphVar x, GraphVar solution, Rnd random, double share, GraphRelaxType type) {
  checkSameGraph(x, solution, "relax");
  if (!solution.assigned()) throw IllegalArgument("relax", "The solution is not assigned");
  if (!(share >= 0 && share <= 1)) throw OutOfLimits("relax", "The share must be from 0 to 1");
  if (!random) throw UninitializedRnd("relax");
  GECODE_POST;
  const Topology& graph = x.topology();
  const Subgraph value = solution.glb();
  const Bitset free = freeNodes(value, random, std::max(1L, std::lround(share * graph.nodeCount())), type);
  GraphEdit edit(x);
  for (int node = 0; node < graph.nodeCount(); node++)
    if (!free.contains(node)) Elements::nodes().decide(edit, node, value.hasNode(node));
  for (int edge = 0; edge < graph.edgeCount(); edge++)
    if (!free.contains(graph.source(edge)) && !free.contains(graph.target(edge)))
      Elements::edges().decide(edit, edge, value.hasEdge(edge));
  GECODE_ME_FAIL(edit.commit(home));
}

}  // namespace Gecode
