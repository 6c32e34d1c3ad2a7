#pragma once

#include <gecode/graph/steiner.hh>

#include "bio/language/compiler.hh"

namespace Gecode::Graphs::Language {

/// The plan as a Steiner problem, if it asks for no more than the lightest tree or connected graph with some nodes and
/// without others, and every best solution of that problem is one of the plan.
std::optional<SteinerProblem> asSteinerProblem(const Plan& plan);

}  // namespace Gecode::Graphs::Language
