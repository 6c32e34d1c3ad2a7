#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "bio/read/rows.hh"

namespace Gecode::Graphs {

/// Which column of an edge table holds what; -1 for none.
struct EdgeLayout {
  /// What the names of the ends, or the comments above the table, say of the direction.
  enum class Ends {
    Unordered,  ///< Nothing, as gene1 and gene2
    Ordered,    ///< That arcs, if there are any, run this way, as source and target
    Arcs,
    Edges
  };

  std::vector<std::string> header;
  int source = 0, target = 1, weight = -1, label = -1, direction = -1;
  Ends ends = Ends::Unordered;
  /// Columns that stand in for an end that is "-".
  std::vector<std::pair<int, int>> spareEnds;
  /// Without a header or a choice of columns, the most cells that a row may have.
  int width = 3;
  /// In Glasgow's CSV `a>b` is an arc, `a,,x` labels a node, and a repeated edge counts once.
  bool isGlasgow = false;
};

/// The first column whose name has this columnKey(), or -1.
template <class Names>
int columnAmong(const Names& names, std::string_view key) {
  const auto found =
      std::find_if(names.begin(), names.end(), [&](std::string_view name) { return columnKey(name) == key; });
  return found == names.end() ? -1 : static_cast<int>(found - names.begin());
}

/// The column of the first of the keys that has one, other than `except`, or -1.
template <class Names>
int firstColumnOf(const Names& names, std::initializer_list<std::string_view> keys, int except = -1) {
  for (const std::string_view key : keys)
    if (const int column = columnAmong(names, key); column >= 0 && column != except) return column;
  return -1;
}

/// The two columns that a header names as the ends of edges.
struct NamedEnds {
  int source, target;
  EdgeLayout::Ends ends;
  /// Whether the names are likely ids too, as gene1 and gene2 are.
  bool doubtful;
};
std::optional<NamedEnds> namedEnds(const std::vector<std::string>& header);
inline bool namesEnds(const std::vector<std::string>& header) {
  const std::optional<NamedEnds> ends = namedEnds(header);
  return ends && !ends->doubtful;
}
/// Whether the name is made of words that head columns, such as "Gene symbol".
bool isUsualHeading(std::string_view name);

/// Which way one row runs.
enum class RowDirection { Unknown, Forward, Backward, Both };
/// The meaning of a cell in a column of directions.
RowDirection directionIn(std::string_view cell);

/// Finds the header and the columns, and leaves `rows` before the first edge. Throws InputError for a table that is
/// plainly not of edges.
EdgeLayout findEdgeLayout(Source& source, Rows& rows, const ReadOptions& options);

}  // namespace Gecode::Graphs
