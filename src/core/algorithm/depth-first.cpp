/// \file
/// The structures that one depth-first search reveals: blocks, strong components and dominators.

#include "core/algorithm/blocks.hh"
#include "core/algorithm/dominators.hh"
#include "core/algorithm/strong-components.hh"

namespace Gecode::Graphs {

void Blocks::clear(const Subgraph& graph) {
  nodes.resize(graph.topology().nodeCount());
  seen.reset(graph.topology().nodeCount());
  preorder.clear();
}

void Blocks::find(const Subgraph& graph, int root) {
  clear(graph);
  extend(graph, root);
}

void Blocks::findAll(const Subgraph& graph) {
  clear(graph);
  for (const int node : graph.nodes()) extend(graph, node);
}

void Blocks::extend(const Subgraph& graph, int root) {
  if (seen.contains(root)) return;
  const Topology& whole = graph.topology();
  const auto enter = [&](int node, int from, int edge) {
    const int position = static_cast<int>(preorder.size());
    nodes[node] = {position, position, from, edge, -1, whole.incident(node).begin()};
    seen.add(node);
    preorder.push_back(node);
  };
  enter(root, -1, -1);
  for (int node = root; node >= 0;) {
    Node& here = nodes[node];
    const Neighbour* const end = whole.incident(node).end();
    const Neighbour* next = here.next;
    for (; next != end; next++) {
      if (!graph.hasEdge(next->edge) || next->edge == here.parentEdge) continue;
      if (!seen.contains(next->node)) break;
      here.low = std::min(here.low, position(next->node));
    }
    if (next != end) {
      here.next = next + 1;
      enter(next->node, node, next->edge);
      node = next->node;
    } else {
      node = here.parent;
      if (node >= 0) nodes[node].low = std::min(nodes[node].low, here.low);
    }
  }
  for (std::size_t at = position(root) + 1; at < preorder.size(); at++) {
    const int node = preorder[at];
    nodes[node].block = startsBlock(node) ? node : blockOf(parent(node));
  }
}

void StrongComponents::find(const Subgraph& graph) {
  nodes.resize(graph.topology().nodeCount());
  for (const int node : graph.nodes()) nodes[node].position = -1;
  components = visited = 0;
  sorted.clear();
  for (const int node : graph.nodes())
    if (nodes[node].position < 0) search(graph, node);
  std::reverse(sorted.begin(), sorted.end());
}

void StrongComponents::search(const Subgraph& graph, int root) {
  const Topology& whole = graph.topology();
  const auto enter = [&](int node, int from) {
    nodes[node] = {visited, visited, from, -1, whole.out(node).begin()};
    visited++;
    open.push_back(node);
  };
  enter(root, -1);
  for (int node = root; node >= 0;) {
    Node& here = nodes[node];
    if (here.next != whole.out(node).end()) {
      const Neighbour next = *here.next++;
      if (!graph.hasEdge(next.edge)) continue;
      if (nodes[next.node].position < 0) {
        enter(next.node, node);
        node = next.node;
      } else if (nodes[next.node].finished < 0) {
        here.low = std::min(here.low, nodes[next.node].position);
      }
      continue;
    }
    if (here.low == here.position) {
      for (; here.finished < 0; open.pop_back()) {
        nodes[open.back()].finished = components;
        sorted.push_back(open.back());
      }
      components++;
    }
    node = here.parent;
    if (node >= 0) nodes[node].low = std::min(nodes[node].low, here.low);
  }
}

void Dominators::find(const Subgraph& graph, int root, Direction direction) {
  way = direction;
  run(graph, &root, &root + 1);
}

void Dominators::find(const Subgraph& graph, const std::vector<int>& roots, Direction direction) {
  way = direction;
  run(graph, roots.data(), roots.data() + roots.size());
}

void Dominators::run(const Subgraph& graph, const int* firstRoot, const int* lastRoot) {
  const int nodeCount = graph.topology().nodeCount();
  placeOf.resize(nodeCount);
  seen.reset(nodeCount);
  isRoot.reset(nodeCount);
  preorder.clear();
  places.assign(1, Place{0, 0, 0, 0, 0, 0, 0, 0, 1, nullptr});
  for (const int* root = firstRoot; root != lastRoot; root++) {
    isRoot.add(*root);
    if (!seen.contains(*root)) search(graph, *root);
  }
  findImmediate(graph);
  numberTree();
}

void Dominators::search(const Subgraph& graph, int root) {
  const Topology& whole = graph.topology();
  const auto enter = [&](int node, int parent) {
    const int place = static_cast<int>(places.size());
    places.push_back({parent, place, 0, parent, place, 0, 0, 0, 1, leaving(whole, node, way).begin()});
    preorder.push_back(node);
    seen.add(node);
    return placeOf[node] = place;
  };
  for (int place = enter(root, 0); place != 0;) {
    const Neighbour* const end = leaving(whole, preorder[place - 1], way).end();
    const Neighbour* next = places[place].next;
    while (next != end && (!graph.hasEdge(next->edge) || seen.contains(next->node))) next++;
    if (next == end) {
      place = places[place].parent;
    } else {
      places[place].next = next + 1;
      place = enter(next->node, place);
    }
  }
}

/// The place of least semi among `place` and its ancestors from `done` on.
int Dominators::leastAbove(int place, int done) {
  if (place < done) return place;
  for (int at = place; places[at].ancestor >= done; at = places[at].ancestor) trail.push_back(at);
  for (; !trail.empty(); trail.pop_back()) {
    Place& here = places[trail.back()];
    const Place& above = places[here.ancestor];
    if (places[above.least].semi < places[here.least].semi) here.least = above.least;
    here.ancestor = above.ancestor;
  }
  return places[place].least;
}

void Dominators::findImmediate(const Subgraph& graph) {
  const int count = static_cast<int>(places.size());
  for (int place = count - 1; place > 0; place--) {
    Place& here = places[place];
    const int node = preorder[place - 1];
    int semi = isRoot.contains(node) ? 0 : here.parent;
    for (const Neighbour from : entering(graph.topology(), node, way))
      if (graph.hasEdge(from.edge) && seen.contains(from.node))
        semi = std::min(semi, places[leastAbove(placeOf[from.node], place + 1)].semi);
    here.semi = semi;
    here.nextInBucket = std::exchange(places[semi].bucket, place);
    for (int at = std::exchange(places[here.parent].bucket, 0); at != 0; at = places[at].nextInBucket) {
      const int least = leastAbove(at, place);
      places[at].dominator = places[least].semi < places[at].semi ? least : here.parent;
    }
  }
  for (int place = 1; place < count; place++) {
    Place& here = places[place];
    if (here.dominator != here.semi) here.dominator = places[here.dominator].dominator;
  }
}

void Dominators::numberTree() {
  const int count = static_cast<int>(places.size());
  for (int place = count - 1; place > 0; place--) places[places[place].dominator].size += places[place].size;
  // The buckets are spent, so each now holds where the interval of the place's next child starts.
  places[0].bucket = 1;
  for (int place = 1; place < count; place++) {
    Place& here = places[place];
    here.first = places[here.dominator].bucket;
    places[here.dominator].bucket += here.size;
    here.bucket = here.first + 1;
  }
}

int Dominators::onlyEntry(const Subgraph& graph, int node) const {
  if (isRoot.contains(node)) return -1;
  int only = -1;
  for (const Neighbour from : entering(graph.topology(), node, way)) {
    if (!graph.hasEdge(from.edge) || !seen.contains(from.node) || dominates(node, from.node)) continue;
    if (only >= 0) return -1;
    only = from.edge;
  }
  return only;
}

}  // namespace Gecode::Graphs
