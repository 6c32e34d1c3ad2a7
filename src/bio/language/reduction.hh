#pragma once

#include <gecode/graph/steiner.hh>

#include "bio/language/compiler.hh"

namespace Gecode::Graphs::Language {

/// A Steiner problem whose solutions may have to weigh at most `most` by other weights, the `amounts`.
struct LimitedSteinerProblem {
  SteinerProblem problem;
  std::optional<GraphWeights> amounts;
  int most = 0;
};

/// The plan as such a problem, if it asks for no more than the lightest tree or connected graph with some nodes,
/// without others and within one limit, and every best solution of that problem is one of the plan.
std::optional<LimitedSteinerProblem> asSteinerProblem(const Plan& plan);

}  // namespace Gecode::Graphs::Language
