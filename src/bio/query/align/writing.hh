#pragma once

#include <gecode/graph/bio/align.hh>
#include <iosfwd>
#include <string>
#include <vector>

#include "bio/query/answer-json.hh"

/// What the answers for two networks and for several share.
namespace Gecode::Graphs::Align {

std::string joinIds(const Network& network, const std::vector<int>& nodes, const char* separator);
Json idList(const Network& network, const std::vector<int>& nodes);
/// With so many decimals.
std::string fixedText(double value, int decimals);
/// Rows of equal length, in columns that are as wide as their cells.
void writeColumns(std::ostream& out, const std::vector<std::vector<std::string>>& rows);

}  // namespace Gecode::Graphs::Align
