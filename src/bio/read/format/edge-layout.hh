#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "bio/read/rows.hh"

namespace Gecode::Graphs {

/// Which column of an edge table holds what.
struct EdgeLayout {
  std::vector<std::string> header;
  int source = 0, target = 1, weight = -1, label = -1;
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

/// Finds the header and the columns, and leaves `rows` before the first edge.
EdgeLayout findEdgeLayout(Source& source, Rows& rows, const ReadOptions& options);

}  // namespace Gecode::Graphs
