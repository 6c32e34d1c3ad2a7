#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace Gecode::Graphs {

/// The binomial coefficient; exact while it is far below 2^53.
inline double waysToChoose(int among, int count) {
  double ways = count <= among ? 1 : 0;
  for (int taken = 0; taken < std::min(count, among - count); taken++) ways = ways * (among - taken) / (taken + 1);
  return ways;
}

/// `count` of the numbers below `among`: the choice with this number, from 0, in lexicographic order.
inline std::vector<int> choiceNumbered(int among, int count, std::uint64_t number) {
  std::vector<int> chosen;
  for (int item = 0; count > 0; item++) {
    const auto withItem = static_cast<std::uint64_t>(waysToChoose(among - item - 1, count - 1));
    if (number >= withItem) {
      number -= withItem;
      continue;
    }
    chosen.push_back(item);
    count--;
  }
  return chosen;
}

}  // namespace Gecode::Graphs
