#pragma once

#include <gecode/graph/map.hh>

/// How the branchers on maps pick a node and an image.
namespace Gecode::Graphs {

inline int patternDegree(MapView f, int node) {
  const MapContext* const context = f.varimp()->context();
  return context == nullptr ? 0 : context->pattern.incident(node).size();
}

inline int targetDegree(MapView f, int value) {
  const MapContext* const context = f.varimp()->context();
  if (context == nullptr) return 0;
  return value < context->target.nodeCount() ? context->target.incident(value).size() : -1;
}

/// The first of the unfixed nodes with the greatest merit.
template <class Merit>
int bestNode(MapView f, Merit merit) {
  int best = -1;
  double bestMerit = 0;
  for (int node = 0; node < f.nodeCount(); node++) {
    if (f.fixed(node)) continue;
    const double nodeMerit = merit(node);
    if (best >= 0 && !(nodeMerit > bestMerit)) continue;
    best = node;
    bestMerit = nodeMerit;
  }
  return best;
}

inline int smallestDomain(MapView f) {
  return bestNode(f, [&](int node) { return -f.size(node) - 1 / (2.0 + patternDegree(f, node)); });
}

inline int largestDegreeValue(MapView f, int node) {
  const MapDomain domain = f.domain(node);
  return *std::max_element(domain.begin(), domain.end(),
                           [&](int one, int other) { return targetDegree(f, one) < targetDegree(f, other); });
}

}  // namespace Gecode::Graphs
