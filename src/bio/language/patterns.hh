#pragma once

#include "bio/language/syntax.hh"

namespace Gecode::Graphs::Language {

/// Prepares a pattern as the program's `match` understands it: with its types and labels, and without directions unless
/// both networks have them. Nodes are compared by `nodeKey`.
std::shared_ptr<const Pattern> patternFor(const Network& pattern, const std::string& nodeKey, const Network& network,
                                          std::vector<std::string>& warnings);

/// Posts a match of the pattern in `x`, and a brancher for it.
void postMatch(Home home, const Pattern& pattern, GraphVar x);

}  // namespace Gecode::Graphs::Language
