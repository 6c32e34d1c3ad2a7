#pragma once

#include <algorithm>
#include <vector>

namespace Gecode::Graphs {

/// Sorts the values and keeps one of each.
template <class Value>
void sortUnique(std::vector<Value>& values) {
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

}  // namespace Gecode::Graphs
