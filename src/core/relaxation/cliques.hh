#pragma once

#include "core/relaxation/columns.hh"

namespace Gecode::Graphs {

/// Replaces the rows that say "not both" of two Boolean columns by rows "at most one" of cliques that cover them. Pairs
/// alone would let every column be a half.
void mergeCliques(std::vector<LinearRow>& rows, const Domains& root);

}  // namespace Gecode::Graphs
