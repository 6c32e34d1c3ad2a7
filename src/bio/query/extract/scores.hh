#pragma once

#include <gecode/graph/bio/extract.hh>

#include "bio/query/costs.hh"

namespace Gecode::Graphs {

/// As costNumbers(), and also "chemical", whose steps are spread over the edges.
CostNumbers subnetworkCosts(const Network& network, const std::string& name);

/// What a query with scores minimises.
struct ModuleCosts {
  /// The costs, if any, less the scores. The name says what these are.
  CostNumbers numbers;
  std::optional<BetaUniformFit> fit;
  /// Whether the genes' scores have gone to their reactions.
  bool passedToReactions = false;
};

/// `genesAreNodes` says that controls may be used, so that genes keep their scores. Throws InputError.
ModuleCosts moduleCosts(const Network& network, const ExtractQuery& query, bool genesAreNodes);

}  // namespace Gecode::Graphs
