#pragma once

#include "bio/language/compiler.hh"

namespace Gecode::Graphs::Language {

/// Seeks any solution of a plan without an objective.
using Trial = std::function<Witness(const Plan& plan, const SearchSettings& settings)>;

/// Of a plan's statements, which have no solution, as few as can be shown to have none. It takes a few times as long as
/// the proof that was `spent`, within the limits of the settings.
std::vector<const Statement*> findClash(Plan plan, const Trial& trial, const SearchSettings& settings,
                                        const SearchOutcome& spent);

}  // namespace Gecode::Graphs::Language
