#pragma once

#include <gecode/graph/map-branch.hh>
#include <gecode/graph/match.hh>
#include <gecode/search.hh>
#include <memory>
#include <vector>

namespace Testing {

using Images = std::vector<int>;

/// A space of one map variable.
struct MapSpace : Gecode::Space {
  MapSpace(int nodes, int values) : f(*this, nodes, values) {}
  MapSpace(MapSpace& other) : Space(other) {
    f.update(*this, other.f);
    counter.update(*this, other.counter);
  }
  Space* copy() override { return new MapSpace(*this); }
  /// Goes on after a solution, since a restart would find the last one again.
  bool master(const Gecode::MetaInfo& info) override {
    info.nogoods().post(*this);
    return false;
  }

  /// After propagation; empty if that fails.
  Images domain(int node) {
    return status() == Gecode::SS_FAILED ? Images() : Images(f.domain(node).begin(), f.domain(node).end());
  }

  /// The solutions under the posted branchers, sorted.
  template <class Engine = Gecode::DFS<MapSpace>>
  std::vector<Images> solutions(const Gecode::Search::Options& options = {}) {
    std::vector<Images> found;
    Engine engine(this, options);
    while (const std::unique_ptr<MapSpace> solution{engine.next()}) found.push_back(solution->f.images());
    std::sort(found.begin(), found.end());
    return found;
  }

  /// Posts a MapCounter and sums what it finds.
  std::uint64_t count(const Gecode::Search::Options& options = {}) {
    counter = Gecode::MapCounter(*this, f);
    std::uint64_t total = 0;
    Gecode::DFS<MapSpace> engine(this, options);
    for (leaves = 0; const std::unique_ptr<MapSpace> solution{engine.next()}; leaves++)
      total += solution->counter.multiplicity();
    return total;
  }

  Gecode::MapVar f;
  Gecode::MapCounter counter;
  long leaves = 0;
};

/// A space with one match and no brancher.
struct MatchSpace : MapSpace {
  MatchSpace(const Gecode::ReferenceGraph& pattern, const Gecode::ReferenceGraph& target,
             const Gecode::MatchOptions& options = {})
      : MapSpace(pattern.nodeCount(), target.nodeCount()) {
    match(*this, pattern, target, f, options);
  }
};

inline Gecode::ReferenceGraph pathGraph(int nodes, bool closed = false) {
  Gecode::ReferenceGraph::EdgeList edges;
  for (int node = closed ? 0 : 1; node < nodes; node++) edges.emplace_back((node + nodes - 1) % nodes, node);
  return Gecode::ReferenceGraph::undirected(nodes, edges);
}

inline Gecode::Search::Options withThreads(int threads) {
  Gecode::Search::Options options;
  options.threads = threads;
  return options;
}

}  // namespace Testing
