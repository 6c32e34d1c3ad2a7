#pragma once

#include <cmath>
#include <gecode/graph/bio/align.hh>

#include "bio/query/align/sets.hh"

namespace Gecode::Graphs::Align {

/// A method's objective, in integers. Campways and Exact count conserved edges.
class Scoring {
 public:
  explicit Scoring(const AlignmentOptions& options)
      : mixed(options.method == AlignmentOptions::Method::Improve),
        edge(scaled(options.edgeWeight)),
        mappingCost(scaled(options.mappingCost)),
        lumpCost(scaled(options.lumpCost)) {}

  int ofMapping(const Candidate& mapping) const {
    const int lumping = lumpCost * (mapping.reactionCount() - 2);
    return mixed ? mapping.homology - mappingCost + (mapping.isChain ? lumping : -lumping) : 0;
  }
  /// What a mapping of sets of up to `k` reactions is worth at most.
  int ofBestMapping(int k) const { return mixed ? homologyScale - mappingCost + lumpCost * (k - 1) : 0; }
  int ofEdge() const { return mixed ? edge : 1; }
  /// The objective as the user sees it.
  double shown(double value) const { return mixed ? value / homologyScale : value; }
  /// The least homology of a mapping in the similarity graph.
  int leastHomology() const { return mixed ? mappingCost + 1 : 1; }
  /// Whether a set is a candidate only if each of its members does its homology good.
  bool refusesLumps() const { return mixed; }
  /// What counts as an improvement in a neighbourhood. Proving that nothing smaller is left would take long.
  int leastGain() const { return mixed ? homologyScale / 200 : 1; }

 private:
  static int scaled(double value) { return static_cast<int>(std::lround(value * homologyScale)); }

  bool mixed;
  int edge, mappingCost, lumpCost;
};

}  // namespace Gecode::Graphs::Align
