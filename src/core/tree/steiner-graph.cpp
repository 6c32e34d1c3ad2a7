#include "core/tree/steiner-graph.hh"

#include <numeric>

namespace Gecode::Graphs {

void SteinerGraph::clear(bool bothWays) {
  symmetric = bothWays;
  constant = 0;
  nodes.clear();
  links.clear();
}

void SteinerGraph::finish() {
  const auto forEachArc = [this](auto visit) {
    for (int link = static_cast<int>(links.size()) - 1; link >= 0; link--) {
      visit(links[link].tail, links[link].head, link);
      if (symmetric) visit(links[link].head, links[link].tail, link);
    }
  };
  firstIn.assign(nodes.size() + 1, 0);
  firstOut.assign(nodes.size() + 1, 0);
  forEachArc([this](int tail, int head, int) {
    firstOut[tail]++;
    firstIn[head]++;
  });
  std::partial_sum(firstIn.begin(), firstIn.end(), firstIn.begin());
  std::partial_sum(firstOut.begin(), firstOut.end(), firstOut.begin());
  arcs.resize(firstIn.back());
  leaving.resize(firstIn.back());
  forEachArc([this](int tail, int head, int link) {
    const int arc = --firstIn[head];
    arcs[arc] = {tail, link};
    leaving[--firstOut[tail]] = {head, arc};
  });
}

bool SteinerGraph::paysAsLeaf(int node) const {
  for (auto [arc, last] = in(node); arc < last; arc++)
    if (nodes[node].weight + weight(arc) < 0) return true;
  return false;
}

}  // namespace Gecode::Graphs
