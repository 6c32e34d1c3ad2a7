#include "core/tree/relaxation.hh"

#include "core/tree/dual-ascent.hh"

namespace Gecode::Graphs {

void TreeRelaxation::build(GraphView x, const GraphWeights& weights, TreeShape shape, Int::IntView root,
                           long long limit) {
  problem.clear(shape != TreeShape::Arborescence);
  addNodes(x, weights);
  addLinks(x, weights, shape);
  problem.finish();
  chooseRoot(x, root);
  if (problem.symmetric && start == DualAscent::anyRoot) rootAtPrizes(limit);
  spanning = problem.symmetric && x.requiredNodeCount() == x.possibleNodeCount();
}

void TreeRelaxation::addNodes(GraphView x, const GraphWeights& weights) {
  const Topology& whole = x.topology();
  pieces.reset(whole.nodeCount());
  if (problem.symmetric)
    for (const int edge : x.glb().edges()) pieces.unite(whole.source(edge), whole.target(edge));
  images.assign(whole.nodeCount(), -1);
  originals.clear();
  for (const int node : x.lub().nodes()) {
    const bool required = x.nodeRequired(node);
    int& image = images[pieces.find(node)];
    if (image < 0) {
      image = problem.nodeCount();
      problem.nodes.push_back({required ? 0 : weights.node(node), required, problem.symmetric});
      originals.push_back(node);
    }
    images[node] = image;
    if (required) problem.constant += weights.node(node);
  }
}

void TreeRelaxation::addLinks(GraphView x, const GraphWeights& weights, TreeShape shape) {
  for (const int edge : x.lub().edges()) {
    const int tail = images[x.topology().source(edge)], head = images[x.topology().target(edge)];
    long long weight = weights.edge(edge);
    if (x.edgeRequired(edge)) {
      problem.constant += std::exchange(weight, 0);
    } else if (shape == TreeShape::Connected && weight < 0) {
      // Such an edge pays also outside the spanning tree. It needs both its ends, so an optional one gets the credit.
      SteinerGraph::Node& end = problem.nodes[problem.nodes[head].required ? tail : head];
      (end.required ? problem.constant : end.weight) += std::exchange(weight, 0);
    }
    if (tail != head) problem.links.push_back({tail, head, weight, edge});
  }
}

void TreeRelaxation::chooseRoot(GraphView x, Int::IntView root) {
  start = DualAscent::anyRoot;
  if (problem.symmetric) {
    // The root's own cuts are never raised, and the widest are worth least.
    for (int node = 0; node < problem.nodeCount(); node++)
      if (problem.nodes[node].required && (start < 0 || problem.in(node).size() > problem.in(start).size()))
        start = node;
    return;
  }
  for (const int node : x.lub().nodes()) {
    problem.nodes[images[node]].mayBeRoot = root.in(node);
    if (root.assigned() && root.val() == node && x.nodeRequired(node)) start = images[node];
  }
}

/// The fewer roots, the better the bound. A tree in which no node pays as a leaf weighs at least as much as each node.
void TreeRelaxation::rootAtPrizes(long long limit) {
  bool any = false;
  for (int node = 0; node < problem.nodeCount(); node++) {
    problem.nodes[node].mayBeRoot = problem.constant + problem.nodes[node].weight <= limit || problem.paysAsLeaf(node);
    any = any || problem.nodes[node].mayBeRoot;
  }
  if (!any)
    for (SteinerGraph::Node& node : problem.nodes) node.mayBeRoot = true;
}

void TreeRelaxation::allowLeaves(BitSpan leaves) {
  for (const int node : leaves)
    if (images[node] >= 0) problem.nodes[images[node]].mayBeLeaf = true;
}

}  // namespace Gecode::Graphs
