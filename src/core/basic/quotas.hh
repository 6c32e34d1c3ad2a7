#pragma once

#include "core/var/elements.hh"

namespace Gecode::Graphs {

struct WeighedElement {
  Elements elements;
  int index, weight;
};

/// A sum of at most so many terms is read faster than the words of a graph are.
constexpr std::size_t mostQuotaTerms = 16;

/// The few terms sum to `total`. All quotas of a variable that are posted together share one propagator, so that a
/// change wakes one, and a clone copies one, however many there are.
void postQuota(Home home, GraphView x, std::vector<WeighedElement> terms, int total);

}  // namespace Gecode::Graphs
