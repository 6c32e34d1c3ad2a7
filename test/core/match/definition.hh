#pragma once

#include <gecode/graph/match.hh>
#include <gecode/graph/subgraph.hh>
#include <numeric>

#include "core/match/models.hh"
#include "support/harness.hh"

/// Matching by its definition.
namespace Testing {

inline bool accepts(const Gecode::MatchLabels& labels, int pattern, int target) {
  if (labels.pattern.empty() && labels.target.empty() && !labels.compatible) return true;
  const int own = labels.pattern.empty() ? pattern : labels.pattern[pattern];
  const int other = labels.target.empty() ? target : labels.target[target];
  return labels.compatible ? labels.compatible(own, other) : own == other;
}

inline Images edgesBetween(const Gecode::Subgraph& graph, int from, int to) {
  Images edges;
  for (const Gecode::Graphs::Neighbour neighbour : graph.topology().out(from))
    if (neighbour.node == to && graph.hasEdge(neighbour.edge)) edges.push_back(neighbour.edge);
  std::sort(edges.begin(), edges.end());
  return edges;
}

/// Whether the image of `node` suits it and those of the nodes before it.
inline bool extends(const Gecode::Subgraph& pattern, const Gecode::Subgraph& target,
                    const Gecode::MatchOptions& options, const Images& f, int node) {
  const auto edgesFit = [&](int from, int to) {
    const Images own = edgesBetween(pattern, from, to);
    Images offered = edgesBetween(target, f[from], f[to]);
    if (own.size() > offered.size() || (options.induced && own.size() < offered.size())) return false;
    const auto fits = [&](int edge, int image) { return accepts(options.edges, edge, image); };
    do {
      if (std::equal(own.begin(), own.end(), offered.begin(), fits)) return true;
    } while (std::next_permutation(offered.begin(), offered.end()));
    return false;
  };
  if (!target.hasNode(f[node]) || !accepts(options.nodes, node, f[node])) return false;
  for (int other = 0; other <= node; other++) {
    if (!pattern.hasNode(other)) continue;
    if (other < node && (f[other] == f[node] || (!options.rivals.empty() && options.rivals[f[other]] == f[node])))
      return false;
    if (!edgesFit(node, other) || !edgesFit(other, node)) return false;
  }
  return true;
}

inline bool isMatch(const Gecode::Subgraph& pattern, const Gecode::Subgraph& target,
                    const Gecode::MatchOptions& options, const Images& f) {
  return std::all_of(pattern.nodes().begin(), pattern.nodes().end(), [&](int node) {
    return f[node] < target.topology().nodeCount() && extends(pattern, target, options, f, node);
  });
}

/// All matches that use only `candidates`, sorted if those are.
inline std::vector<Images> allMatches(const Gecode::ReferenceGraph& pattern, const Gecode::ReferenceGraph& target,
                                      const Gecode::MatchOptions& options, const Images& candidates) {
  const Whole from(pattern), to(target);
  std::vector<Images> partial(1);
  for (int node = 0; node < pattern.nodeCount(); node++)
    for (Images& f : std::exchange(partial, {})) {
      f.push_back(0);
      for (const int value : candidates) {
        f.back() = value;
        if (extends(from, to, options, f, node)) partial.push_back(f);
      }
    }
  return partial;
}

}  // namespace Testing
