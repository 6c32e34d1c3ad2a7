#pragma once

#include <gecode/graph/bio/significance.hh>
#include <gecode/graph/search.hh>
#include <nlohmann/json_fwd.hpp>
#include <vector>

namespace Gecode::Graphs {

using Counts = std::vector<std::uint64_t>;

/// Compares each of the real counts with its counts in random networks, which `countIn` draws from a seed and counts,
/// on the run's threads; it may throw Stopped. Returns nothing if none was finished. Brings `outcome` up to date.
std::vector<Significance> compareWithRandom(const Counts& real, const RandomNetworks& random, SearchRun& run,
                                            const std::function<Counts(std::uint64_t seed)>& countIn,
                                            SearchOutcome& outcome);

/// Adds `mean`, `sd`, `z` and `p`.
void addFigures(nlohmann::ordered_json& json, const Significance& significance);
/// The same four, for people.
std::vector<std::string> figureTexts(const Significance& significance);

}  // namespace Gecode::Graphs
