#pragma once

#include <cmath>
#include <gecode/graph/bio/align.hh>
#include <gecode/graph/packing.hh>

#include "bio/query/align/sets.hh"
#include "bio/query/align/tuning.hh"

namespace Gecode::Graphs::Align {

/// A method's objective, in integers. Campways and Exact count conserved edges.
class Scoring {
 public:
  explicit Scoring(const AlignmentOptions& options)
      : mixed(options.method == AlignmentOptions::Method::Improve),
        edge(scaled(options.edgeWeight)),
        mappingCost(scaled(options.mappingCost)),
        lumpCost(scaled(options.lumpCost)),
        sameIdBonus(scaled(options.sameIdBonus)) {}

  int ofMapping(const Candidate& mapping) const {
    if (!mixed) return 0;
    const int own = mapping.homology - mappingCost;
    if (mapping.needsEdge) return std::min(own, -std::max(1, static_cast<int>(Tuning::costOfNeedingAnEdge * edge)));
    const int lumping = lumpCost * (mapping.reactionCount() - 2);
    return own + (mapping.isChain ? lumping : -lumping) + (mapping.hasOneId ? sameIdBonus : 0);
  }
  /// What a mapping of sets of up to `k` reactions is worth at most.
  int ofBestMapping(int k) const { return mixed ? homologyScale - mappingCost + lumpCost * (k - 1) + sameIdBonus : 0; }
  int ofEdge() const { return mixed ? edge : 1; }
  /// The objective as the user sees it.
  double shown(double value) const { return mixed ? value / homologyScale : value; }
  /// The least homology that speaks for a mapping.
  int leastHomology() const { return mixed ? mappingCost + 1 : 1; }
  /// For a search that reports to the run.
  PackingNeighbourhoods neighbourhoods(SearchRun& run) const {
    PackingNeighbourhoods shape;
    shape.leastGain = mixed ? scaled(Tuning::leastGain) : 1;
    shape.improved = [this, &run](int worth) { run.reportBest(shown(worth)); };
    return shape;
  }

 private:
  static int scaled(double value) { return static_cast<int>(std::lround(value * homologyScale)); }

  bool mixed;
  int edge, mappingCost, lumpCost, sameIdBonus;
};

}  // namespace Gecode::Graphs::Align
